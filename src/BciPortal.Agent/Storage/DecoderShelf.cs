using System.Collections.Concurrent;
using BciPortal.Decoding;
using BciPortal.Signals;

namespace BciPortal.Agent;

/// <summary>A participant's decoders, by id.</summary>
internal sealed class DecoderShelf(StoreFolder shelf, Action changed)
{
    private readonly StoreFolder _trained = shelf["decoders"]["trained"];
    private readonly StoreFolder _fetched = shelf["decoders"]["fetched"];
    private readonly ConcurrentDictionary<string, Decoder> _read = new();
    private readonly ConcurrentDictionary<string, bool> _trainedIds = new(shelf["decoders"]["trained"].Names.Select(id => KeyValuePair.Create(id, true)));

    public IEnumerable<string> TrainedHere => _trainedIds.Keys;

    /// <summary>Keeps a decoder that was trained on this laptop, and so sends it to the portal.</summary>
    public void Add(Decoder decoder)
    {
        _trained.WriteText(decoder.Id, decoder.ToJson());
        (_read[decoder.Id], _trainedIds[decoder.Id]) = (decoder, true);
        changed();
    }

    /// <summary>Keeps a decoder that came from the portal.</summary>
    public void Adopt(Decoder decoder)
    {
        _fetched.WriteText(decoder.Id, decoder.ToJson());
        _read[decoder.Id] = decoder;
        changed();
    }

    /// <summary>Null if it is not here, or no longer has its hash.</summary>
    public Decoder? Find(string id)
    {
        if (_read.TryGetValue(id, out var known))
        {
            return known;
        }

        // The id may come from the portal, and becomes a file's name.
        var decoder = id.All(char.IsAsciiHexDigitLower) ? _trained.Read(id, Parse) ?? _fetched.Read(id, Parse) : null;
        return decoder is null ? null : _read[id] = decoder;

        Decoder Parse(string json) =>
            Decoder.FromJson(json, id) is var parsed && parsed.Id == id ? parsed : throw new RefusedInputException($"Decoder {id} does not match its hash.");
    }
}
