using System.Runtime.CompilerServices;

namespace BciPortal.Signals;

/// <summary>
/// A running Riemannian mean R of covariances, kept as the whitener R^−½ (Zanini et al., 2018). Whitened covariances
/// lie around the identity whatever the day, the cap's fit or the person.
/// </summary>
internal sealed class RunningCentre(int size)
{
    private const int MostPolarSteps = 60;

    private readonly SquareMatrices _matrices = new(size);
    private readonly float[] _moved = new SquareMatrices(size).Create();
    private readonly float[] _product = new SquareMatrices(size).Create();
    private float[] _first = new SquareMatrices(size).Create();
    private float[] _second = new SquareMatrices(size).Create();

    /// <summary>R^−½, which starts as the identity.</summary>
    public float[] Whitener { get; } = new SquareMatrices(size).Create(1);

    /// <summary>Replaces C by R^−½ C R^−½.</summary>
    public void Whiten(Span<float> covariance)
    {
        _matrices.Multiply(covariance, Whitener, _product);
        _matrices.MultiplyTransposed(Whitener, _product, covariance);
    }

    /// <summary>R ← R^½ exp(share · L) R^½: that share of the geodesic to the covariance whose whitened logarithm is L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTowards(ReadOnlySpan<float> logarithm, double share)
    {
        Exponentiate(logarithm, (float)(-share / 2));
        _matrices.Multiply(_first, Whitener, _moved);

        // That whitens too, but with a rotation, and features must keep their channels. Newton–Schulz finds the rotation.
        Vectorised.Scale(_moved, 1 / Vectorised.Length(_moved), _first);
        var converged = false;
        for (var step = 0; step < MostPolarSteps && !converged; step++)
        {
            _matrices.MultiplyTransposed(_first, _first, _product);
            converged = size - _matrices.Trace(_product) < 1e-3;
            Vectorised.Scale(_product, -0.5f, _product);
            _matrices.AddToDiagonal(_product, 1.5f);
            _matrices.Multiply(_first, _product, _second);
            (_first, _second) = (_second, _first);
        }

        // A signal so broken that this fails leaves the centre where it was.
        if (converged)
        {
            _matrices.MultiplyTransposed(_first, _moved, Whitener);
        }
    }

    /// <summary>Leaves exp(factor · matrix) in the first workspace, by scaling, four terms of the series, and squaring.</summary>
    private void Exponentiate(ReadOnlySpan<float> matrix, float factor)
    {
        var squarings = (int)Math.Clamp(Math.Ceiling(Math.Log2(4 * Math.Abs(factor) * Vectorised.Length(matrix))), 0, 30);
        factor = MathF.ScaleB(factor, -squarings);
        Vectorised.Scale(matrix, factor / 4, _first);
        _matrices.AddToDiagonal(_first, 1);
        for (var term = 3; term >= 1; term--)
        {
            _matrices.Multiply(matrix, _first, _product);
            Vectorised.Scale(_product, factor / term, _first);
            _matrices.AddToDiagonal(_first, 1);
        }

        for (; squarings > 0; squarings--)
        {
            _matrices.Multiply(_first, _first, _second);
            (_first, _second) = (_second, _first);
        }
    }
}
