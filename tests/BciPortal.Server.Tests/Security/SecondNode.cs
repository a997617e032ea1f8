namespace BciPortal.Server.Tests;

internal static class SecondNode
{
    /// <summary>Another node on a portal's database. No message passes between the two, as if Redis had lost each one.</summary>
    public static Task<PortalHost> StartAsync(TestPortal portal) => PortalHost.StartAsync(
        portal.Get<PortalOptions>() with { Urls = "http://127.0.0.1:0", DataFolder = Path.Combine(portal.DataFolder, "second") });
}
