namespace BciPortal.Signals;

/// <summary>One signal of a recording or a source.</summary>
/// <param name="Label">What the file or the amplifier calls it.</param>
/// <param name="Name">Its standard 10-05 name, or null where the label names no position.</param>
/// <param name="Kind">What it measures.</param>
/// <param name="Unit"><c>uV</c> for every voltage; otherwise the file's own unit.</param>
public sealed record Channel(string Label, string? Name, ChannelKind Kind = ChannelKind.Eeg, string Unit = "uV")
{
    /// <summary>What decoders and logs call the channel.</summary>
    internal string Key => Name ?? Label;
}

/// <summary>What a channel measures.</summary>
public enum ChannelKind
{
    /// <summary>The brain, from the scalp.</summary>
    Eeg,

    /// <summary>Eye movements.</summary>
    Eog,

    /// <summary>Muscles.</summary>
    Emg,

    /// <summary>The heart.</summary>
    Ecg,

    /// <summary>Event codes.</summary>
    Trigger,

    /// <summary>Anything else, such as an accelerometer.</summary>
    Other,

    /// <summary>One unit of an implant. A sample counts its spikes since the one before.</summary>
    Spikes,
}
