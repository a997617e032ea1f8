using BciPortal.Data;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server;

/// <summary>Deletes what has expired.</summary>
internal sealed class Housekeeping(PortalData data, RunFiles files) : IWorkHandler
{
    public string Kind => "housekeeping";

    public TimeSpan? Every => TimeSpan.FromHours(6);

    public async Task RunAsync(PendingWork work, CancellationToken cancellation)
    {
        await using var db = data.OpenForSystem();
        var now = db.Now;
        var longAgo = now.AddDays(-60);
        await db.Work.Where(done => done.DoneAt < longAgo).ExecuteDeleteAsync(cancellation);
        await db.Invitations.Where(invitation => invitation.ExpiresAt < now).ExecuteDeleteAsync(cancellation);
        await db.EnrolmentCodes.Where(code => code.ExpiresAt < now).ExecuteDeleteAsync(cancellation);
        files.TrimCache();
    }
}
