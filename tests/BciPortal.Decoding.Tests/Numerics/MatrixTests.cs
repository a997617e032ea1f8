using BciPortal.Signals;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace BciPortal.Decoding.Tests;

/// <summary>The hand-written kernels against MathNet's eigendecomposition.</summary>
public sealed class MatrixTests
{
    [Fact]
    public void TheLogarithmHoldsForAnySizeRankAndScale() => Seeded.Check(Gen.Select(Gen.Int[1, 40], Gen.Int[1, 60], Gen.Int[-6, 6], Gen.Int), 40, drawn =>
    {
        var (size, rank, exponent, seed) = drawn;
        SquareMatrices shape = new(size);
        var (covariance, logarithm) = (InLanes(Math.Pow(10, exponent) * Covariance(size, rank, seed)), shape.Create());

        new MatrixLogarithm(size, 0.01).Compute(covariance, logarithm);

        Assert.InRange((Apply(FromLanes(covariance, size), Math.Log) - FromLanes(logarithm, size)).L2Norm(), 0, 5e-3);
    });

    [Fact]
    public void TheCentreFollowsTheGeodesicAndItsWhitenerStaysSymmetric() => Seeded.Check(Gen.Select(Gen.Int[1, 30], Gen.Int[0, 1000]), 15, drawn =>
    {
        var (size, seed) = drawn;
        RunningCentre centre = new(size);
        var mean = Matrix<double>.Build.DenseIdentity(size);
        for (var count = 1; count <= 8; count++)
        {
            var (next, root, whitener) = (50 * Covariance(size, 2 * size, seed + count), Apply(mean, Math.Sqrt), BandMatrices.InverseRoot(mean));
            var whitened = InLanes(next);
            centre.Whiten(whitened);
            centre.MoveTowards(InLanes(Apply(FromLanes(whitened, size), Math.Log)), 1.0 / count);
            mean = root * Apply(whitener * next * whitener, value => Math.Pow(value, 1.0 / count)) * root;
        }

        var expected = BandMatrices.InverseRoot(mean);
        Assert.InRange((FromLanes(centre.Whitener, size) - expected).L2Norm() / expected.L2Norm(), 0, 2e-3);
    });

    [Fact]
    public void DiscriminantPowerIsThatOfCanonicalVariateAnalysis() => Seeded.Check(Gen.Select(Gen.Int[2, 4], Gen.Int), 10, drawn =>
    {
        const int Length = 6, Windows = 50;
        var (classes, seed) = drawn;
        Normal normal = new(new Random(seed));
        var mixing = Matrix<double>.Build.Random(Length, Length, normal);
        Matrix<double>[] data = [.. Enumerable.Range(0, classes).Select(_ =>
            (Matrix<double>.Build.Random(Windows, Length, normal) * mixing) + (Matrix<double>.Build.Dense(Windows, 1, 1) * Matrix<double>.Build.Random(1, Length, normal)))];
        Vector<double>[] means = [.. data.Select(rows => rows.ColumnSums() / Windows)];
        var centre = means.Aggregate((sum, mean) => sum + mean) / classes;
        var within = data.Zip(means, (rows, mean) => (rows.TransposeThisAndMultiply(rows) / Windows) - mean.OuterProduct(mean)).Aggregate((sum, one) => sum + one) / classes;
        var between = means.Select(mean => (mean - centre).OuterProduct(mean - centre)).Aggregate((sum, one) => sum + one) / classes;
        var whitener = BandMatrices.InverseRoot(within);
        var (values, vectors) = BandMatrices.Eigen(whitener * between * whitener);
        var covariances = within * whitener * vectors;

        var ours = DiscriminantPower.Ratios([.. data.Select(rows => rows.EnumerateRows().Select(row => row.Select(value => (float)value).ToArray()).ToArray())]);

        Assert.All(ours.Index(), feature => Assert.Equal(
            1, feature.Item / values.Select((value, variate) => value * Math.Pow(covariances[feature.Index, variate], 2) / within[feature.Index, feature.Index]).Sum(), 0.01));
    });

    [Fact]
    public void TheHomeCapsLaplacianFollowsItsGridAndBipolarChannelsGetNone()
    {
        string[] Around(string name) => [.. Laplacian.Neighbours(Montage.HomeCap)[Montage.HomeCap.ToList().IndexOf(name)].Select(index => Montage.HomeCap[index])];

        Assert.Equal(["FCz"], Around("Fz"));
        Assert.Equal(["FC3", "C1", "CP3"], Around("C3"));
        Assert.Equal(["FCz", "C1", "C2", "CPz"], Around("Cz"));
        Assert.All(Laplacian.Neighbours(["FC3-CP3", "Cz", "C4"]), Assert.Empty);
    }

    private static Matrix<double> Covariance(int size, int rank, int seed)
    {
        var samples = Matrix<double>.Build.Random(rank, size, new Normal(new Random(seed)));
        return samples.TransposeThisAndMultiply(samples) / rank;
    }

    private static Matrix<double> Apply(Matrix<double> symmetric, Func<double, double> function)
    {
        var (values, vectors) = BandMatrices.Eigen((symmetric + symmetric.Transpose()) / 2);
        return vectors * Matrix<double>.Build.DiagonalOfDiagonalVector(values.Map(function)) * vectors.Transpose();
    }

    private static float[] InLanes(Matrix<double> matrix) =>
        [.. matrix.EnumerateRows().SelectMany(row => row.Select(value => (float)value).Concat(new float[Lanes.Width(row.Count) - row.Count]))];

    private static Matrix<double> FromLanes(float[] rows, int size) => Matrix<double>.Build.Dense(size, size, (row, column) => rows[(row * Lanes.Width(size)) + column]);
}
