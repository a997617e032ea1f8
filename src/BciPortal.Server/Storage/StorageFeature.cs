using BciPortal.Data;
using Microsoft.Extensions.DependencyInjection;

namespace BciPortal.Server;

internal sealed class StorageFeature : IPortalFeature
{
    public void AddServices(IServiceCollection services, PortalOptions options) => services
        .AddSingleton<PortalChanges>()
        .AddSingleton<PortalData>()
        .AddSingleton(_ => PortalStorage.BlobsOf(options))
        .AddSingleton<RunIntake>()
        .AddSingleton<RunFiles>()
        // Identity and the key ring ask for a context by type. This one shows no participant, whoever injects it.
        .AddScoped(provider => provider.GetRequiredService<PortalData>().Open(default(Access)));
}
