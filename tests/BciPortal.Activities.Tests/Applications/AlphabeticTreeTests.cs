using CsCheck;

namespace BciPortal.Activities.Tests;

public sealed class AlphabeticTreeTests
{
    [Fact]
    public void ItCostsWhatTheBestOfAllTreesCosts() =>
        Gen.Select(Gen.Int[0, 100].Array[1, 9], Gen.Int[1, 4], Gen.Int[1, 4]).SampleSeeded(
            (weights, left, right) =>
            {
                AlphabeticTree tree = new([.. weights.Select(weight => (double)weight)], left, right);

                var cost = weights.Select((weight, key) => weight * tree.PathTo(key).Sum(side => side == Side.Left ? left : right)).Sum();

                Assert.Equal(AllTrees(weights.Length, left, right).Min(paths => paths.Zip(weights, (path, weight) => path * weight).Sum()), cost);
            },
            iter: 300);

    [Fact]
    public void TheStrongerCommandIsAskedForMoreOften()
    {
        AlphabeticTree tree = new([.. Enumerable.Repeat(1.0, 32)], new CommandSkill("left", 0.7).Cost(), new CommandSkill("right", 0.95).Cost());

        var sides = Enumerable.Range(0, 32).SelectMany(tree.PathTo).ToList();

        Assert.InRange(sides.Count(side => side == Side.Right) / (double)sides.Count, 0.57, 0.8);
    }

    /// <summary>Every tree over a row, as the cost of the path to each key.</summary>
    private static IEnumerable<int[]> AllTrees(int keys, int left, int right) => keys == 1 ? [[0]] :
        from split in Enumerable.Range(1, keys - 1)
        from first in AllTrees(split, left, right)
        from second in AllTrees(keys - split, left, right)
        select (int[])[.. first.Select(cost => cost + left), .. second.Select(cost => cost + right)];
}
