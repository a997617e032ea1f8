namespace BciPortal.Server;

/// <summary>Immutable pieces of data under keys such as <c>runs/ID/HASH</c>.</summary>
internal interface IBlobStore
{
    /// <summary>Returns once the blob is durable. A reader sees all of it or none.</summary>
    Task PutAsync(string key, ReadOnlyMemory<byte> content, CancellationToken cancellation);

    /// <summary>Null if there is no such blob.</summary>
    Task<byte[]?> GetAsync(string key, CancellationToken cancellation);

    /// <summary>Deletes every blob whose key starts with <c>PREFIX/</c>.</summary>
    Task DeleteAllAsync(string prefix, CancellationToken cancellation);
}
