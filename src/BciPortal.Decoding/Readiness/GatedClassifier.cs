namespace BciPortal.Decoding;

/// <summary>
/// A detector tells movement from rest, and other scores tell which movement. The likeliest movement gets the
/// detector's log odds and rest gets zero, so the largest score is the two decisions taken one after the other.
/// </summary>
/// <param name="Rest">The index of the class rest, whose row of <paramref name="Movements"/> is not used.</param>
internal sealed record GatedClassifier(BinaryLogistic Detector, LinearClassifier Movements, int Rest) : Classifier
{
    public override Scorer Open() => (features, scores) =>
    {
        Movements.Score(features, scores);
        scores[Rest] = float.MinValue;
        var best = float.MinValue;
        foreach (var score in scores)
        {
            best = Math.Max(best, score);
        }

        var moving = Detector.Score(features);
        foreach (ref var score in scores)
        {
            score = score - best + moving;
        }

        scores[Rest] = 0;
    };

    public override void Validate(FeatureSettings features, int channels, int classes)
    {
        Demand.Numbers([.. Detector.Weights, Detector.Intercept], features.Length(channels) + 1, "detector's weights");
        Movements.Validate(features, channels, classes);
        Demand.Within(Rest, 0, classes - 1, "class of rest");
    }
}
