using System.Diagnostics;
using System.Net;
using System.Runtime.Versioning;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace BciPortal.Testing;

/// <summary>
/// A copy of <c>docker-compose.yml</c> and <c>infra/</c>, set up as the guide says, and read back through Compose itself.
/// Each container gets a loopback address in place of its network, and folders in place of its mounts; all else is as written.
/// </summary>
[SupportedOSPlatform("linux")]
internal sealed partial class ComposeProject : IDisposable
{
    private const string WrittenSubnet = "172.29.81.";
    private const UnixFileMode Anyone = (UnixFileMode)0b111_101_101;

    private readonly string[] _programs = Tools.Find("TOPOLOGY").Split(':');
    private readonly string _subnet = FormattableString.Invariant($"127.{Random.Shared.Next(1, 255)}.{Random.Shared.Next(1, 255)}.");
    private readonly TempFolder _folder = new();

    public Uri Url => new($"https://{_subnet}2:8443");

    /// <summary>The proxy's self-signed certificate, in PEM.</summary>
    public string Authority { get; private set; } = "";

    public JsonElement Model { get; private set; }

    public IEnumerable<string> Services => Model.GetProperty("services").EnumerateObject().Select(service => service.Name);

    public string EnvFile => _folder.PathOf(".env");

    /// <param name="settings">Further lines of <c>.env</c>.</param>
    public async Task SetUpAsync(params string[] settings)
    {
        File.SetUnixFileMode(_folder.Path, Anyone);
        Directory.CreateDirectory(_folder.PathOf("infra"));
        foreach (var file in new[] { "docker-compose.yml", "infra/haproxy.cfg", "infra/new-env.sh" })
        {
            File.Copy(Path.Combine(Repository.Root, file), _folder.PathOf(file));
        }

        await SucceedAsync(Program([_folder.PathOf("infra/new-env.sh"), Url.GetLeftPart(UriPartial.Authority), "127.0.0.1", WriteCertificate()]));
        await File.AppendAllLinesAsync(EnvFile, [FormattableString.Invariant($"TURN_PORT={LoggedProcess.FreePort()}"), .. settings]);
        Model = JsonElement.Parse(await SucceedAsync(Config()));
    }

    public static async Task<string> SucceedAsync(ProcessStartInfo start)
    {
        var (exitCode, output) = await LoggedProcess.RunAsync(start);
        Assert.True(exitCode == 0, $"{start.FileName}: {output}");
        return output;
    }

    public ProcessStartInfo Config() => Program(["docker-compose", "config", "--format", "json"]);

    public JsonElement this[string service] => Model.GetProperty("services").GetProperty(service);

    public IEnumerable<string> NeedsOf(string service) => this[service].TryGetProperty("depends_on", out var needs) ? needs.EnumerateObject().Select(need => need.Name) : [];

    public Dictionary<string, string> EnvironmentOf(string service) => !this[service].TryGetProperty("environment", out var variables) ? []
        : variables.EnumerateObject().ToDictionary(variable => variable.Name, variable => Local(service, HostName().Replace(
            variable.Value.GetString()!, name => Services.Contains(name.Value) ? AddressOf(name.Value) : name.Value), ownAddress: variable.Name is "HTTP" or "HTTPS"));

    public ProcessStartInfo CommandOf(string service, params string[] more)
    {
        var start = Inside(service, [.. Words(this[service], "entrypoint"), .. Words(this[service], "command")], more);
        if (this[service].TryGetProperty("cpu_shares", out var shares))
        {
            // Each step of niceness takes a fifth off the usual weight of 1,024.
            start.ArgumentList.Insert(0, start.FileName);
            start.ArgumentList.Insert(0, FormattableString.Invariant($"-n{Math.Log(1024 / shares.GetDouble(), 1.25):0}"));
            start.FileName = "nice";
        }

        return start;
    }

    public ProcessStartInfo HealthCheckOf(string service) => Inside(service, [.. Words(this[service].GetProperty("healthcheck"), "test").Skip(1)], []);

    /// <summary>As <c>docker compose exec</c> would run it, in the service's one volume.</summary>
    public ProcessStartInfo Exec(string service, params string[] words)
    {
        var start = Inside(service, words, []);
        start.WorkingDirectory = Materialise("volumes", Items(this[service], "volumes").Single().GetProperty("source").GetString()!);
        return start;
    }

    public string PathOf(string name) => _folder.PathOf(name);

    /// <summary>With none of this process's environment, so that no setting of the machine's, such as a proxy, leaks in.</summary>
    public ProcessStartInfo Program(string[] words)
    {
        words = words[0] == "bciportal" ? ["dotnet", Path.Combine(AppContext.BaseDirectory, "bciportal.dll"), .. words[1..]] : words;
        string[] path = [.. _programs, .. Environment.GetEnvironmentVariable("PATH")!.Split(':')];
        var file = path.Select(folder => Path.Combine(folder, words[0])).FirstOrDefault(File.Exists) ?? throw new FileNotFoundException($"{words[0]} is not installed.");
        ProcessStartInfo start = new(file, words[1..]) { WorkingDirectory = _folder.Path };
        start.Environment.Clear();
        (start.Environment["PATH"], start.Environment["HOME"], start.Environment["LANG"]) = (string.Join(':', path), _folder.Path, "C.UTF-8");

        // An unpacked Debian package has its libraries beside it.
        if (file.Contains("/proxy/usr/", StringComparison.Ordinal))
        {
            start.Environment["LD_LIBRARY_PATH"] = string.Join(':', Directory.GetDirectories(Path.GetFullPath("../../lib", file)));
        }

        return start;
    }

    public void Dispose() => _folder.Dispose();

    private static List<JsonElement> Items(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var list) && list.ValueKind is JsonValueKind.Array ? [.. list.EnumerateArray()] : [];

    private static IEnumerable<string> Words(JsonElement owner, string name) => Items(owner, name).Select(word => word.GetString()!);

    private ProcessStartInfo Inside(string service, string[] words, string[] more)
    {
        var start = Program([.. words.Select(word => Local(service, word, ownAddress: !this[service].TryGetProperty("network_mode", out _))), .. more]);
        foreach (var (name, value) in EnvironmentOf(service))
        {
            start.Environment[name] = value;
        }

        return start;
    }

    private string AddressOf(string service) =>
        this[service].GetProperty("networks").GetProperty("default") is { ValueKind: JsonValueKind.Object } network
            ? network.GetProperty("ipv4_address").GetString()!.Replace(WrittenSubnet, _subnet, StringComparison.Ordinal)
            : FormattableString.Invariant($"{_subnet}{130 + Services.ToList().IndexOf(service)}");

    /// <param name="ownAddress">Whether "every address" and "loopback" mean the container's own.</param>
    private string Local(string service, string text, bool ownAddress)
    {
        text = (ownAddress ? OwnAddress().Replace(text, AddressOf(service)) : text).Replace(WrittenSubnet, _subnet, StringComparison.Ordinal);
        text = text.Replace("=/tmp/", $"={_folder.Path}/", StringComparison.Ordinal);
        foreach (var kind in new[] { "volumes", "configs", "secrets" })
        {
            foreach (var mount in Items(this[service], kind))
            {
                var (source, target) = (mount.GetProperty("source").GetString()!, mount.GetProperty("target").GetString()!);
                text = text == target || text.EndsWith($"={target}", StringComparison.Ordinal) ? text[..^target.Length] + Materialise(kind, source) : text;
            }
        }

        return text;
    }

    private string Materialise(string kind, string name)
    {
        var (declared, path) = (Model.GetProperty(kind).GetProperty(name), _folder.PathOf($"{kind}-{name}"));
        if (declared.TryGetProperty("content", out var content) && !File.Exists(path))
        {
            File.WriteAllText(path, content.GetString());
        }

        return declared.TryGetProperty("file", out var file) ? file.GetString()! : kind == "volumes" ? Directory.CreateDirectory(path).FullName : path;
    }

    private string WriteCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new("CN=Test centre", key, HashAlgorithmName.SHA256);
        SubjectAlternativeNameBuilder names = new();
        names.AddIpAddress(IPAddress.Parse(Url.Host));
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Authority = certificate.ExportCertificatePem();
        File.WriteAllText(_folder.PathOf("tls.pem"), $"{Authority}\n{key.ExportPkcs8PrivateKeyPem()}\n");
        return _folder.PathOf("tls.pem");
    }

    [GeneratedRegex(@"(?<=\A|Host=|//)[a-z0-9]+(?=;|:\d+[,/])")]
    private static partial Regex HostName();

    [GeneratedRegex(@"\b(0\.0\.0\.0|127\.0\.0\.1)\b")]
    private static partial Regex OwnAddress();
}
