using BciPortal.Contracts;

namespace BciPortal.Server;

internal sealed class FolderBlobStore(string folder) : IBlobStore
{
    public Task PutAsync(string key, ReadOnlyMemory<byte> content, CancellationToken cancellation)
    {
        DurableFile.Write(PathOf(key), content.Span);
        return Task.CompletedTask;
    }

    public async Task<byte[]?> GetAsync(string key, CancellationToken cancellation) =>
        File.Exists(PathOf(key)) ? await File.ReadAllBytesAsync(PathOf(key), cancellation) : null;

    public Task DeleteAllAsync(string prefix, CancellationToken cancellation)
    {
        DurableFile.DeleteFolder(PathOf(prefix));
        return Task.CompletedTask;
    }

    private string PathOf(string key) => key.Split('/').All(part => part.Length > 0 && part.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'))
        ? Path.Combine(folder, key)
        : throw new ArgumentException("A key is made of letters, digits and hyphens between slashes.", nameof(key));
}
