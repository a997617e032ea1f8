using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using BciPortal.Contracts;
using BciPortal.Data;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server.Tests;

public sealed class ReleasesTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void ALaptopIsOfferedTheNewestVersionThatIsMeantForIt()
    {
        static Release Of(string version, ReleaseAudience audience, string platform = "win-x64") =>
            new() { Version = version, Platform = platform, Audience = audience, Bytes = 1, Sha256 = "", Signature = "" };
        Release[] held =
        [
            Of("1.9.0", ReleaseAudience.All), Of("1.10.0", ReleaseAudience.All), Of("1.11.0", ReleaseAudience.First), Of("1.12.0", ReleaseAudience.Nobody),
            Of("2.0.0", ReleaseAudience.All, "osx-arm64"),
        ];
        string? For(string version, bool first) => Releases.For(new() { LaptopId = Guid.Empty, Platform = "win-x64", Version = version, TriesFirst = first }, held)?.Version;

        Assert.Equal(("1.10.0", "1.11.0", null), (For("1.0.0", first: false), For("1.0.0", first: true), For("1.10.0", first: false)));
    }

    [Theory]
    [InlineData(Database.Sqlite)]
    [InlineData(Database.PostgreSql)]
    public async Task OnlyThePackageThatWasSignedIsKeptAndServedUntilItIsDeleted(Database database)
    {
        await using var portal = await TestPortal.StartAsync(database, options => options with { RunsJobs = false });
        using var laptop = await portal.ClientAsync();
        using var enrolled = await laptop.PostAsJsonAsync(Protocol.EnrolPath, new EnrolmentRequest(await portal.Setup.AddEnrolmentCodeAsync("L1", portal.TeamId)), Cancellation);
        laptop.DefaultRequestHeaders.Authorization = new("Bearer", (await enrolled.Content.ReadFromJsonAsync<Enrolled>(Cancellation))!.Token);
        var blobs = portal.Get<IBlobStore>();
        byte[] package = [1, 2, 3], other = [1, 2, 4];
        SignedRelease signed = new("1.1.0", "win-x64", 3, Convert.ToHexStringLower(SHA256.HashData(package)), "AA==");
        Task<string?> AddAsync(SignedRelease release, byte[] bytes) => portal.QueryAsync(db => Releases.AddAsync(db, blobs, release, () => new MemoryStream(bytes), Cancellation));
        async Task<HttpStatusCode> ReportAsync(UpdateReport report) => (await laptop.PostAsJsonAsync(UpdateReport.Path, report, Cancellation)).StatusCode;
        await using var db = portal.Host.Data.OpenForSystem();

        Assert.Null(await AddAsync(signed, package));
        Assert.Equal("updates.mismatch", await AddAsync(signed, other));
        Assert.Equal("updates.taken", await AddAsync(signed with { Sha256 = Convert.ToHexStringLower(SHA256.HashData(other)) }, other));
        Assert.Equal(HttpStatusCode.NoContent, await ReportAsync(new("win-x64", "1.0.0")));
        await Releases.OfferAsync(db, "1.1.0", "win-x64", ReleaseAudience.All);
        Assert.Equal(HttpStatusCode.OK, await ReportAsync(new("win-x64", "1.0.0")));
        Assert.Equal(package, await laptop.GetByteArrayAsync($"updates/{signed.Sha256}/0", Cancellation));

        foreach (var bad in new UpdateReport[] { new("win-x64", "new"), new(null!, "1.0.0"), new("win-x64", "1.0.0", "1.1.0", "<b>") })
        {
            Assert.Equal(HttpStatusCode.BadRequest, await ReportAsync(bad));
        }

        await Releases.DeleteAsync(db, blobs, "1.1.0", "win-x64");
        Assert.Null(await blobs.GetAsync(Releases.PieceKey(signed.Sha256, 0), Cancellation));
        Assert.Equal(["release-added", "release-offered", "release-deleted"], (await db.AuditLog.OrderBy(entry => entry.Id).Select(entry => entry.Action).ToListAsync(Cancellation))[^3..]);
    }
}
