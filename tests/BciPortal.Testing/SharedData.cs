using Xunit;

namespace BciPortal.Testing;

/// <summary>The real recordings, which lie beside the repository because their terms keep them out of it.</summary>
public static class SharedData
{
    private static readonly string Root = Path.GetFullPath(Path.Combine(Repository.Root, "..", "shared", "data"));

    /// <summary>The full path of a file or folder. Skips the test where the recordings are missing.</summary>
    public static string PathOf(string relative)
    {
        Assert.SkipUnless(Directory.Exists(Root), "The recordings are not in ../shared/data.");
        return Path.Combine(Root, relative);
    }

    /// <summary>A run of the PhysioNet motor imagery set.</summary>
    public static string Imagery(int subject, int run) => PathOf(FormattableString.Invariant($"eegmmidb/S{subject:000}R{run:00}.edf"));
}
