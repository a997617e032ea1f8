using BciPortal.Contracts;

namespace BciPortal.Server;

internal sealed class FolderBlobStore(string folder) : IBlobStore
{
    public Task PutAsync(string key, ReadOnlyMemory<byte> content, CancellationToken cancellation)
    {
        DurableFile.Write(PathOf(key), content.Span);
        return Task.CompletedTask;
    }

    public async Task<byte[]?> GetAsync(string key, CancellationToken cancellation)
    {
        try
        {
            return await File.ReadAllBytesAsync(PathOf(key), cancellation);
        }
        catch (IOException absent) when (absent is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public IAsyncEnumerable<BlobEntry> ListAsync(string prefix, CancellationToken cancellation)
    {
        DirectoryInfo under = new(prefix.Length == 0 ? folder : PathOf(prefix));
        return (under.Exists ? under.EnumerateFiles("*", SearchOption.AllDirectories) : [])
            .Select(file => (File: file, Key: Path.GetRelativePath(folder, file.FullName).Replace(Path.DirectorySeparatorChar, '/')))
            // A write under way has a draft whose name is no key.
            .Where(found => BlobKey.IsValid(found.Key) && found.File.Exists)
            .Select(found => new BlobEntry(found.Key, found.File.Length))
            .ToAsyncEnumerable();
    }

    public Task DeleteAsync(string key, CancellationToken cancellation)
    {
        if (File.Exists(PathOf(key)))
        {
            File.Delete(PathOf(key));
        }

        return Task.CompletedTask;
    }

    public Task DeleteAllAsync(string prefix, CancellationToken cancellation)
    {
        DurableFile.DeleteFolder(PathOf(prefix));
        return Task.CompletedTask;
    }

    private string PathOf(string key) => Path.Combine(folder, BlobKey.Checked(key));
}
