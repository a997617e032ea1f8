using BciPortal.Decoding;
using BciPortal.Signals;

namespace BciPortal.Server;

/// <summary>A decoder's rule while an expert changes it.</summary>
public sealed class RuleDraft
{
    internal RuleDraft(Decoder decoder, RuleSettings? settings) => (Decoder, Settings) = (decoder, settings ?? decoder.Rule);

    internal Decoder Decoder { get; }

    internal RuleSettings Settings { get; set; }

    /// <summary>Null while they are the ones that were fitted with the decoder.</summary>
    internal RuleSettings? Changed => Is(Decoder.Rule) ? null : Settings;

    internal bool Is(RuleSettings? other) => System.Text.Json.JsonElement.DeepEquals(StoredJson.ToElement(Settings), StoredJson.ToElement(other));
}
