using System.Text;

namespace BciPortal.Server.Tests;

internal static class StoredBytes
{
    /// <summary>Those of the texts that some file under a folder holds, or has in its path.</summary>
    public static List<string> Find(string folder, IEnumerable<string> texts)
    {
        var files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(path => path[folder.Length..] + Read(path)).ToList();
        return [.. texts.Where(text => files.Exists(file => file.Contains(text, StringComparison.Ordinal)))];
    }

    // Closing one of SQLite's lock files would drop this process's locks on it, and a laptop's lock file is empty.
    private static string Read(string path) => new FileInfo(path).Length == 0 || path.EndsWith("-shm", StringComparison.Ordinal) ? "" : Encoding.Latin1.GetString(File.ReadAllBytes(path));
}
