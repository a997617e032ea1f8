using System.Text.Json;
using System.Text.Json.Serialization;

namespace BciPortal.Signals;

/// <summary>How everything that is stored or sent as JSON is spelt: camel-case fields, kebab-case enums, no nulls.</summary>
internal static class StoredJson
{
    public static JsonSerializerOptions Compact { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static JsonSerializerOptions Indented { get; } = new(Compact) { WriteIndented = true, NewLine = "\n" };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Compact);

    public static JsonElement ToElement<T>(T value) => JsonSerializer.SerializeToElement(value, Compact);

    /// <exception cref="JsonException">The text is not such a value.</exception>
    public static T Read<T>(string json) =>
        JsonSerializer.Deserialize<T>(json, Compact) ?? throw new JsonException($"Expected {typeof(T).Name}, found null.");

    /// <inheritdoc cref="Read{T}(string)"/>
    public static T Read<T>(JsonElement json) => Read<T>(json.GetRawText());
}
