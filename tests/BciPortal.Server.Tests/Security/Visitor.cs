using System.Net;
using System.Text.RegularExpressions;

namespace BciPortal.Server.Tests;

/// <summary>Someone at the portal's plain forms, with cookies of their own. They follow redirects as a browser does.</summary>
internal sealed partial class Visitor(Uri portal) : IDisposable
{
    public const string Password = "a long enough phrase";

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = portal };

    /// <summary>The path that the last step ended at.</summary>
    public string At { get; private set; } = "";

    public HttpStatusCode Status { get; private set; }

    /// <summary>The last page, with its entities read.</summary>
    public string Page { get; private set; } = "";

    /// <summary>Gives the person with a role <see cref="Password"/>, and gives their address.</summary>
    public static async Task<string> EnrolAsync(TestPortal portal, string role)
    {
        var link = await LinkAsync(portal, role);
        return (await portal.Get<Invitations>().AcceptAsync(link.Split('/')[^1], "", "", Password, "en")).Person!.Email!;
    }

    public static async Task<string> LinkAsync(TestPortal portal, string role)
    {
        var id = await portal.PersonAsync(role);
        return await portal.QueryAsync(db => PeopleAdministration.InviteAgainAsync(db, id));
    }

    public Task<string> OpenAsync(string path) => ShowAsync(Client.GetAsync(path));

    /// <summary>Opens a page, and sends its first form.</summary>
    public async Task<string> FillAsync(string path, params (string Name, string Value)[] fields)
    {
        await OpenAsync(path);
        return await SubmitAsync(path, 0, fields);
    }

    /// <summary>Sends a form of the last page, with its hidden fields.</summary>
    public Task<string> SubmitAsync(string path, int form, params (string Name, string Value)[] fields) => ShowAsync(Client.PostAsync(path, new FormUrlEncodedContent(
        Hidden().Matches(Page.Split("<form")[form + 1]).Select(field => KeyValuePair.Create(field.Groups[1].Value, field.Groups[2].Value))
            .Concat(fields.Select(field => KeyValuePair.Create(field.Name, field.Value))))));

    public Task<string> SignInAsync(string email, string password = Password) => FillAsync("account/sign-in", ("Email", email), ("Password", password));

    public Task<string> ChoosePasswordAsync(string link, string password = Password) => FillAsync(link, ("Password", password), ("Repeated", password));

    public async Task<bool> IsSignedInAsync()
    {
        await OpenAsync("account/sign-out");
        return At == "/account/sign-out";
    }

    public void Dispose() => Client.Dispose();

    private async Task<string> ShowAsync(Task<HttpResponseMessage> asking)
    {
        using var response = await asking;
        (At, Status) = (response.RequestMessage!.RequestUri!.AbsolutePath, response.StatusCode);
        return Page = WebUtility.HtmlDecode(await response.Content.ReadAsStringAsync());
    }

    [GeneratedRegex("""<input type="hidden" name="([^"]+)"(?: value="([^"]*)")?""")]
    private static partial Regex Hidden();
}
