using BciPortal.Decoding;

namespace BciPortal.Cli.Tests;

public sealed class RecipeSettingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder.PathOf("decoder.json");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task SettingsReachTheDecoderAndTheAlternativesAreCompared()
    {
        var trained = (await TrainAsync("--recipe", "apnn", "--set", "bands=8-12,16-24", "--set", "tune=false", "--set", "network.most-kernels=50", "--compare", "--json")).Json;

        var document = DecoderFile.Load(Out).Document;
        Assert.Equal([new(8, 12), new(16, 24)], ((BandPowerSettings)document.Features).Bands);
        Assert.Equal(new() { MostKernels = 50 }, ((ApnnClassifier)document.Classifier).Settings);
        Assert.Equal(["apnn", "lda", "qda", "mixture", "apnn-published"], trained.GetProperty("comparison").EnumerateArray().Select(row => row.GetProperty("name").GetString()));
        (await Invocation.RunAsync("replay", Out, SharedData.PathOf("graz-feedback/sample.gdf"), "--rule", "markov")).AssertRefused("markov", "class rest");
    }

    [Theory]
    [InlineData("readiness", "colour=red", "scheme, onsets")]
    [InlineData("readiness", "scheme=best", "one-vs-rest")]
    [InlineData("readiness", "folds=1", "folds")]
    [InlineData("readiness", "folds=2.5", "such as 10")]
    [InlineData("readiness", "rest-prior=NaN", "rest-prior")]
    [InlineData("readiness", "onsets=emg", "no EMG")]
    [InlineData("bandpower", "mu-bands=60-70", "mu-bands")]
    [InlineData("bandpower", "mu-bands=", "mu-bands")]
    [InlineData("spikes", "folds=5", "no spike trains")]
    [InlineData("classic", "folds=5", "no settings")]
    public async Task ASettingThatCannotBeUsedIsRefusedByName(string recipe, string setting, string cause) => (await TrainAsync("--recipe", recipe, "--set", setting)).AssertRefused(cause);

    [Fact]
    public async Task AListOfSpikesIsInspectedAndRefusedByTheOtherRecipes()
    {
        var list = SharedData.PathOf("reach-spikes/seven-directions-test.csv");

        var inspected = (await Invocation.RunAsync("inspect", list, "--json")).Json;

        Assert.Equal((61, 70, "spikes"), (inspected.GetProperty("channels").GetArrayLength(), inspected.GetProperty("events").GetArrayLength(), inspected.GetProperty("channels")[0].GetProperty("kind").GetString()));
        (await Invocation.RunAsync("train", list, "--recipe", "csp", "--out", Out)).AssertRefused("seven-directions-test.csv", "spike trains");
    }

    private Task<Invocation> TrainAsync(params string[] options) => Invocation.RunAsync(["train", SharedData.PathOf("graz-feedback/sample.gdf"), .. options, "--out", Out]);
}
