namespace BciPortal.Contracts;

/// <param name="PreviousToken">From an earlier enrolment at this portal, so that the laptop keeps its participants.</param>
public sealed record EnrolmentRequest(string Code, string? PreviousToken = null);

public sealed record Enrolled(Guid LaptopId, string Token);

/// <param name="Cap">The channels of the amplifier last used; empty before the first.</param>
public sealed record Hello(
    int Protocol, string Version, IReadOnlyList<string> Recipes, IReadOnlyList<string> Activities, IReadOnlyList<string> Cap, double? SampleRateHz);

/// <param name="Protocol">The newest version that both sides speak.</param>
public sealed record Welcome(int Protocol, string Version, IReadOnlyList<string> Recipes, IReadOnlyList<string> Activities);

/// <summary>Asks a laptop to compare now. It carries no news, so losing one costs a minute at most.</summary>
public sealed record Prompt;
