namespace BciPortal.Formats;

/// <summary>Hands out each signal's values one by one, reading no further ahead than the file's own order makes it.</summary>
internal sealed class SignalQueues(RecordingReader reader) : IDisposable
{
    private readonly IEnumerator<SampleBlock> _blocks = reader.Blocks().GetEnumerator();
    private readonly Queue<float>[] _queues = [.. reader.Signals.Select(_ => new Queue<float>())];
    private readonly float[] _last = new float[reader.Signals.Count];
    private readonly long[] _taken = new long[reader.Signals.Count];

    /// <summary>A signal's value at an index that never goes back. Beyond either end, the value at that end.</summary>
    public float At(int signal, long index)
    {
        for (index = Math.Clamp(index, 0, reader.Signals[signal].Samples - 1); _taken[signal] <= index; _taken[signal]++)
        {
            while (!_queues[signal].TryDequeue(out _last[signal]))
            {
                Fill();
            }
        }

        return _last[signal];
    }

    public void Dispose() => _blocks.Dispose();

    private void Fill()
    {
        if (!_blocks.MoveNext())
        {
            throw new IOException($"{reader.Name} changed while it was being read.");
        }

        for (var signal = 0; signal < _queues.Length; signal++)
        {
            foreach (var value in _blocks.Current[signal])
            {
                _queues[signal].Enqueue(value);
            }
        }
    }
}
