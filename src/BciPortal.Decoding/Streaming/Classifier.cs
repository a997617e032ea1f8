using System.Text.Json.Serialization;

namespace BciPortal.Decoding;

/// <summary>Writes a score for each class, whose softmax is its probability. It allocates nothing, and serves one thread.</summary>
internal delegate void Scorer(ReadOnlySpan<float> features, Span<float> scores);

/// <summary>The part of a decoder that was learnt from labels.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(PrototypeClassifier), "prototypes")]
[JsonDerivedType(typeof(LinearClassifier), "linear")]
[JsonDerivedType(typeof(CspClassifier), "csp")]
[JsonDerivedType(typeof(ApnnClassifier), "apnn")]
[JsonDerivedType(typeof(GaussianClassifier), "gaussians")]
[JsonDerivedType(typeof(SvmClassifier), "svm")]
[JsonDerivedType(typeof(GatedClassifier), "gated")]
internal abstract record Classifier
{
    public abstract Scorer Open();

    public abstract void Validate(FeatureSettings features, int channels, int classes);
}
