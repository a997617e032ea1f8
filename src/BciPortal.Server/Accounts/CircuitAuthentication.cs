using System.Security.Claims;
using BciPortal.Data;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace BciPortal.Server;

/// <summary>Signs an open page out when its person is removed, or their roles or password change.</summary>
internal sealed class CircuitAuthentication(ILoggerFactory logs, PortalData data, IOptions<IdentityOptions> identity, IHostApplicationLifetime portal)
    : RevalidatingServerAuthenticationStateProvider(logs)
{
    protected override TimeSpan RevalidationInterval => TimeSpan.FromSeconds(5);

    protected override async Task<bool> ValidateAuthenticationStateAsync(AuthenticationState authenticationState, CancellationToken cancellationToken)
    {
        // A closed tab's circuit outlives the portal, and must not open its database again.
        if (portal.ApplicationStopping.IsCancellationRequested)
        {
            return false;
        }

        var id = authenticationState.User.PersonId();
        var stamp = authenticationState.User.FindFirstValue(identity.Value.ClaimsIdentity.SecurityStampClaimType);
        await using var db = data.Open(default(Access));
        return await db.Users.AnyAsync(person => person.Id == id && person.SecurityStamp == stamp && !person.Removed, cancellationToken);
    }
}
