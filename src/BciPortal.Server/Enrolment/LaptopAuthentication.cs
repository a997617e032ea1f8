using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace BciPortal.Server;

internal sealed class LaptopAuthentication(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, PortalData data)
    : BearerAuthentication(options, logs, encoder)
{
    /// <summary>Of the scheme, of the policy, and of the claim that holds the laptop's id.</summary>
    public const string Name = "laptop";

    public static Guid IdOf(ClaimsPrincipal? laptop) => Guid.Parse(laptop?.FindFirstValue(Name) ?? throw new InvalidOperationException("The caller is no laptop."));

    public static string? TokenHashOf(ClaimsPrincipal? laptop) => laptop?.FindFirstValue(TokenClaim);

    public static async Task<Guid?> FindAsync(PortalData data, string? tokenHash, CancellationToken cancellation)
    {
        await using var db = data.OpenForSystem();
        return await db.Laptops.Where(laptop => laptop.TokenHash == tokenHash && laptop.RevokedAt == null).Select(laptop => (Guid?)laptop.Id).SingleOrDefaultAsync(cancellation);
    }

    protected override async Task<IEnumerable<Claim>?> ClaimsAsync(string tokenHash) =>
        await FindAsync(data, tokenHash, Context.RequestAborted) is { } id ? [new(Name, id.ToString())] : null;
}
