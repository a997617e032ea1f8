using System.Text.RegularExpressions;
using BciPortal.Ui;

namespace BciPortal.Cli.Tests;

public sealed partial class CaregiversGuideTests
{
    [Fact]
    public void EveryButtonThatTheGuideNamesIsOnAScreen()
    {
        var guide = File.ReadAllText(Path.Combine(Repository.Root, "docs", "caregivers.md"));
        var named = Bold().Matches(guide).Select(found => string.Join(' ', found.Groups[1].Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))).ToList();

        Assert.True(named.Count > 10);
        Assert.Equal(["This is not an emergency call system"], named.Except(Words.Catalogue.Values.Select(texts => texts["en"])));
    }

    [GeneratedRegex(@"\*\*([^*]+)\*\*")]
    private static partial Regex Bold();
}
