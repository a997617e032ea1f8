using System.Net;
using BciPortal.Signals;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace BciPortal.Server.Tests;

public sealed class NodeSettingsTests
{
    [Theory]
    [InlineData("S3 must be a server and a bucket", "S3=https://key:sesame@s3.example.org/runs")]
    [InlineData("S3 must be a server and a bucket", "S3=https://s3.example.org")]
    [InlineData("S3_SECRET_KEY must be set", "S3=https://s3.example.org/runs", "S3_ACCESS_KEY=sesame")]
    [InlineData("REDIS must be a connection string", "REDIS=redis://:sesame@redis.example.org")]
    [InlineData("REDIS must be a connection string", "REDIS=password=sesame")]
    [InlineData("PROXIES must be a list", "PROXIES=10.0.0.2,sesame")]
    [InlineData("OTLP must be a collector", "OTLP=sesame:4318")]
    [InlineData("OTLP_HEADERS must be a list", "OTLP=http://collector.example.org", "OTLP_HEADERS=sesame")]
    [InlineData("POSTGRESQL must be set too", "REDIS=redis.example.org")]
    [InlineData("S3 must be set too", "REDIS=redis.example.org", "POSTGRESQL=Password=sesame")]
    public void ABadSettingIsRefusedByItsNameAndNotRepeated(string cause, params string[] settings)
    {
        var refusal = Assert.Throws<RefusedInputException>(() => PortalSettings.ForRole(Read(settings), NodeRole.All));

        Assert.StartsWith($"BCIPORTAL_{cause}", refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("sesame", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("192.0.2.2", true)]
    [InlineData("::ffff:198.51.100.9", true)]
    [InlineData("127.0.0.1", true)]
    [InlineData("192.0.2.3", false)]
    public void OnlyAProxyThatWasNamedIsBelieved(string sender, bool believed)
    {
        ServiceCollection services = new();
        new NodesFeature().AddServices(services, Read("PROXIES=192.0.2.2, 198.51.100.0/24"));
        using var provider = services.BuildServiceProvider();
        DefaultHttpContext context = new() { Connection = { RemoteIpAddress = IPAddress.Parse(sender) } };
        (context.Request.Headers["X-Forwarded-For"], context.Request.Headers["X-Forwarded-Proto"]) = ("203.0.113.7", "https");

        new ForwardedHeadersMiddleware(_ => Task.CompletedTask, NullLoggerFactory.Instance, provider.GetRequiredService<IOptions<ForwardedHeadersOptions>>()).ApplyForwarders(context);

        Assert.Equal((believed, believed), (context.Request.IsHttps, $"{context.Connection.RemoteIpAddress}" == "203.0.113.7"));
    }

    [Fact]
    public async Task AFolderKeepsTheContractOfABlobStore()
    {
        using TempFolder folder = new();

        await BlobStoreContract.CheckAsync(new FolderBlobStore(folder.PathOf("blobs")), many: 3);
    }

    private static PortalOptions Read(params string[] settings) =>
        PortalSettings.Read("unused", settings.Select(line => line.Split('=', 2)).ToDictionary(pair => $"BCIPORTAL_{pair[0]}", pair => pair[1]).GetValueOrDefault);
}
