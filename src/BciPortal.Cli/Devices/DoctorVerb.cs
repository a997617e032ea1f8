using System.CommandLine;
using BciPortal.Signals;

namespace BciPortal.Cli;

internal enum CheckResult
{
    Ok,

    /// <summary>A session can be held, but something should be put right.</summary>
    Warning,

    Failed,
}

/// <summary>What one of the doctor's checks found, and what to do about it.</summary>
internal sealed record Finding(string Check, CheckResult Result, string Detail, string? Advice = null);

/// <summary>Checks that a laptop is fit for a session.</summary>
internal static class DoctorVerb
{
    public static Command Create()
    {
        Option<string?> source = new("--source") { Description = "The amplifier to try, as for 'agent'. By default, each one found.", HelpName = "SOURCE" };
        Option<string?> portal = new("--portal-url") { Description = "A portal to reach, and to compare the clock with.", HelpName = "URL" };
        var data = HostOptions.Data("agent", "The agent's folder, whose disk is checked.");
        var verb = Verbs.Create(
            "doctor", "Check this laptop's amplifier, disk, speed, clock and link. Exit 1 means that a check failed.", "doctor --portal-url https://portal.example.org");
        verb.Add(source);
        verb.Add(portal);
        verb.Add(data);
        verb.Add(Report.JsonOption);
        verb.SetAction(async (parsed, cancellation) =>
        {
            var address = parsed.GetValue(portal) is { } url ? PortalAddress(url) : null;
            var disk = LaptopChecks.Disk(parsed.GetRequiredValue(data));
            var amplifiers = await AmplifierChecks.AllAsync(parsed.GetValue(source), cancellation);
            var (link, ahead) = address is null ? default : await LaptopChecks.LinkAsync(address, TimeProvider.System, cancellation);
            Finding?[] all = [.. amplifiers, disk, LaptopChecks.Speed(), LaptopChecks.Clock(TimeProvider.System.GetUtcNow(), ahead), link];
            Finding[] findings = [.. all.OfType<Finding>()];
            var ready = findings.All(finding => finding.Result != CheckResult.Failed);
            new Report(parsed).Result(new { Ready = ready, Checks = findings }, () => findings.SelectMany(Lines));
            return ready ? 0 : 1;
        });
        return verb;
    }

    private static Uri PortalAddress(string url) => Uri.TryCreate(url, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
        ? address
        : throw new RefusedInputException($"--portal-url takes an address that starts with https:// or http://, not '{url}'.");

    private static IEnumerable<string> Lines(Finding finding)
    {
        yield return $"{finding.Result,-7}  {finding.Check,-9}  {finding.Detail}";
        if (finding.Advice is not null)
        {
            yield return $"{"",20}{finding.Advice}";
        }
    }
}
