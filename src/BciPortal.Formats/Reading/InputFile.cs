using BciPortal.Signals;

namespace BciPortal.Formats;

/// <summary>A file that is being opened, and the warnings and refusals that name it.</summary>
internal sealed class InputFile(string path, ReadOptions options)
{
    /// <summary>The code of the one refusal that a rate from the user overcomes.</summary>
    public const string RateMissing = "file-rate-missing";

    private readonly List<string> _warnings = [];

    public string Path => path;

    public string Name { get; } = System.IO.Path.GetFileName(path);

    public long Length { get; } = LengthOf(path);

    public ReadOptions Options => options;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Opens a file that a recorder may still be writing.</summary>
    public static FileStream OpenShared(string path, int bufferSize = 0) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize);

    /// <summary>The length of a file, or of the file that a link leads to.</summary>
    public static long LengthOf(string path) => (File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path)).Length;

    public FileStream Open(int bufferSize = 0) => OpenShared(path, bufferSize);

    /// <summary>Reads a part of the file, or as much of it as there is.</summary>
    public byte[] Read(long offset, int count)
    {
        var bytes = new byte[Math.Clamp(Length - offset, 0, count)];
        using var stream = Open();
        stream.Position = offset;
        stream.ReadExactly(bytes);
        return bytes;
    }

    public void Warn(FormattableString sentence)
    {
        var text = FormattableString.Invariant(sentence);
        if (_warnings.Count < Limits.Warnings && !_warnings.Contains(text))
        {
            _warnings.Add(text);
        }
    }

    /// <param name="cause">The rest of a sentence that starts with the file's name.</param>
    public RefusedInputException Refuse(FormattableString cause) => new($"{Name} {FormattableString.Invariant(cause)}.");

    public RefusedInputException AskForRate(string cause) => new($"{Name} {cause}, so give its rate with --rate.", new Reason(RateMissing));

    public int CheckChannels(double count) => count is >= 1 and <= Limits.Channels && double.IsInteger(count)
        ? (int)count
        : throw Refuse($"claims {count} channels, but a recording has 1 to {Limits.Channels}");

    public double CheckRate(double hz) => hz is >= Limits.LowestRateHz and <= Limits.HighestRateHz
        ? hz
        : throw Refuse($"claims a rate of {hz} Hz, but rates lie between {Limits.LowestRateHz:0.######} and {Limits.HighestRateHz} Hz");

    public void CheckEvents(long count)
    {
        if (count > Limits.Events)
        {
            throw Refuse($"holds more than {Limits.Events} events");
        }
    }
}
