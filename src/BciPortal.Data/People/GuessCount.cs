using System.ComponentModel.DataAnnotations;

namespace BciPortal.Data;

/// <summary>How often something was tried lately. It is a row so that every node counts together.</summary>
internal sealed class GuessCount
{
    /// <summary>The hash of what is counted, such as an address.</summary>
    [Key]
    public required string Subject { get; init; }

    public int Tries { get; init; }

    /// <summary>When the count starts again, in Unix seconds.</summary>
    public long Until { get; init; }
}
