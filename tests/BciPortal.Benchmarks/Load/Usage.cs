using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Benchmarks;

/// <summary>What the centre has used up to one moment, as Linux and PostgreSQL count it.</summary>
/// <param name="Megabytes">The proportional set size, in which memory that processes share counts once.</param>
[SupportedOSPlatform("linux")]
internal sealed record Usage(long At, Dictionary<string, double> Seconds, Dictionary<string, double> Megabytes, long Transactions, long RowsRead, long BytesStored)
{
    private const double TicksPerSecond = 100;

    public static async Task<Usage> OfAsync(Topology topology, TestPortal portal)
    {
        var processes = topology.Project.Services.Where(service => service != "turn")
            .SelectMany(service => Family(topology[service].Id).Select(id => (Part: service.TrimEnd('1', '2'), Id: id)))
            .ToLookup(process => process.Part, process => process.Id);
        return new(
            Stopwatch.GetTimestamp(),
            processes.ToDictionary(part => part.Key, part => part.Sum(SecondsOf)),
            processes.ToDictionary(part => part.Key, part => part.Sum(MegabytesOf)),
            await portal.QueryAsync(db => db.Database.SqlQuery<long>($"""SELECT xact_commit AS "Value" FROM pg_stat_database WHERE datname = current_database()""").SingleAsync()),
            await portal.QueryAsync(db => db.Database.SqlQuery<long>(
                $"""SELECT sum(seq_tup_read + coalesce(idx_tup_fetch, 0))::bigint AS "Value" FROM pg_stat_user_tables""").SingleAsync()),
            await portal.QueryAsync(db => db.Chunks.Where(chunk => chunk.Received).SumAsync(chunk => (long)chunk.Length)));
    }

    private static IEnumerable<int> Family(int id) =>
        [id, .. Read(id, FormattableString.Invariant($"task/{id}/children")).Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(child => Family((int)Number(child)))];

    // Its own time in user and kernel mode, and that of its children who have ended.
    private static double SecondsOf(int id) => Read(id, "stat").Split(") ")[^1].Split(' ').Skip(11).Take(4).Sum(Number) / TicksPerSecond;

    private static double MegabytesOf(int id) =>
        Read(id, "smaps_rollup").Split('\n').Where(line => line.StartsWith("Pss:", StringComparison.Ordinal)).Sum(line => Number(line[4..^2])) * 1024 / 1e6;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Read(int id, string file)
    {
        try
        {
            return File.ReadAllText(FormattableString.Invariant($"/proc/{id}/{file}"));
        }
        catch (IOException)
        {
            // One of PostgreSQL's has just ended.
            return "";
        }
    }
}
