using BciPortal.Activities;
using BciPortal.Formats;

namespace BciPortal.Agent;

/// <summary>How one participant works the applications, as set on the laptop.</summary>
internal sealed record HomeAccess
{
    private const string Name = "access";

    public AccessSettings Access { get; init; } = new();

    public int ComputerMinutes { get; init; } = 5;

    /// <summary>How long the signal and the log of a private run are kept; null is for ever.</summary>
    public int? KeepPrivateDays { get; init; } = 30;

    public static HomeAccess Of(Shelf shelf) => shelf.ReadPrivate<HomeAccess>(Name) ?? new();

    public void SaveTo(Shelf shelf) => shelf.WritePrivate(Name, this);

    /// <summary>Takes over what a calibration of a muscle found, if the run was one and succeeded.</summary>
    public static void AdoptTwitch(Shelf shelf, RunHeader header, RunSummary run)
    {
        if (run.Results.TryGetValue(ResultNames.TwitchThreshold, out var threshold))
        {
            var (known, channel) = (Of(shelf), header.Eeg.Channels[(int)run.Result(ResultNames.TwitchChannel)]);
            var role = known.Access.Switch == SwitchRole.None ? SwitchRole.Undo : known.Access.Switch;
            (known with { Access = known.Access with { Twitch = new(channel.Key, threshold), Switch = role } }).SaveTo(shelf);
        }
    }

    public static void ForgetOldRuns(Shelf shelf, DateTimeOffset now)
    {
        if (Of(shelf).KeepPrivateDays is { } days)
        {
            ForgetRuns(shelf, now.AddDays(-days));
        }
    }

    /// <summary>Deletes all that could tell what was written in the private runs up to a time. Their headers and counts stay.</summary>
    public static void ForgetRuns(Shelf shelf, DateTimeOffset until)
    {
        var old = shelf.Runs.OnDisk.Where(run => ActivityKinds.IsPrivate(run.Summary.Activity) && run.Summary.StartedAt <= until);
        foreach (var folder in old.Select(run => run.Folder).Where(Directory.Exists))
        {
            foreach (var file in Directory.GetFiles(folder!).Where(file => Path.GetFileName(file) != RunLayout.Header))
            {
                File.Delete(file);
            }
        }
    }
}
