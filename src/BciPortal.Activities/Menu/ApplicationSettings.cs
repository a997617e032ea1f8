namespace BciPortal.Activities;

/// <summary>A run of the participant's menu, or of one application's test. It holds none of their writing.</summary>
internal sealed record ApplicationSettings : ActivitySettings
{
    public AccessSettings Access { get; init; } = new();

    public string Language { get; init; } = "en";

    /// <summary>What the menu offers, by <see cref="ApplicationNames"/>.</summary>
    public IReadOnlyList<string> Offered { get; init; } = [ApplicationNames.Write];

    /// <summary>The words to copy; null takes the language's four.</summary>
    public IReadOnlyList<string>? Words { get; init; }

    public bool SharedControl { get; init; } = true;

    /// <summary>How long commands go to other programs before the menu is offered.</summary>
    public double ComputerSeconds { get; init; } = 300;
}
