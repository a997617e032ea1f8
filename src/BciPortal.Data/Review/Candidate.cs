namespace BciPortal.Data;

/// <summary>A decoder that was asked for, by an expert or after new runs, and what became of it.</summary>
[Index(nameof(ParticipantId), nameof(CreatedAt))]
[Index(nameof(Proposed))]
public sealed class Candidate : IOfParticipant
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required Guid ParticipantId { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>Null when new runs caused it.</summary>
    public Guid? AuthorId { get; init; }

    /// <summary>The recipe, runs and features to train with.</summary>
    public required string RequestJson { get; init; }

    public CandidateState State { get; set; }

    /// <summary>From 0 to 1 while it trains.</summary>
    public double Progress { get; set; }

    public string? DecoderId { get; set; }

    /// <summary>Its scores, or why training failed.</summary>
    public string? ResultJson { get; set; }

    /// <summary>Whether it waits for an expert's review.</summary>
    public bool Proposed { get; set; }
}

public enum CandidateState
{
    Queued,
    Training,
    Trained,
    Failed,
}
