using System.Collections.Immutable;

namespace BciPortal.Agent;

/// <summary>What the portal has confirmed, and when. Losing it costs only offers that the portal answers at once.</summary>
internal sealed class SentLedger(StoreFolder folder, TimeProvider time, Action changed)
{
    private const string File = "sent";

    private readonly Lock _gate = new();
    private ImmutableDictionary<string, DateTimeOffset> _sent = folder.Read<ImmutableDictionary<string, DateTimeOffset>>(File) ?? [];

    public static string Summary(Guid runId) => $"summary/{runId}";

    public static string Run(Guid runId) => $"run/{runId}";

    public static string Record(Guid recordId) => $"record/{recordId}";

    public static string Decoder(string decoderId) => $"decoder/{decoderId}";

    public bool Has(string key) => _sent.ContainsKey(key);

    public void Add(params IEnumerable<string> keys) => Change(sent => sent.SetItems(keys.Select(key => KeyValuePair.Create(key, time.GetUtcNow()))));

    public void Clear() => Change(sent => sent.Clear());

    private void Change(Func<ImmutableDictionary<string, DateTimeOffset>, ImmutableDictionary<string, DateTimeOffset>> change)
    {
        lock (_gate)
        {
            var sent = change(_sent);
            if (sent == _sent)
            {
                return;
            }

            folder.Write(File, sent);
            _sent = sent;
        }

        changed();
    }
}
