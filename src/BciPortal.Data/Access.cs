namespace BciPortal.Data;

/// <summary>Whose participants a context shows. The default shows nobody's.</summary>
internal readonly record struct Access(Guid? PersonId, bool SeesAll)
{
    public static Access System => new(null, SeesAll: true);

    public static Access Of(Guid personId) => new(personId, SeesAll: false);
}
