using System.Globalization;
using BciPortal.Formats;
using static BciPortal.Signals.Tests.FaultInjection;

namespace BciPortal.Signals.Tests;

/// <summary>The detectors on real recordings, untouched and with injected faults. Each study prints its table.</summary>
public sealed class QualityStudy(ITestOutputHelper output)
{
    private static readonly int[] Subjects = [.. Enumerable.Range(1, 16)];

    [Fact]
    public void EachKindOfFaultIsNamedInARealRecording()
    {
        var recording = Home(RecordingFile.Load(SharedData.Imagery(2, 4)));
        Assert.All(RecordingQuality.Of(recording).Sensors, sensor => Assert.Equal(SensorVerdict.Good, sensor.Verdict));
        Assert.All(Kinds, (kind, column) =>
        {
            var sensors = RecordingQuality.Of(Inject(recording, column, kind.Kind, kind.Sizes[0], new(column))).Sensors;
            Assert.Equal(kind.Fault, sensors[column].Faults[0]);
            Assert.Equal(kind.Fault == SensorFault.Bridged ? 2 : 1, sensors.Count(sensor => sensor.Verdict != SensorVerdict.Good));
        });
    }

    [Theory]
    [Long("quality")]
    [InlineData(16)]
    [InlineData(64)]
    public void InjectedFaultsAreNamed(int channels)
    {
        var recordings = Subjects.Select(subject => RecordingFile.Load(SharedData.Imagery(subject, 12))).Select(run => channels == 16 ? Home(run) : run).ToArray();
        List<double> required = [];
        Random random = new(channels);
        foreach (var (kind, fault, sizes) in Kinds)
        {
            var results = sizes.Select(size =>
            {
                var found = recordings.SelectMany(recording => Enumerable.Range(0, channels == 16 ? 3 : 1).SelectMany(_ =>
                {
                    int[] columns = [.. Enumerable.Range(0, channels).OrderBy(_ => random.Next()).Take(channels == 16 ? 1 : 3)];
                    var sensors = RecordingQuality.Of(columns.Aggregate(recording, (damaged, column) => Inject(damaged, column, kind, size, random))).Sensors;
                    return columns.Select(column => sensors[column]);
                })).ToArray();
                return (Size: size, Named: Share(found, sensor => sensor.Verdict != SensorVerdict.Good), Right: Share(found, sensor => sensor.Faults.Contains(fault)));
            }).ToArray();
            Print($"{channels} channels, {kind}: {string.Join("; ", results.Select(result => Text($"{result.Size} named {result.Named:P0}, as {fault} {result.Right:P0}")))}");
            required.Add(results[0].Named);
        }

        Print($"{channels} channels, all kinds at their first size: {required.Average():P1} named");
        Assert.InRange(required.Average(), 0.95, 1);
    }

    [Theory]
    [Long("quality")]
    [InlineData(16, 0.02, 0.10)]
    [InlineData(64, 0.02, 0.20)]
    public void UntouchedChannelsAreSeldomNamed(int channels, double mostBad, double mostPoor)
    {
        RecordingQuality[] reports = [.. Files("eegmmidb").Select(run => RecordingQuality.Of(channels == 16 ? Home(run) : run))];
        SensorState[] sensors = [.. reports.SelectMany(report => report.Sensors)];
        var (bad, poor) = (Share(sensors, sensor => sensor.Verdict == SensorVerdict.Bad), Share(sensors, sensor => sensor.Verdict == SensorVerdict.Poor));

        Print($"{sensors.Length} channels: {bad:P2} bad, {poor:P2} poor; {string.Join(", ", sensors.Where(sensor => sensor.Faults.Count > 0).CountBy(sensor => sensor.Faults[0]))}");
        Print($"{reports.Length} files; warnings: {string.Join(", ", reports.SelectMany(report => report.Warnings).CountBy(warning => string.Join(' ', [warning.Code, .. warning.Arguments])))}");
        Print($"mains: {string.Join(", ", reports.CountBy(report => report.MainsHz ?? 0))}");
        Assert.InRange(bad, 0, mostBad);
        Assert.InRange(poor, 0, mostPoor);
        Assert.DoesNotContain(reports, report => report.MainsHz == 50);
    }

    [Theory]
    [Long("quality")]
    [InlineData("eegmmidb", true)]
    [InlineData("eegmmidb", false)]
    [InlineData("two-days", false)]
    [InlineData("same-day", false)]
    [InlineData("graz-imagery", false)]
    [InlineData("graz-feedback", false)]
    [InlineData("openbci", false)]
    [InlineData("finger-taps", false)]
    [InlineData("eog-blinks", false)]
    public void TheGuardLeavesUntouchedRecordingsAlone(string folder, bool homeCap)
    {
        var runs = Files(folder).Select(run => homeCap ? Home(run) : run).Select(run => (Guarded: GuardedRun.Of(run), Report: RecordingQuality.Of(run))).Select(run => (
            Held: run.Guarded.HeldShare,
            Rebuilt: run.Guarded.Steps.Average(step => Share(step.Sensors, sensor => sensor.Rebuilt)),
            Paused: Share(run.Guarded.Steps, step => step.Paused),
            Named: Share(run.Report.Sensors, sensor => sensor.Verdict != SensorVerdict.Good),
            Warned: run.Report.Warnings.Count > 0,
            run.Report.MainsHz)).ToArray();

        Print($"{folder}{(homeCap ? ", home cap" : "")}, {runs.Length} files: steps held {runs.Average(run => run.Held):P1} (worst file {runs.Max(run => run.Held):P1}), channel time rebuilt {runs.Average(run => run.Rebuilt):P2} (in {runs.Count(run => run.Rebuilt > 0)} files), paused {runs.Average(run => run.Paused):P2}, channels named {runs.Average(run => run.Named):P1}, files warned of {runs.Count(run => run.Warned)}, mains {string.Join('/', runs.Select(run => run.MainsHz).Distinct())}");
        Assert.InRange(runs.Average(run => run.Rebuilt), 0, 0.01);
        Assert.InRange(runs.Average(run => run.Paused), 0, 0.001);
        Assert.InRange(runs.Average(run => run.Held), 0, 0.25);
    }

    internal static Recording Home(Recording recording) => Pick(recording, Montage.HomeCap);

    internal static IEnumerable<Recording> Files(string folder) =>
        Directory.GetFiles(SharedData.PathOf(folder)).Order(StringComparer.Ordinal).Select(RecordingFile.Load);

    private static double Share<T>(IEnumerable<T> all, Func<T, bool> counts) => all.Average(one => counts(one) ? 1 : 0);

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private void Print(FormattableString line) => output.WriteLine(Text(line));
}
