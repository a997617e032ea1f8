using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace BciPortal.Server;

/// <summary>A folder's services and endpoints. The host finds every such class in this assembly.</summary>
internal interface IPortalFeature
{
    void AddServices(IServiceCollection services, PortalOptions options)
    {
    }

    /// <summary>An endpoint that names no policy still needs a signed-in person.</summary>
    void Map(WebApplication app)
    {
    }
}
