namespace BciPortal.Data;

/// <summary>The one row that names this copy of the portal's data. When it changes, laptops offer everything again.</summary>
internal sealed class Epoch
{
    public int Id { get; init; } = 1;

    public Guid Value { get; set; } = Guid.NewGuid();
}
