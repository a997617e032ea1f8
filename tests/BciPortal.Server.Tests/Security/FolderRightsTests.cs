using System.Runtime.Versioning;
using BciPortal.Agent;

namespace BciPortal.Server.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class FolderRightsTests
{
    [Fact]
    public async Task NoOtherAccountCanOpenARunOnALaptopOrAPortalsNewFolder()
    {
        using TempFolder folder = new();
        using HomeStore store = new(folder.PathOf("agent"), TimeProvider.System);
        HomeRuns.Record(store[store.AddParticipant().Id]);
        await using var portal = await PortalHost.StartAsync(new() { DataFolder = folder.PathOf("portal"), RunsJobs = false }, TestContext.Current.CancellationToken);

        Assert.All(
            [folder.PathOf("portal"), Path.Combine(folder.PathOf("agent"), "participants")],
            path => Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute, File.GetUnixFileMode(path)));
    }
}
