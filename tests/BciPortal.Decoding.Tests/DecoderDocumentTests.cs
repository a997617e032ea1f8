using System.Text.Json;
using System.Text.Json.Nodes;
using BciPortal.Signals;
using CsCheck;
using static BciPortal.Decoding.Tests.Examples;

namespace BciPortal.Decoding.Tests;

public sealed class DecoderDocumentTests
{
    private static readonly string?[] Absurdities = [null, "null", "-1", "0", "1e300", "2147483647", "\"x\"", "\"\"", "[]", "[null]", "{}", "true"];

    [Theory]
    [MemberData(nameof(Recipes), MemberType = typeof(Examples))]
    public void AStoredDecoderKeepsItsIdAndItsOutputsWhateverTheWhiteSpace(string recipe)
    {
        var (decoder, recording) = (Trained(recipe), Simulated(3, trialsPerClass: 1));

        var read = Decoder.FromJson(JsonNode.Parse(decoder.ToJson())!.ToJsonString(new() { WriteIndented = true }), "stored");

        Assert.Equal(decoder.Id, read.Id);
        Assert.Equal(SignalChain.Decode(decoder, recording).Probabilities, SignalChain.Decode(read, recording).Probabilities);
        Assert.NotEqual(decoder.Id, decoder.WithRule(decoder.Rule.Adjusted(Intent.Left, 1)).Id);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("0       X X X X", "not complete JSON")]
    [InlineData("[1]", "no format version")]
    [InlineData("{\"formatVersion\":1}", "missing")]
    [InlineData("{\"formatVersion\":2}", "update")]
    public void WhatIsNoDecoderIsRefusedByName(string json, string cause)
    {
        var refusal = Assert.Throws<RefusedInputException>(() => Decoder.FromJson(json, "pushed.json"));

        Assert.StartsWith("pushed.json", refusal.Message, StringComparison.Ordinal);
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("classic")]
    [InlineData("csp")]
    [InlineData("auto")]
    [InlineData("starter")]
    [InlineData("bandpower")]
    [InlineData("apnn")]
    [InlineData("spikes")]
    [InlineData("readiness")]
    public void AnyOneAbsurdValueIsEitherRefusedOrHarmless(string recipe)
    {
        string[] channels = ["C3", "Cz", "C4"];
        var later = recipe is "bandpower" or "apnn" or "spikes" or "readiness";
        Recording Run(int take) => later
            ? Invented.For(recipe, Hands, take, trialsPerClass: 3).Plus("VEOG", Math.Sin).Only(recipe == "spikes" ? ["1", "2"] : ["C3", "C4", "VEOG"])
            : Simulated(take, 100, trialsPerClass: 3, person: new() { Seed = take, Channels = channels }) with { Person = $"P{take}" };
        var decoder = recipe == "starter" ? Trainer.TrainStarter([Run(1), Run(2)], new(), null, Cancellation)
            : Train([Run(1)], later ? Invented.Options(recipe, Hands, rest: true) : new() { Recipe = recipe });
        var (recording, refused) = (Run(1).CutAt(7), 0);
        var places = Places(JsonNode.Parse(decoder.ToJson())!).Count();

        Seeded.Check(Gen.Select(Gen.Int[0, places - 1], Gen.Int[0, Absurdities.Length - 1].Select(index => Absurdities[index])), 400, drawn =>
        {
            var root = JsonNode.Parse(decoder.ToJson())!;
            Replace(Places(root).ElementAt(drawn.Item1), drawn.Item2);
            try
            {
                var read = Decoder.FromJson(root.ToJsonString(), "pushed");
                var steps = SignalChain.Decode(read.FairTo(recording), recording, adapt: drawn.Item1 % 2 == 0);
                Assert.All(steps.Probabilities, probability => Assert.InRange(probability, 0, 1));
                Assert.All(read.Document.Rules, rule => CommandReplay.SelfPaced(rule.Adjusted(Intent.Left, 1), steps));
                Evaluation.Of(read, [recording]);
            }
            catch (RefusedInputException)
            {
                refused++;
            }
        });

        Assert.InRange(refused, 200, 399);
    }

    [Fact]
    public void AMissingChannelOrTooSlowARateIsAReason()
    {
        var channels = Simulated(1, trialsPerClass: 1).Channels;

        Assert.Null(Trained("classic").CannotRunOn([.. channels.Reverse()], 2048));
        Assert.Equal("Fz", Trained("classic").CannotRunOn([.. channels.Skip(1)], 512)!.Arguments[0]);
        Assert.Equal("decoder-rate", Trained("classic").CannotRunOn(channels, 64)!.Code);
    }

    /// <summary>Every field, and the first item of every list.</summary>
    private static IEnumerable<JsonNode> Places(JsonNode node) =>
        (node.GetValueKind() switch { JsonValueKind.Object => node.AsObject().Select(field => field.Value!), JsonValueKind.Array => node.AsArray().Take(1).Select(item => item!), _ => [] })
            .SelectMany(child => Places(child).Prepend(child));

    private static void Replace(JsonNode place, string? json)
    {
        _ = (place.Parent, json) switch
        {
            (JsonObject parent, null) => parent.Remove(place.GetPropertyName()),
            (JsonArray parent, null) => parent.Remove(place),
            (JsonObject parent, _) => (parent[place.GetPropertyName()] = JsonNode.Parse(json)) is null,
            (var parent, _) => (parent![place.GetElementIndex()] = JsonNode.Parse(json!)) is null,
        };
    }
}
