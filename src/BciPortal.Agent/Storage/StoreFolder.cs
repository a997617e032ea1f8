using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using BciPortal.Contracts;
using BciPortal.Signals;

namespace BciPortal.Agent;

/// <summary>A folder of small JSON files. A write is atomic and durable; a damaged file is reported and blocks nothing.</summary>
/// <param name="disk">That of the folder above, if there is one.</param>
internal sealed class StoreFolder(string path, ConcurrentDictionary<string, string> damage, HomeDisk? disk = null)
{
    public string Path { get; } = path;

    public HomeDisk Disk { get; } = disk ?? new(path);

    public StoreFolder this[string name] => new(PathOf(name), damage, Disk);

    public IEnumerable<string> FolderNames => Directory.Exists(Path) ? new DirectoryInfo(Path).GetDirectories().Select(folder => folder.Name) : [];

    /// <summary>The names of its JSON files, without the extension.</summary>
    public IEnumerable<string> Names =>
        Directory.Exists(Path) ? Directory.GetFiles(Path, "*.json").Select(file => System.IO.Path.GetFileNameWithoutExtension(file)) : [];

    public static bool IsDamage(Exception failure) => failure is JsonException or RefusedInputException or IOException or UnauthorizedAccessException;

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Null if the file is missing or damaged.</summary>
    public T? Read<T>(string name)
        where T : class => Read(name, json => JsonSerializer.Deserialize<T>(json, Strict.Options) ?? throw new JsonException("It holds nothing."));

    /// <inheritdoc cref="Read{T}(string)"/>
    public T? Read<T>(string name, Func<string, T> parse)
        where T : class
    {
        var file = PathOf($"{name}.json");
        try
        {
            return File.Exists(file) ? parse(File.ReadAllText(file)) : null;
        }
        catch (Exception failure) when (IsDamage(failure))
        {
            Report(file, failure);
            return null;
        }
    }

    public void Write<T>(string name, T value) => WriteText(name, JsonSerializer.Serialize(value, Strict.Options));

    public void WriteText(string name, string json)
    {
        Disk.WithRoom(() => DurableFile.Write(PathOf($"{name}.json"), Encoding.UTF8.GetBytes(json), ownerOnly: true));
        Mended(PathOf($"{name}.json"));
    }

    public void Mended(string file) => damage.TryRemove(file, out _);

    public void Report(string file, Exception failure) => damage[file] = failure.Message;

    // Nulls are written out, so that a missing field can only mean damage.
    private static class Strict
    {
        public static readonly JsonSerializerOptions Options = new(StoredJson.Compact)
        {
            DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.Never,
            RespectRequiredConstructorParameters = true,
        };
    }
}
