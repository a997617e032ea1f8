using System.Text.RegularExpressions;
using BciPortal.Signals;

namespace BciPortal.Formats;

/// <summary>Reads recordings. A file's content decides its format, not its extension.</summary>
public static partial class RecordingFile
{
    private const int HeadBytes = 8192;

    private static readonly (Func<ReadOnlySpan<byte>, bool> Recognises, Func<InputFile, RecordingReader> Open)[] Formats =
    [
        (EdfReader.Recognises, EdfReader.Open),
        (BrainVisionReader.Recognises, BrainVisionReader.Open),
    ];

    /// <summary>Reads the channels that share the EEG's rate into memory, with voltages in microvolts.</summary>
    /// <param name="path">A file, or a folder in which the agent recorded a run.</param>
    /// <exception cref="RefusedInputException">The file is missing, of another kind, ambiguous or damaged beyond reading.</exception>
    public static Recording Load(string path) => Load(path, new());

    /// <param name="warn">Told of each fault that the reader worked around, in a sentence that names the file.</param>
    internal static Recording Load(string path, ReadOptions options, Action<string>? warn = null)
    {
        if (Directory.Exists(path))
        {
            return RunFolder.Open(path).Load();
        }

        var reader = Open(path, options);
        foreach (var warning in reader.Warnings)
        {
            warn?.Invoke($"{reader.Name}: {warning}");
        }

        return Load(reader);
    }

    internal static Recording Load(RecordingReader reader)
    {
        if (reader.MainSignals() is not [var first, ..] signals)
        {
            throw new RefusedInputException($"{reader.Name} holds events but no signals.");
        }

        var (_, rate, length, _) = reader.Signals[first];
        if (length * signals.Length > Limits.LoadedValues)
        {
            throw new RefusedInputException(FormattableString.Invariant(
                $"{reader.Name} holds {length * signals.Length} values, but at most {Limits.LoadedValues} can be held in memory."));
        }

        return new(reader.Name, [.. signals.Select(index => reader.Signals[index].Channel)], rate, Interleaving.ReadAll(reader, signals), reader.Events)
        {
            Person = reader.Person,
            Gaps = [.. reader.Gaps.Select(gap => StepClock.Samples(gap, rate)).Where(gap => gap > 0 && gap < length).Distinct().Order()],
        };
    }

    /// <summary>Reads a recording's description and events, and leaves its samples on disk.</summary>
    internal static RecordingReader Open(string path, ReadOptions? options = null)
    {
        if (Directory.Exists(path))
        {
            return RunFolder.Open(path).OpenReader();
        }

        if (!File.Exists(path))
        {
            throw new RefusedInputException(path.Length == 0 ? "The file's name is empty." : $"{path} does not exist.");
        }

        try
        {
            InputFile file = new(path, options ?? new());
            var reader = OpenByContent(file);
            return reader with
            {
                Signals = [.. Montage.WithoutInputNumbers([.. reader.Signals.Select(signal => signal.Channel)])
                    .Zip(reader.Signals, (channel, signal) => signal with { Channel = channel })],
                Events = [.. reader.Events.OrderBy(found => found.Onset)],
                Warnings = file.Warnings,
                Person = PersonInName().Match(file.Name) is { Success: true } named ? named.Groups["code"].Value : reader.Person,
            };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusedInputException($"{path} cannot be read: {failure.Message.TrimEnd('.')}.", failure);
        }
    }

    private static RecordingReader OpenByContent(InputFile file)
    {
        var head = file.Length > 0 ? file.Read(0, HeadBytes) : throw file.Refuse($"is empty");
        return Array.Find(Formats, format => format.Recognises(head)).Open?.Invoke(file)
            ?? throw file.Refuse($"is not a recording in a known format (EDF, BDF, BrainVision)");
    }

    // PhysioNet's S007R04, and BIDS's sub-P07.
    [GeneratedRegex(@"^(?:(?<code>S\d{3})R\d{2}|sub-(?<code>[A-Za-z0-9]+))")]
    private static partial Regex PersonInName();
}
