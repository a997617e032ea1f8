namespace BciPortal.Cli.Tests;

public sealed class FileVerbsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public FileVerbsTests() => File.WriteAllText(Table, "C3,EOG,marker\n1,NaN,\n3,4,left\n5,6,\n7,8,\n");

    private string Table => _folder.PathOf("table.csv");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task InspectGivesEveryFieldOfItsContract()
    {
        var json = (await Invocation.RunAsync("inspect", Table, "--rate", "100", "--json")).Json;

        Assert.Equal(
            """
            {"format":"CSV","start":null,"duration":0.04,"channels":[
            {"label":"C3","name":"C3","kind":"eeg","unit":"","sampleRate":100,"samples":4,"first":[1,3,5],"mean":4,"std":2.23606797749979},
            {"label":"EOG","name":null,"kind":"eog","unit":"","sampleRate":100,"samples":4,"first":[null,4,6],"mean":6,"std":1.632993161855452}],
            "events":[{"onset":0.01,"duration":0,"label":"left"}],
            "warnings":["1 value(s) of \u0027EOG\u0027 are missing or not finite; means and deviations leave them out."]}
            """.ReplaceLineEndings(""),
            System.Text.Json.JsonSerializer.Serialize(json));
    }

    [Theory]
    [InlineData("out.vhdr", "BrainVision")]
    [InlineData("out.EDF", "EDF+")]
    [InlineData("out.bdf", "BDF+")]
    [InlineData("out.csv", "CSV")]
    public async Task ConvertWritesTheFormatThatTheExtensionNames(string name, string format)
    {
        Assert.Equal(0, (await Invocation.RunAsync("convert", Table, _folder.PathOf(name), "--rate", "100")).ExitCode);

        Assert.StartsWith($"{format}, 0.04 s, 2 channel(s), 1 event(s)", (await Invocation.RunAsync("inspect", _folder.PathOf(name))).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("out.fif", ".vhdr")]
    [InlineData("table.csv", "input")]
    [InlineData("nowhere/out.edf", "folder does not exist")]
    public async Task ConvertRefusesAnOutputThatItCannotOrMustNotWrite(string name, string cause)
    {
        (await Invocation.RunAsync("convert", Table, _folder.PathOf(name), "--rate", "100")).AssertRefused(name, cause);

        Assert.Equal([Table], Directory.GetFileSystemEntries(_folder.Path));
    }

    [Fact]
    public async Task ConvertLeavesAnotherMakersEegFileAlone()
    {
        File.WriteAllText(_folder.PathOf("out.eeg"), "original");

        (await Invocation.RunAsync("convert", Table, _folder.PathOf("out.vhdr"), "--rate", "100")).AssertRefused("out.eeg");

        Assert.Equal("original", File.ReadAllText(_folder.PathOf("out.eeg")));
    }

    [Fact]
    public async Task ARateThatIsMissingOrImpossibleIsRefused()
    {
        (await Invocation.RunAsync("inspect", Table)).AssertRefused("table.csv", "--rate");
        (await Invocation.RunAsync("inspect", Table, "--rate", "0")).AssertRefused("--rate", "'0'");
    }

    [Fact]
    public async Task AFolderThatHoldsNoRunIsRefused() => (await Invocation.RunAsync("inspect", _folder.Path)).AssertRefused(_folder.Path, "run.json");
}
