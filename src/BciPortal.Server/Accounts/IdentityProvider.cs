namespace BciPortal.Server;

/// <summary>The centre's OpenID Connect provider.</summary>
internal sealed record IdentityProvider(Uri Authority, string ClientId, string ClientSecret)
{
    /// <summary>Null where none is set.</summary>
    public static IdentityProvider? From(PortalSettings settings)
    {
        const string Wanted = "the provider's HTTPS address, such as https://login.example.org/realms/clinic";
        return settings.Address("OIDC", Wanted) is not { } authority ? null : new(
            authority.Scheme == "https" || authority.IsLoopback ? authority : throw PortalSettings.Refusal("OIDC", Wanted),
            settings["OIDC_CLIENT_ID"] ?? throw PortalSettings.Refusal("OIDC_CLIENT_ID", "set beside BCIPORTAL_OIDC"),
            settings["OIDC_CLIENT_SECRET"] ?? throw PortalSettings.Refusal("OIDC_CLIENT_SECRET", "set beside BCIPORTAL_OIDC"));
    }

    // A record would print its secret.
    public override string ToString() => Authority.ToString();
}
