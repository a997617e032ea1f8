namespace BciPortal.Sources.Tests;

/// <summary>All that a source has given, with positions counted in samples.</summary>
internal sealed class Received(ISource source)
{
    public List<float> Values { get; } = [];

    public List<(int At, long Length)> Gaps { get; } = [];

    public List<(int At, int Length)> Bridges { get; } = [];

    public List<(int At, string Label)> Markers { get; } = [];

    public int Count => Values.Count / source.Info.Channels.Count;

    /// <summary>Silence is left to the tests that are about it, so that a busy machine cannot end a stream.</summary>
    public static Task<ISource> OpenAsync(string address, SourceOptions? options = null) =>
        SourceCatalogue.OpenAsync(address, options ?? new() { LongestSilence = TimeSpan.FromMinutes(2) }, TestContext.Current.CancellationToken);

    public static async Task<string> RefusalAsync(string address, SourceOptions? options = null) =>
        (await Assert.ThrowsAsync<SourceException>(() => OpenAsync(address, options))).Reason.Code;

    public async Task<Received> UntilAsync(int samples)
    {
        while (Count < samples)
        {
            var block = await source.ReadAsync(TestContext.Current.CancellationToken).AsTask().WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
            Gaps.AddRange(block.LostBefore > 0 ? [(Count, block.LostBefore)] : []);
            Bridges.AddRange(block.Bridged > 0 ? [(Count, block.Bridged)] : []);
            Markers.AddRange(block.Markers?.Select(marker => (Count + marker.Offset, marker.Label)) ?? []);
            Values.AddRange(block.Samples.Span);
        }

        return this;
    }

    public async Task<string> UntilLostAsync() => (await Assert.ThrowsAsync<SourceException>(() => UntilAsync(int.MaxValue))).Reason.Code;

    public IEnumerable<float> Channel(int column) => Values.Where((_, index) => index % source.Info.Channels.Count == column);
}
