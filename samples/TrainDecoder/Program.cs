using BciPortal.Decoding;
using BciPortal.Formats;

// Trains on all files but the last, and scores on the last, which training never saw.
var runs = args.Select(RecordingFile.Load).ToArray();
var options = new TrainingOptions
{
    Classes = new Dictionary<string, string> { ["left"] = "T1", ["right"] = "T2" },
    UseStarter = false, // The built-in starter has seen people of the PhysioNet set.
};
var decoder = Trainer.Train(runs[..^1], options);
File.WriteAllText("decoder.json", decoder.ToJson());

var score = Evaluation.Of(decoder, [runs[^1]]);
Console.WriteLine($"{score.Accuracy:P0} of {score.Trials} trials; guessing reaches {score.ChanceLevel:P0}.");

// An amplifier's samples would be pushed like this, a block at a time.
var live = new LiveDecoder(decoder, runs[^1].Channels, runs[^1].SampleRateHz);
var step = live.Push(runs[^1].Samples.Span).Last(step => step.Usable);
Console.WriteLine($"At {step.Time:F1} s, {decoder.Classes[0]} has probability {step.Probabilities[0]:F2}.");
