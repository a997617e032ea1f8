namespace BciPortal.Cli.Tests;

public sealed class VerbsTests
{
    [Fact]
    public async Task AnUnknownVerbIsRefusedWithAPointerToTheHelp() =>
        (await Invocation.RunAsync("trian")).AssertRefused("--help");
}
