using MathNet.Numerics.Distributions;

namespace BciPortal.Decoding;

/// <summary>What guessing can score.</summary>
public static class Chance
{
    /// <summary>The accuracy that guessing among equally likely classes exceeds only 5% of the time (binomial).</summary>
    public static double Level(int trials, int classes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(trials);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(classes);
        var correct = trials / classes;
        while (correct < trials && Binomial.CDF(1.0 / classes, trials, correct) < 0.95)
        {
            correct++;
        }

        return trials == 0 ? 1 : (double)correct / trials;
    }
}
