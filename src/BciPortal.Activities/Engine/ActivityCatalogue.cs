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
        ActivityKinds.Calibration or ActivityKinds.Online or ActivityKinds.MazeCalibration => new CuedTrials(StoredJson.Read<TrialSettings>(settings), stream.SampleRateHz, seed),
        ActivityKinds.Uncued => new UncuedPractice(StoredJson.Read<UncuedSettings>(settings), stream.SampleRateHz, seed),
        ActivityKinds.Twitch => new TwitchCalibration(stream),
        ActivityKinds.Maze => new MazeRun(StoredJson.Read<MazeSettings>(settings), stream.SampleRateHz, seed),
        ActivityKinds.Hand => new HandGrasp(StoredJson.Read<HandSettings>(settings), stream.SampleRateHz),
        ActivityKinds.Lights or ActivityKinds.LightsCalibration => new FiveLights(StoredJson.Read<LightsSettings>(settings), training: kind != ActivityKinds.Lights, stream, seed),
        ActivityKinds.Rhythm or ActivityKinds.RhythmCalibration => new RhythmGame(StoredJson.Read<RhythmSettings>(settings), live: kind == ActivityKinds.Rhythm, stream, seed),
        _ when ActivityKinds.Applications.Contains(kind) =>
            new ApplicationRun(kind, StoredJson.Read<ApplicationSettings>(settings), stream, start is { } notebook ? StoredJson.Read<Notebook>(notebook) : null),
        _ => throw new RefusedInputException($"This version has no activity '{kind}'."),
    };
}
