using MathNet.Numerics.Distributions;

namespace BciPortal.Decoding.Tests;

/// <summary>Our classifiers against scikit-learn's, on three overlapping clouds of different shapes.</summary>
public sealed class ScikitLearnTests
{
    private const int Learnt = 180;

    private static readonly (float[] Features, int Class)[] Points = Clouds();

    // One start of Python serves every test.
    private static readonly Lazy<Task<Dictionary<string, double[][]>>> Theirs = new(() => Peer.PythonAsync<Dictionary<string, double[][]>>(
        "{name: np.reshape(value, (len(new), -1)).tolist() for name, value in found.items()}",
        new object[] { Points.Select(point => point.Features), Points.Select(point => point.Class), Learnt },
        """
        from sklearn import calibration, discriminant_analysis as da, frozen, linear_model, svm
        x, y, new, truth = np.array(data[0][:data[2]]), np.array(data[1][:data[2]]), np.array(data[0][data[2]:]), np.array(data[1][data[2]:])
        machine = svm.SVC(C=3, gamma=0.2, tol=1e-6).fit(x, y == 0)
        found = dict(
            lda=da.LinearDiscriminantAnalysis(solver='lsqr').fit(x, y).predict_proba(new),
            shrunk=da.LinearDiscriminantAnalysis(solver='lsqr', shrinkage=0.2).fit(x, y).predict_proba(new),
            qda=da.QuadraticDiscriminantAnalysis().fit(x, y).predict_proba(new),
            logistic=linear_model.LogisticRegression(C=0.3, tol=1e-10).fit(x, y == 0).decision_function(new),
            svm=machine.decision_function(new),
            platt=calibration.CalibratedClassifierCV(frozen.FrozenEstimator(machine), method='sigmoid').fit(new, truth == 0).predict_proba(new)[:, 1])
        """));

    private static (float[] Features, int Class)[] Training => Points[..Learnt];

    private static float[][][] ByClass => [.. Training.GroupBy(point => point.Class).Select(same => same.Select(point => point.Features).ToArray())];

    [Theory]
    [InlineData("lda", 0)]
    [InlineData("shrunk", 0.2)]
    public Task LdaGivesTheSameProbabilities(string name, double shrinkage) =>
        AgreeAsync(name, Probabilities(LinearDiscriminant.Fit([.. ByClass.Select(vectors => ClassMoments.Of(vectors))], shrinkage)), 1e-4);

    // Depending on its version, scikit-learn divides a scatter by n or by n − 1.
    [Fact]
    public Task QdaGivesTheSameProbabilities() => AgreeAsync("qda", Probabilities(GaussianClassifier.Fit(ByClass, components: 1, shrinkage: 0)), 0.01);

    [Fact]
    public Task LogisticRegressionGivesTheSameLogOdds()
    {
        var fitted = BinaryLogistic.Fit([.. Training.Select(point => (point.Features, point.Class == 0 ? 1.0 : 0, 1.0))], c: 0.3);

        return AgreeAsync("logistic", features => [fitted.Score(features)], 0.01);
    }

    [Fact]
    public Task TheSvmGivesTheSameDecisionValues()
    {
        var decide = Machine();

        return AgreeAsync("svm", features => [decide(features)], 5e-3);
    }

    [Fact]
    public Task PlattScalingGivesTheSameProbabilities()
    {
        var decide = Machine();
        var scale = PlattScale.Fit([.. Points[Learnt..].Select(point => ((double)decide(point.Features), point.Class == 0, 1.0))]);

        return AgreeAsync("platt", features => [(float)scale.Probability(decide(features))], 2e-3);
    }

    [Fact]
    public void AMixtureFindsTheTwoCloudsOfAClassThatOneGaussianBlurs()
    {
        float[][] twoClouds = [.. ByClass[0].Select((point, index) => Vectors.Plus(point, index < 35 ? 20 : -20, [1, 0, 0, 0]))];

        var mixture = GaussianClassifier.Fit([twoClouds], components: 2, shrinkage: 0).Classes[0];

        Assert.Equal([-20, 20], mixture.Select(component => 10 * MathF.Round(component.Mean[0] / 10)).Order());
    }

    [Fact]
    public void AnEmpiricalProbabilityIsTheShareOfPositivesAtOrBelowTheValue()
    {
        var scale = EmpiricalScale.Fit(Enumerable.Range(0, 1000).Select(value => (float)value));

        Assert.Equal([0.25, 0.9, 1], ((double[])[250, 900, 5000]).Select(scale.Probability));
        Assert.InRange(scale.Probability(-1), scale.Probability(-2) + 1e-20, 0.01);
    }

    private static Func<float[], float> Machine()
    {
        float[][] vectors = [.. Training.Select(point => point.Features)];
        var room = new float[vectors[0].Length];
        float[][] kernel = [.. vectors.Select(first => vectors.Select(second => MathF.Exp(-0.2f * SvmClassifier.SquaredDistance(first, second, room))).ToArray())];
        var machine = SupportVectors.Fit(kernel, [.. Enumerable.Range(0, Learnt)], [.. Training.Select(point => point.Class == 0)], c: 3);
        var decide = new SvmClassifier(3, 0.2, vectors, [machine], []).OpenDecisions();
        return features =>
        {
            var decisions = new float[1];
            decide(features, decisions);
            return decisions[0];
        };
    }

    private static Func<float[], float[]> Probabilities(Classifier classifier) => features =>
    {
        var scores = new float[3];
        classifier.Open()(features, scores);
        Readout.ToProbabilities(scores, 1);
        return scores;
    };

    private static async Task AgreeAsync(string name, Func<float[], float[]> ours, double tolerance)
    {
        var theirs = (await Theirs.Value)[name];

        Assert.Equal(Points.Length - Learnt, theirs.Length);
        Assert.All(Points[Learnt..].Zip(theirs).SelectMany(pair => pair.Second.Zip(ours(pair.First.Features))), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }

    private static (float[], int)[] Clouds()
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, Learnt + 90).Select(index =>
        {
            var (which, shared) = (index % 3, Normal.Sample(random, 0, 1));
            return (Enumerable.Range(0, 4).Select(axis => (float)(Normal.Sample(random, axis == which ? 1.5 : 0, 0.6 + (0.3 * which)) + (0.5 * axis * shared))).ToArray(), which);
        })];
    }
}
