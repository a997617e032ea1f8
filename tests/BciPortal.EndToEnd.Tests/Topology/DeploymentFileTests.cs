using System.Runtime.Versioning;
using System.Xml.Linq;

namespace BciPortal.EndToEnd.Tests;

[SupportedOSPlatform("linux")]
public sealed class DeploymentFileTests
{
    [Fact]
    public void TheImagesBuildIsGivenEveryFileThatAProjectImports()
    {
        var allowed = File.ReadAllLines(Path.Combine(Repository.Root, "infra/Dockerfile.dockerignore")).Where(line => line.StartsWith('!')).Select(line => line[1..]).ToList();
        var imported =
            from folder in Directory.GetDirectories(Path.Combine(Repository.Root, "src")).Concat(Directory.GetDirectories(Path.Combine(Repository.Root, "migrations")))
            from project in Directory.GetFiles(folder, "*.csproj")
            from import in XDocument.Load(project).Descendants("Import")
            select Path.GetRelativePath(Repository.Root, Path.GetFullPath(import.Attribute("Project")!.Value, folder));

        Assert.NotEmpty(imported);
        Assert.All(imported, file => Assert.Contains(allowed, pattern => file == pattern || file.StartsWith($"{pattern}/", StringComparison.Ordinal)));
    }

    [Fact]
    [Long("topology")]
    public async Task ComposeAcceptsTheFileOnlyWithEverySecret()
    {
        using ComposeProject project = new();
        await project.SetUpAsync();
        var lines = await File.ReadAllLinesAsync(project.EnvFile, TestContext.Current.CancellationToken);

        Assert.Equal(["postgres", "proxy", "redis", "s3", "turn", "web1", "web2", "worker"], project.Services);
        Assert.All(project.Services, service => Assert.DoesNotMatch("^(root|0)?(:|$)", project[service].GetProperty("user").GetString()));
        foreach (var secret in new[] { "POSTGRES_PASSWORD", "REDIS_PASSWORD", "S3_SECRET_KEY", "TURN_SECRET", "CERTIFICATE" })
        {
            await File.WriteAllLinesAsync(project.EnvFile, lines.Where(line => !line.StartsWith(secret, StringComparison.Ordinal)), TestContext.Current.CancellationToken);
            var (exitCode, output) = await LoggedProcess.RunAsync(project.Config());

            Assert.NotEqual(0, exitCode);
            Assert.Contains(secret, output, StringComparison.Ordinal);
        }
    }

    [Fact]
    [Long("topology")]
    public async Task SystemdFindsNothingWrongWithTheUnits()
    {
        Assert.SkipUnless(File.Exists("/usr/bin/systemd-analyze"), "This machine has no systemd.");
        using TempFolder folder = new();
        foreach (var unit in Directory.GetFiles(Path.Combine(Repository.Root, "infra/systemd")))
        {
            // It also checks that the program is there.
            var text = (await File.ReadAllTextAsync(unit, TestContext.Current.CancellationToken)).Replace("/opt/bciportal/", AppContext.BaseDirectory, StringComparison.Ordinal);
            await File.WriteAllTextAsync(folder.PathOf(Path.GetFileName(unit)), text, TestContext.Current.CancellationToken);
        }

        var (exitCode, output) = await LoggedProcess.RunAsync(new("/usr/bin/systemd-analyze", ["verify", .. Directory.GetFiles(folder.Path)]));

        Assert.Equal(3, Directory.GetFiles(folder.Path).Length);
        Assert.True(exitCode == 0 && !output.Contains("bciportal", StringComparison.Ordinal), output);
    }
}
