using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>
/// The person's own tangent-space weights plus a starter's, shrunk towards what is known of scalp signals. A few dozen
/// trials cannot pick a winner among many, so nothing is picked; the more trials there are, the more the person's own
/// weights outgrow the starter's.
/// </summary>
internal sealed class AutoRecipe(TrainingPlan plan, StarterChoice starter) : CovarianceRecipe(plan, logarithm: true, "trained-auto")
{
    public const string Name = "auto";

    private const double Cost = 1;

    /// <summary>Smoothing and sharpening keep the weights' length, and this is the starter's beside the person's.</summary>
    private const float StarterShare = 1;

    private readonly ScalpPriors _priors = new(plan.Channels);

    public override Classifier Fit(IReadOnlyList<TrainingTrial> trials, IReadOnlyList<string> classes)
    {
        var examples = Examples(trials, classes);
        var mirror = _priors.MirrorOf(classes);
        // Each trial's mirror image counts a little for the mirrored class, as the hands lie on opposite sides of the brain.
        var personal = LogisticRegression.Fit(examples, classes.Count, Cost, InterceptFor(classes));
        float[][] weights = [.. mirror is null ? personal.Weights : personal.Weights.Select((row, which) => Vectors.Plus(Vectors.Scaled(row, 1 - MirrorShare), MirrorShare, _priors.Mirrored(personal.Weights[mirror[which]])))];
        if (starter.For(classes) is { } part)
        {
            foreach (var (name, sign) in part.Classes.Zip([0.5f, -0.5f]))
            {
                var which = classes.ToList().IndexOf(name);
                weights[which] = Vectors.Plus(weights[which], sign * StarterShare, part.Weights);
            }
        }

        return personal with { Weights = _priors.Cleaned(weights, classes) };
    }

    public override DecoderDocument Finish(DecoderDocument document, IReadOnlyList<TrainingTrial> trials) =>
        base.Finish(Saying(document with { Starter = starter.For(document.Classes) }, starter.Explain(document.Classes)), trials);

    private const float MirrorShare = 0.3f;
}
