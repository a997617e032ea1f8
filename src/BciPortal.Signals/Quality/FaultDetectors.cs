namespace BciPortal.Signals;

/// <summary>
/// What one epoch says about each fault of a sensor. Limits are multiples of the EEG's own size and of the cap's typical
/// sensor, because amplifiers, references and people differ tenfold. Limits in microvolts only keep a very clean
/// recording from being judged too finely, or catch a cap that is bad all over.
/// </summary>
internal static class FaultDetectors
{
    /// <summary>Two inputs of an amplifier differ by more than this through their own noise.</summary>
    public const float IdenticalMicrovolts = 0.3f;

    /// <param name="eeg">The size of the EEG on this cap, in microvolts.</param>
    public static SensorVerdict Vote(SensorFault fault, in SensorMeasures own, in SensorMeasures typical, float eeg) => fault switch
    {
        SensorFault.Missing => Grade(poor: own.MissingShare > 0, bad: own.MissingShare >= 0.25f),
        SensorFault.Railed => Railed(own, eeg),
        SensorFault.Flat => Flat(own, eeg),
        SensorFault.Hum => Grade(
            poor: own.Hum > 200 || (own.Hum > Math.Max(eeg, 12) && own.Hum > 1.5f * typical.Hum + (0.5f * eeg) && own.Hum > 0.6f * own.Roughness),
            bad: own.Hum > Math.Max(5 * eeg, 100) && own.Hum > 4 * typical.Hum && own.Hum > 0.6f * own.Roughness),
        SensorFault.Noise => Grade(
            poor: own.Roughness > 80 || (own.Roughness > Math.Max(eeg, 10) && own.Roughness > 3 * typical.Roughness),
            bad: own.Roughness > 250 || (own.Roughness > Math.Max(3 * eeg, 30) && own.Roughness > 6 * typical.Roughness)),
        SensorFault.Drift => Grade(poor: Math.Abs(own.Wander) > Math.Max(Math.Max(1.5f * eeg, 25), 5 * typical.Wander), bad: false),
        _ => throw new ArgumentOutOfRangeException(nameof(fault), fault, "That fault needs more than one sensor's measures."),
    };

    /// <summary>A jump that stands out from the sensor's own past, and from the rest of the cap at that moment.</summary>
    public static SensorVerdict Pops(in SensorMeasures own, in SensorMeasures typical, float eeg, float usualRoughness)
    {
        var alone = own.Jump > 7 * usualRoughness && own.Jump > 2.5f * typical.Jump && own.Jump > 2.8f * own.Roughness;
        return Grade(poor: alone && own.Jump > Math.Max(2 * eeg, 35), bad: alone && own.Jump > Math.Max(5 * eeg, 80));
    }

    /// <summary>Judged only where the cap's other sensors do resemble each other; bipolar channels need not.</summary>
    public static SensorVerdict Unlike(in SensorMeasures own, in SensorMeasures typical, float eeg) =>
        typical.Likeness < 0.7f ? SensorVerdict.Good : Grade(
            poor: own.Likeness < Math.Min(0.5f, typical.Likeness - 0.35f),
            bad: own.Likeness < 0.3f && typical.Likeness > 0.85f && own.Size > 0.5f * eeg);

    public static SensorVerdict Bridged(in SensorMeasures own, float limit) =>
        Grade(poor: own.Apart < limit, bad: own.Apart < Math.Min(limit, IdenticalMicrovolts));

    /// <summary>An open reference or ground puts one large signal, or strong hum, on every sensor.</summary>
    public static SensorVerdict LostReference(in SensorMeasures typical, int sensors) =>
        Grade(poor: false, bad: typical.Hum > 500 || (sensors > 1 && typical.Size > 30 && typical.Remoteness < 0.15f * typical.Size));

    private static SensorVerdict Railed(in SensorMeasures own, float eeg)
    {
        var stuckFarOut = Math.Abs(own.Level) >= 1000 && Flat(own, eeg) == SensorVerdict.Bad;
        // A coarse converter repeats its few values too, but not over a wide range.
        var wide = own.Range > 15;
        return Grade(poor: wide && own.ClippedShare >= 0.1f, bad: stuckFarOut || (wide && own.ClippedShare >= 0.3f));
    }

    private static SensorVerdict Flat(in SensorMeasures own, float eeg)
    {
        // The range shows a dead sensor at once, while the filters still ring with its last jump.
        var size = Math.Min(own.Size, own.Range / 2);
        return Grade(poor: size < 0.17f * eeg, bad: size < Math.Max(0.07f * eeg, 0.05f));
    }

    private static SensorVerdict Grade(bool poor, bool bad) => bad ? SensorVerdict.Bad : poor ? SensorVerdict.Poor : SensorVerdict.Good;
}
