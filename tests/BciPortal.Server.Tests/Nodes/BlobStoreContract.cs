namespace BciPortal.Server.Tests;

/// <summary>What every <see cref="IBlobStore"/> promises, checked on an empty one.</summary>
internal static class BlobStoreContract
{
    public static async Task CheckAsync(IBlobStore store, int many)
    {
        var cancel = TestContext.Current.CancellationToken;
        async Task<List<string>> KeysAsync(string prefix) => [.. (await store.ListAsync(prefix, cancel).ToListAsync(cancel)).Order(StringComparer.Ordinal)];
        var content = new byte[300_000];
        new Random(1).NextBytes(content);
        List<string> keys = [.. Enumerable.Range(0, many).Select(index => FormattableString.Invariant($"runs/a/{index:0000}"))];

        Assert.Empty(await KeysAsync(""));
        Assert.Null(await store.GetAsync("runs/ab/whole", cancel));
        await store.PutAsync("runs/ab/whole", new byte[] { 1 }, cancel);
        await store.PutAsync("runs/ab/whole", content.AsMemory(7), cancel);
        await Parallel.ForEachAsync(keys, cancel, async (key, stop) => await store.PutAsync(key, ReadOnlyMemory<byte>.Empty, stop));
        Assert.Equal(content[7..], await store.GetAsync("runs/ab/whole", cancel));
        Assert.Equal(0, (await store.GetAsync(keys[0], cancel))?.Length);
        Assert.Equal(keys, await KeysAsync("runs/a"));

        await store.DeleteAllAsync("runs/a", cancel);
        await store.DeleteAllAsync("runs/a", cancel);
        Assert.Equal(["runs/ab/whole"], await KeysAsync(""));
        await Assert.ThrowsAsync<ArgumentException>(() => store.GetAsync("runs/../portal", cancel));
    }
}
