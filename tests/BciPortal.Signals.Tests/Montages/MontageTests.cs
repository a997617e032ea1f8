using System.Numerics;
using CsCheck;

namespace BciPortal.Signals.Tests;

public sealed class MontageTests
{
    [Theory]
    [InlineData("Fc3.", "FC3")]
    [InlineData("Cz..", "Cz")]
    [InlineData("EEG C3-REF", "C3")]
    [InlineData("EEG FP1-LE", "Fp1")]
    [InlineData("EEG-C4", "C4")]
    [InlineData("C3:M2", "C3")]
    [InlineData("C4 (uV)", "C4")]
    [InlineData("T3", "T7")]
    [InlineData("EEG T6-Ref", "P8")]
    [InlineData("fcc3H", "FCC3h")]
    [InlineData("FTT10h", "FTT10h")]
    [InlineData("FC3-CP3", null)]
    [InlineData("EEG Fpz-Cz", null)]
    [InlineData("Channel 1", null)]
    [InlineData("", null)]
    public void LabelsMapToStandardNames(string label, string? name) => Assert.Equal(name, Montage.StandardName(label));

    [Theory]
    [InlineData("EOG1", "uV", ChannelKind.Eog)]
    [InlineData("EEG ROC-REF", "uV", ChannelKind.Eog)]
    [InlineData("EMG Chin", "uV", ChannelKind.Emg)]
    [InlineData("EEG EKG1-REF", "uV", ChannelKind.Ecg)]
    [InlineData("Status", "Boolean", ChannelKind.Trigger)]
    [InlineData("STI 014", "", ChannelKind.Trigger)]
    [InlineData("Accel Channel 0", "uV", ChannelKind.Other)]
    [InlineData("Belt", "mmHg", ChannelKind.Other)]
    [InlineData("EXG Channel 0", "uV", ChannelKind.Eeg)]
    [InlineData("FC3-CP3", "uV", ChannelKind.Eeg)]
    public void LabelsTellTheKind(string label, string unit, ChannelKind kind) => Assert.Equal(kind, Montage.ChannelFor(label, unit).Kind);

    [Fact]
    public void NumberedInputsOfADenseCapAreNoPositions()
    {
        Channel[] channels = [.. "ABC".SelectMany(bank => Enumerable.Range(1, 32).Select(input => Montage.ChannelFor($"{bank}{input}")))];

        Assert.All(Montage.WithoutInputNumbers(channels), channel => Assert.Null(channel.Name));
    }

    [Fact]
    public void EveryNameLiesOnTheSphereOppositeItsMirror() => Assert.All(Montage.Names, name =>
    {
        var position = Montage.Position(name)!.Value;
        Assert.Equal(name, Montage.StandardName(name.ToUpperInvariant()));
        Assert.Equal(1, position.Length(), 1e-5);
        Assert.Equal(position with { X = -position.X }, Montage.Position(Montage.Mirror(name)));
    });

    [Theory]
    [InlineData("Cz", "C3", 45)]
    [InlineData("Cz", "Fz", 45)]
    [InlineData("C3", "T7", 45)]
    [InlineData("Fp1", "Fp2", 36)]
    [InlineData("Cz", "Iz", 112.5)]
    public void PositionsDivideTheArcsAsTheSystemSays(string first, string second, double degrees) =>
        Assert.Equal(degrees, double.RadiansToDegrees(Montage.Angle(Montage.Position(first)!.Value, Montage.Position(second)!.Value)), 0.01);

    [Fact]
    public void TheMapHasTheNoseUpAndTheEarsAtRadiusOne()
    {
        Assert.Equal(Vector2.Zero, Montage.OnMap("Cz"));
        Assert.InRange(Vector2.Distance(new Vector2(-1, 0), Montage.OnMap("T9")), 0, 1e-5);
        Assert.InRange(Vector2.Distance(new Vector2(0, 1), Montage.OnMap("Nz")), 0, 1e-5);
    }

    [Fact]
    public void AnyLabelGivesAChannelWhoseNameHasAPosition() =>
        Gen.String[Gen.Char["EGCFPz1234h-. :("], 0, 8].SampleSeeded(
            label => Montage.ChannelFor(label).Name is not { } name || Montage.Position(name) is not null, iter: 2000);
}
