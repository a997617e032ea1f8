using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace BciPortal.Server.Tests;

/// <summary>What the provider says of whoever comes next.</summary>
internal sealed record Assertion(string Subject, string Email, bool Verified = true)
{
    /// <summary>Claims of the ID token that replace the right ones.</summary>
    public Dictionary<string, object> Wrong { get; init; } = [];

    public bool SignedBySomeoneElse { get; init; }
}

/// <summary>An OpenID Connect provider on loopback, with the code flow, a client secret and PKCE.</summary>
internal sealed class TestProvider : IAsyncDisposable
{
    private const string Client = "portal", Secret = "client-secret";

    private readonly ECDsa _key = ECDsa.Create(ECCurve.NamedCurves.nistP256), _otherKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
    private readonly ConcurrentDictionary<string, (string Nonce, string Challenge)> _codes = new();
    private readonly WebApplication _app;

    private TestProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        _app = builder.Build();
        _app.MapGet("/.well-known/openid-configuration", () => new
        {
            issuer = Issuer,
            authorization_endpoint = $"{Issuer}/authorize",
            token_endpoint = $"{Issuer}/token",
            userinfo_endpoint = $"{Issuer}/user",
            jwks_uri = $"{Issuer}/keys",
        });
        _app.MapGet("/keys", () => _key.ExportParameters(includePrivateParameters: false).Q is var point
            ? new { keys = new[] { new { kty = "EC", crv = "P-256", kid = "1", x = Base64Url.EncodeToString(point.X), y = Base64Url.EncodeToString(point.Y) } } }
            : null);
        _app.MapGet("/authorize", (HttpRequest request) =>
        {
            var (query, code) = (request.Query, Secrets.NewToken());
            _codes[code] = ($"{query["nonce"]}", $"{query["code_challenge"]}");
            return Results.Redirect($"{query["redirect_uri"]}?code={code}&state={query["state"]}");
        });
        _app.MapPost("/token", TokenAsync);
        _app.MapGet("/user", () => new { sub = Next.Subject, email = Next.Email, email_verified = Next.Verified });
    }

    public Assertion Next { get; set; } = new("", "");

    public IdentityProvider Settings => new(new(Issuer), Client, Secret);

    private string Issuer => _app.Urls.First();

    public static async Task<TestProvider> StartAsync()
    {
        TestProvider provider = new();
        await provider._app.StartAsync();
        return provider;
    }

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        _key.Dispose();
        _otherKey.Dispose();
    }

    private async Task<IResult> TokenAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        if (form["client_secret"] != Secret || !_codes.TryRemove($"{form["code"]}", out var asked)
            || asked.Challenge != Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes($"{form["code_verifier"]}"))))
        {
            return Results.BadRequest(new { error = "invalid_grant" });
        }

        Dictionary<string, object> claims = new() { ["iss"] = Issuer, ["aud"] = Client, ["sub"] = Next.Subject, ["nonce"] = asked.Nonce };
        ECDsaSecurityKey key = new(Next.SignedBySomeoneElse ? _otherKey : _key) { KeyId = "1", CryptoProviderFactory = new() { CacheSignatureProviders = false } };
        var token = new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Claims = Next.Wrong.UnionBy(claims, claim => claim.Key).ToDictionary(),
            SigningCredentials = new(key, SecurityAlgorithms.EcdsaSha256),
        });
        return Results.Ok(new { id_token = token, access_token = Secrets.NewToken(), token_type = "Bearer" });
    }
}
