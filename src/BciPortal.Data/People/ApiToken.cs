namespace BciPortal.Data;

/// <summary>Lets a script read what its owner may see.</summary>
[Index(nameof(TokenHash), IsUnique = true)]
internal sealed class ApiToken
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required Guid PersonId { get; init; }

    public Person Person { get; init; } = null!;

    public required string Name { get; init; }

    public required string TokenHash { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public required DateTimeOffset ExpiresAt { get; init; }
}
