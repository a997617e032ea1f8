using Microsoft.Extensions.DependencyInjection;

namespace BciPortal.Server;

internal sealed class WorkFeature : IPortalFeature
{
    public void AddServices(IServiceCollection services, PortalOptions options)
    {
        foreach (var handler in PortalHost.Implementing<IWorkHandler>())
        {
            services.AddScoped(typeof(IWorkHandler), handler);
        }

        services.AddSingleton<WorkRunner>();
        if (options.RunsJobs)
        {
            services.AddHostedService<WorkQueue>();
        }
    }
}
