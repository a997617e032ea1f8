using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using BciPortal.Contracts;
using BciPortal.Signals;
using MimeKit;

namespace BciPortal.Server;

/// <summary>The centre's own servers for e-mail and calls. With neither set, the portal and its pages contact no other host.</summary>
internal sealed record LiveOptions(MailServer? Mail = null, TurnServer? Turn = null)
{
    /// <summary>They hold passwords, which a command line would show to every user of the machine.</summary>
    /// <exception cref="RefusedInputException">It names the variable, and never repeats its value.</exception>
    public static LiveOptions From(Func<string, string?> environment)
    {
        string? Read(string name) => environment($"BCIPORTAL_{name}")?.Trim() is [_, ..] value ? value : null;
        static RefusedInputException Refusal(string name, string wanted) => new($"BCIPORTAL_{name} must be {wanted}.");

        MailServer? mail = Read("SMTP") is not { } smtp ? null : new(
            Uri.TryCreate(smtp, UriKind.Absolute, out var server) && server is { Scheme: "smtp" or "smtps", Host.Length: > 0 }
                ? server
                : throw Refusal("SMTP", "an address such as smtp://USER:PASSWORD@mail.example.org:587"),
            MailboxAddress.TryParse(Read("MAIL_FROM") ?? "", out var from) && from.Domain.Length > 0 ? from : throw Refusal("MAIL_FROM", "the e-mail address that the portal writes from"),
            Uri.TryCreate(Read("PUBLIC_URL"), UriKind.Absolute, out var portal) && portal.Scheme is "http" or "https"
                ? portal
                : throw Refusal("PUBLIC_URL", "the portal's address as links in e-mail should give it"));

        var urls = Read("TURN")?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        var relayOnly = bool.TryParse(Read("TURN_RELAY_ONLY") ?? "false", out var only) && (!only || urls.Length > 0)
            ? only
            : throw Refusal("TURN_RELAY_ONLY", "true or false, and can be true only beside BCIPORTAL_TURN");
        return new(mail, urls.Length == 0 ? null : new(
            urls.All(url => url.Split(':', 2) is ["turn" or "turns" or "stun", [not '/', ..]]) ? urls : throw Refusal("TURN", "a list of addresses such as turn:turn.example.org:3478"),
            Read("TURN_SECRET") ?? throw Refusal("TURN_SECRET", "the static-auth-secret of the TURN server"),
            relayOnly));
    }

    // A record would print its secrets.
    public override string ToString() => nameof(LiveOptions);
}

/// <param name="Url"><c>smtp</c> demands STARTTLS, unless the server is on this machine; <c>smtps</c> begins with TLS.</param>
internal sealed record MailServer(Uri Url, MailboxAddress From, Uri PortalUrl);

internal sealed record TurnServer(IReadOnlyList<string> Urls, string Secret, bool RelayOnly)
{
    /// <summary>A server may check them again when a relay is renewed, so they must outlast a call.</summary>
    public static readonly TimeSpan CredentialLife = TimeSpan.FromHours(1);

    /// <summary>Credentials for one side of one call, in coturn's <c>use-auth-secret</c> scheme. They name no one.</summary>
    public CallRoute Issue(DateTimeOffset now)
    {
        var user = string.Create(CultureInfo.InvariantCulture, $"{(now + CredentialLife).ToUnixTimeSeconds()}:{Guid.NewGuid():N}");
        var password = CryptographicOperations.HmacData(HashAlgorithmName.SHA1, Encoding.UTF8.GetBytes(Secret), Encoding.UTF8.GetBytes(user));
        return new(Urls, user, Convert.ToBase64String(password), RelayOnly);
    }
}
