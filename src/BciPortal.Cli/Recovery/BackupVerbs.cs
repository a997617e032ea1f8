using System.CommandLine;
using BciPortal.Server;
using static System.FormattableString;

namespace BciPortal.Cli;

/// <summary>Both verbs find the database and the blobs as <c>portal</c> does.</summary>
internal static class BackupVerbs
{
    public static IEnumerable<Command> All() => [BackupVerb(), RestoreVerb()];

    private static Command BackupVerb() => Fill(
        Verbs.Create("backup", "Save a portal's database and files in one file. The portal may be running.", "backup --data /var/lib/bciportal portal.zip"),
        "The backup to write.",
        (portal, file, _, progress, cancellation) => new Backup(portal, progress).WriteAsync(file, cancellation),
        (file, report) => [Invariant($"Saved {report.Participants} participants and {report.Runs} runs in {file}. It is not encrypted; keep it as safe as the portal.")]);

    private static Command RestoreVerb()
    {
        Option<string> erasures = new("--erasures-from") { Description = "What is left of the old portal's data folder; those who were erased there stay erased.", HelpName = "DIR" };
        var verb = Verbs.Create("restore", "Fill an empty portal from a backup, on either database.", "restore --data /var/lib/bciportal portal.zip");
        verb.Add(erasures);
        return Fill(
            verb,
            "The backup to read.",
            (portal, file, parsed, progress, cancellation) => new Restore(portal, progress).ReadAsync(file, parsed.GetValue(erasures), cancellation),
            (_, report) =>
            [
                Invariant($"Restored {report.Participants} participants and {report.Runs} runs as of {report.CreatedAt:u}; {report.ErasedAgain} who were erased since are left out."),
                "Laptops send what is missing when they next connect. Repeat each removal, revocation and withdrawal of consent since that time.",
            ]);
    }

    private static Command Fill(
        Command verb,
        string fileDescription,
        Func<PortalStorage, string, ParseResult, IProgress<double>, CancellationToken, Task<BackupReport>> work,
        Func<string, BackupReport, IEnumerable<string>> lines)
    {
        var data = HostOptions.Data("portal", "The portal's data folder.");
        Argument<string> file = new("FILE") { Description = fileDescription };
        verb.Add(data);
        verb.Add(Report.JsonOption);
        verb.Add(file);
        DecoderOptions.SetWork(verb, (parsed, progress, cancellation) => RunAsync(parsed, progress, cancellation).GetAwaiter().GetResult());
        return verb;

        async Task RunAsync(ParseResult parsed, IProgress<double> progress, CancellationToken cancellation)
        {
            await using PortalStorage portal = new(PortalSettings.Read(parsed.GetRequiredValue(data), Environment.GetEnvironmentVariable));
            var (path, report) = (parsed.GetRequiredValue(file), new Report(parsed));
            var done = await work(portal, path, parsed, progress, cancellation);
            foreach (var runId in done.DamagedRuns)
            {
                report.Warn($"A piece of run {runId:N} is missing or damaged; its laptop is asked for it.");
            }

            report.Result(done, () => lines(path, done));
        }
    }
}
