using System.Collections.Concurrent;
using BciPortal.Activities;
using BciPortal.Agent;
using BciPortal.Decoding;
using BciPortal.Signals;
using BciPortal.Sources;

namespace BciPortal.Cli;

/// <summary>The four paradigms' published scores. A skilled participant trains a decoder on one day, and is scored on the next.</summary>
internal static class ParadigmSimulations
{
    /// <summary>Seeds take turns among this many people, so that a study trains few decoders.</summary>
    private const int People = 5;
    private const int HandTrials = 25;

    private static readonly ConcurrentDictionary<(string Activity, int Person), Lazy<Decoder>> Decoders = new();

    /// <summary>The accuracy of the last leg, in a scored run. A leg with no command scores 0.</summary>
    public static SimulatedResult Maze(int seed, double accuracy)
    {
        var player = Player(ActivityKinds.Maze, seed, accuracy);
        var legs = player.Play(ActivityKinds.Maze, new MazeSettings(), player.Decoder!.RuleOf(RuleSettings.Dwell)).Maze!.Legs;
        return Result(player, legs[^1].Accuracy, new()
        {
            ["targets"] = legs.Count(leg => leg.Reached),
            ["commands"] = legs[^1].Commands,
            ["fewestCommands"] = legs[^1].Fewest,
            ["commandsPerMinute"] = legs[^1].CommandsPerMinute,
            ["adaptations"] = legs.Sum(leg => leg.Adaptations),
        });
    }

    /// <summary>The outputs that match the phase. The network is static, as it would otherwise learn the lapses.</summary>
    public static SimulatedResult Hand(int seed, double accuracy)
    {
        var player = Player(ActivityKinds.Hand, seed, accuracy);
        var score = player.Play(ActivityKinds.Hand, new HandSettings { Trials = HandTrials, Adaptive = false, Adapt = false }).Hand!;
        return Result(player, score.Accuracy, new() { ["trials"] = score.Trials, ["grasps"] = score.Grasps });
    }

    public static SimulatedResult Lights(int seed, double accuracy)
    {
        var player = Player(ActivityKinds.Lights, seed, accuracy);
        var score = player.Play(ActivityKinds.Lights, new LightsSettings(), player.Decoder!.RuleOf(RuleSettings.Markov)).Lights!;
        return Result(player, score.Accuracy, new() { ["trials"] = score.Trials, ["lost"] = score.Lost, ["timeouts"] = score.Timeouts });
    }

    /// <summary>Left, right and rest, balanced, in a live song.</summary>
    public static SimulatedResult Rhythm(int seed, double accuracy)
    {
        var player = Player(ActivityKinds.Rhythm, seed, accuracy);
        var score = player.Play(ActivityKinds.Rhythm, new RhythmSettings()).Rhythm!;
        return Result(player, score.Accuracy, new() { ["notes"] = score.Notes, ["hits"] = score.Hits, ["falseCommandsPerMinute"] = score.FalseCommandsPerMinute ?? 0 });
    }

    private static SimulatedResult Result(SimulatedPlayer player, double? score, Dictionary<string, double> measures) =>
        new(score ?? 0, new Dictionary<string, double>(measures) { ["commandAccuracy"] = (double)player.Lapses!.Commands.Right / Math.Max(1, player.Lapses.Commands.Given) });

    private static SimulatedPlayer Player(string activity, int seed, double accuracy)
    {
        var number = 1 + (int)((uint)seed % People);
        var person = new SimulatorSettings { Seed = number, SampleRateHz = 128, Skill = 1 }.Wearing(activity);
        return new(person with { Day = 1, Take = seed })
        {
            Lapses = new(accuracy, seed),
            Decoder = Decoders.GetOrAdd((activity, number), _ => new(() => Train(activity, new(person)))).Value,
        };
    }

    private static Decoder Train(string activity, SimulatedPlayer player)
    {
        if (activity != ActivityKinds.Hand)
        {
            return player.Calibrate(new() { Activity = activity, CalibrationRuns = activity == ActivityKinds.Maze ? 2 : null });
        }

        player.Decoder = BlankDecoder.For(player.Channels, [Intent.Right, Intent.Rest]);
        player.Play(activity, new HandSettings { Trials = HandTrials });
        return player.Decoder;
    }
}
