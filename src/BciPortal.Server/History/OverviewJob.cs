using BciPortal.Data;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server;

/// <summary>Keeps a participant's row in the lists up to date, and withdraws a proposal that no longer holds.</summary>
internal sealed class OverviewJob(PortalData data) : IWorkHandler
{
    public string Kind => WorkKinds.ParticipantChanged;

    public async Task RunAsync(PendingWork work, CancellationToken cancellation)
    {
        await using var db = data.OpenForSystem();
        if (await ParticipantOverview.RefreshAsync(db, Guid.Parse(work.Subject), cancellation) is { } history)
        {
            await Proposals.WithdrawStaleAsync(db, history, cancellation);
        }
    }
}

/// <summary>After a run was moved or excluded, its findings follow it, and the search for a decoder starts again.</summary>
internal sealed class CorrectionJob(PortalData data) : IWorkHandler
{
    public string Kind => WorkKinds.RunsCorrected;

    public async Task RunAsync(PendingWork work, CancellationToken cancellation)
    {
        var id = Guid.Parse(work.Subject);
        await using var db = data.OpenForSystem();
        await db.Set<RunCheck>().Where(check => check.ParticipantId != id && check.Run.ParticipantId == id)
            .ExecuteUpdateAsync(check => check.SetProperty(row => row.ParticipantId, id), cancellation);
        db.AddWork(WorkKinds.ParticipantChanged, work.Subject, id);
        db.AddWork(CandidateSearchJob.Name, work.Subject, id);
        await db.SaveChangesAsync(cancellation);
    }
}
