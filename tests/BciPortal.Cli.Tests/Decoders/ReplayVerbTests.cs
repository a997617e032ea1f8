namespace BciPortal.Cli.Tests;

public sealed class ReplayVerbTests
{
    [Fact]
    public async Task AHeldOutRunGivesCommandsHitsAndFalseCommandsAndAnotherCapIsRefused()
    {
        using TempFolder folder = new();
        var decoder = folder.PathOf("decoder.json");
        await Invocation.RunAsync(
            "train", SharedData.Imagery(7, 4), SharedData.Imagery(7, 8), "--class", "left=T1", "--class", "right=T2", "--recipe", "classic", "--out", decoder);

        var result = (await Invocation.RunAsync("replay", decoder, SharedData.Imagery(7, 12), "--json")).Json;

        int Count(string name) => result.GetProperty(name).GetInt32();
        var falseCommands = result.GetProperty("falseCommandsPerMinute").GetDouble() * result.GetProperty("restSeconds").GetDouble() / 60;
        Assert.Equal((125 * 16, 15), (Count("steps"), Count("trials")));
        Assert.InRange(Count("hits"), 8, 15);
        Assert.Equal(result.GetProperty("commands").GetArrayLength(), Count("hits") + Count("misses") + falseCommands, 1e-6);
        Assert.InRange(result.GetProperty("stepMicroseconds").GetProperty("median").GetDouble(), 0, result.GetProperty("stepMicroseconds").GetProperty("p99").GetDouble());
        (await Invocation.RunAsync("replay", decoder, SharedData.PathOf("openbci/s011-imagery-1.edf"))).AssertRefused("s011-imagery-1.edf", "C3");
        (await Invocation.RunAsync("replay", decoder, SharedData.Imagery(7, 12), "--rule", "guess")).AssertRefused("guess", "accumulate");
    }
}
