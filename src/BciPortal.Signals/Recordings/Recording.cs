namespace BciPortal.Signals;

/// <summary>Signals at one rate, held in memory, with their events.</summary>
public sealed record Recording
{
    /// <summary>Wraps interleaved samples, which are not copied.</summary>
    public Recording(
        string name,
        IReadOnlyList<Channel> channels,
        double sampleRateHz,
        ReadOnlyMemory<float> samples,
        IReadOnlyList<RecordingEvent> events)
    {
        ArgumentOutOfRangeException.ThrowIfZero(channels.Count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sampleRateHz);
        if (samples.Length % channels.Count != 0)
        {
            throw new ArgumentException("The data end inside a sample.", nameof(samples));
        }

        (Name, Channels, SampleRateHz, Samples, Events) = (name, channels, sampleRateHz, samples, events);
    }

    /// <summary>What messages call the recording, usually its file's name.</summary>
    public string Name { get; init; }

    /// <summary>The channels, in the order of a sample's values.</summary>
    public IReadOnlyList<Channel> Channels { get; internal init; }

    /// <summary>Samples a second.</summary>
    public double SampleRateHz { get; }

    /// <summary>All channels of the first sample, then of the second, and so on. Voltages are microvolts.</summary>
    public ReadOnlyMemory<float> Samples { get; internal init; }

    /// <summary>The events, by onset.</summary>
    public IReadOnlyList<RecordingEvent> Events { get; init; }

    /// <summary>A code for the person recorded, where known, so that no one is scored by a starter that saw them.</summary>
    public string? Person { get; init; }

    /// <summary>Whether the signal came from the simulator.</summary>
    public bool Simulated { get; init; }

    /// <summary>The number of samples in each channel.</summary>
    public int SampleCount => Samples.Length / Channels.Count;

    /// <summary>The length in seconds.</summary>
    public double Duration => SampleCount / SampleRateHz;

    /// <summary>
    /// Set for the agent's own runs. There, each trial that was not voided is an event whose label is its
    /// class and whose span is its feedback period.
    /// </summary>
    internal Guid? RunId { get; init; }

    /// <summary>The first sample after each gap, ascending. Filters and evidence start afresh there.</summary>
    internal IReadOnlyList<long> Gaps { get; init; } = [];

    /// <summary>The cap check's last seconds, laid out like <see cref="Samples"/>; adaptation starts from them.</summary>
    internal ReadOnlyMemory<float> LeadIn { get; init; }
}
