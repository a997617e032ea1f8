namespace BciPortal.Signals;

/// <summary>Spike trains as signals: a channel for each unit, whose samples count its spikes in bins of equal length.</summary>
internal static class SpikeTrains
{
    /// <summary>The rate at which a list of spikes is binned. Decoders count over far longer, and a raster needs no more.</summary>
    public const double RateHz = 200;

    public const int MostUnits = 1024;

    public static Channel Unit(string label) => new(label, null, ChannelKind.Spikes, "spikes");

    public static bool Are(IEnumerable<Channel> channels) => channels.Any(channel => channel.Kind == ChannelKind.Spikes);
}
