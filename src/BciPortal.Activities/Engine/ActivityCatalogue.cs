using System.Text.Json;
using BciPortal.Signals;

namespace BciPortal.Activities;

/// <summary>Builds an activity from what a run folder holds, so that a live run and its replay get the same one.</summary>
internal static class ActivityCatalogue
{
    /// <param name="start">What the activity carried over from its last run, if anything.</param>
    /// <exception cref="RefusedInputException">This version does not know the kind.</exception>
    public static IActivity Create(string kind, JsonElement settings, JsonElement? start, StreamShape stream, int seed) => kind switch
    {
        ActivityKinds.Calibration or ActivityKinds.Online => new CuedTrials(StoredJson.Read<TrialSettings>(settings), stream.SampleRateHz, seed),
        ActivityKinds.Uncued => new UncuedPractice(StoredJson.Read<UncuedSettings>(settings), stream.SampleRateHz, seed),
        ActivityKinds.Twitch => new TwitchCalibration(stream),
        _ when ActivityKinds.Applications.Contains(kind) =>
            new ApplicationRun(kind, StoredJson.Read<ApplicationSettings>(settings), stream, start is { } notebook ? StoredJson.Read<Notebook>(notebook) : null),
        _ => throw new RefusedInputException($"This version has no activity '{kind}'."),
    };
}
