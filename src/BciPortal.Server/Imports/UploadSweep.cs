using BciPortal.Data;

namespace BciPortal.Server;

internal sealed class UploadSweep(PortalOptions options) : IWorkHandler
{
    public string Kind => "upload-sweep";

    public TimeSpan? Every => TimeSpan.FromHours(6);

    public Task RunAsync(PendingWork work, CancellationToken cancellation)
    {
        Upload.Sweep(options);
        return Task.CompletedTask;
    }
}
