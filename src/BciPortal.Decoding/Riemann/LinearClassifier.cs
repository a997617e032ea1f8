using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>Each class's score is its weights times the features, plus its intercept.</summary>
internal sealed record LinearClassifier(IReadOnlyList<float[]> Weights, float[] Intercepts) : Classifier
{
    public override Scorer Open() => Score;

    public void Score(ReadOnlySpan<float> features, Span<float> scores)
    {
        for (var which = 0; which < scores.Length; which++)
        {
            scores[which] = Vectorised.Dot(Weights[which], features) + Intercepts[which];
        }
    }

    public override void Validate(FeatureSettings features, int channels, int classes) => Validate(features.Length(channels), classes);

    public void Validate(int length, int classes)
    {
        Demand.Rows(Weights, classes, length, "weights");
        Demand.Numbers(Intercepts, classes, "intercepts");
    }
}
