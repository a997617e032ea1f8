using BciPortal.Contracts;
using BciPortal.Data;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server;

/// <summary>What the care team decides about a participant, apart from the prescription. A fault is the key of its text.</summary>
internal sealed record ParticipantDetails
{
    public const int MostSessionsPerWeek = 14;

    public string Code { get; set; } = "";

    public Guid TeamId { get; set; }

    public ParticipantStatus Status { get; set; }

    public int SessionsPerWeek { get; set; } = 2;

    public static ParticipantDetails Of(Participant participant) => new()
    {
        Code = participant.Code,
        TeamId = participant.TeamId,
        Status = participant.Status,
        SessionsPerWeek = participant.SessionsPerWeek,
    };

    /// <summary>Changes the status with the next save.</summary>
    public static void SetStatus(PortalDb db, Participant participant, ParticipantStatus status)
    {
        if (status == participant.Status)
        {
            return;
        }

        participant.Status = status;
        db.Audit(status switch { ParticipantStatus.Paused => "participant-paused", ParticipantStatus.Withdrawn => "participant-withdrawn", _ => "participant-resumed" }, participant.Id);
        if (status == ParticipantStatus.Withdrawn)
        {
            StarterWithdrawal.Queue(db);
        }
    }

    public async Task<(Guid Id, string? Fault)> AddAsync(PortalDb db)
    {
        if (await FaultAsync(db, null) is { } fault)
        {
            return (default, fault);
        }

        var participant = db.Participants.Add(new() { Code = Code.Trim(), TeamId = TeamId, CreatedAt = db.Now }).Entity;
        db.Audit("participant-added", participant.Id, participant.Code);
        return (participant.Id, await ApplyAsync(db, participant));
    }

    /// <param name="shown">What the form started from. If that is no longer so, saving could undo a colleague's change, such as a withdrawal.</param>
    public async Task<string?> SaveAsync(PortalDb db, Guid id, ParticipantDetails shown)
    {
        if (await db.Participants.SingleOrDefaultAsync(participant => participant.Id == id) is not { } participant || Of(participant) != shown)
        {
            return "admin.changed-meanwhile";
        }

        if (await FaultAsync(db, id) is { } fault)
        {
            return fault;
        }

        if ((Code.Trim(), TeamId, SessionsPerWeek) != (shown.Code, shown.TeamId, shown.SessionsPerWeek))
        {
            db.Audit("participant-changed", id, Code.Trim());
        }

        return await ApplyAsync(db, participant);
    }

    private async Task<string?> ApplyAsync(PortalDb db, Participant participant)
    {
        SetStatus(db, participant, Status);
        (participant.Code, participant.TeamId, participant.SessionsPerWeek) = (Code.Trim(), TeamId, SessionsPerWeek);
        db.AddWork(WorkKinds.ParticipantChanged, participant.Id.ToString(), participant.Id);
        return await db.TrySaveAsync() ? null : "admin.changed-meanwhile";
    }

    private async Task<string?> FaultAsync(PortalDb db, Guid? id)
    {
        var others = await db.Participants.Where(other => other.TeamId == TeamId && other.Id != id).Select(other => other.Code).ToListAsync();
        return !ParticipantCode.IsValid(Code.Trim()) ? "manage.code-invalid"
            : others.Contains(Code.Trim(), StringComparer.OrdinalIgnoreCase) ? "manage.code-taken"
            : SessionsPerWeek is < 1 or > MostSessionsPerWeek || !Enum.IsDefined(Status) ? "admin.out-of-range"
            : Status != ParticipantStatus.Withdrawn && await ConsentDraft.WhoDecided(db, ConsentPurpose.TakingPart, given: false).AnyAsync(who => who == id) ? "consent.needed"
            : await db.OwnTeams.AnyAsync(team => team.Id == TeamId) ? null
            : "account.no-team";
    }
}
