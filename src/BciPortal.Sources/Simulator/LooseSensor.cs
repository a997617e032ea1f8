using BciPortal.Signals;

namespace BciPortal.Sources;

/// <summary>Spoils one simulated sensor, badly enough that it has to be fixed.</summary>
internal sealed class LooseSensor(int index, int partner, SensorFault fault, SimulatorSettings settings, Dice dice)
{
    private const float Rail = 187_500;

    private readonly Rhythm _stray = new(3, 12, 25, settings.SampleRateHz);
    private double _seconds;
    private double _nextPop;
    private double _pop;

    public int Index => index;

    public void Spoil(Span<float> sample)
    {
        _seconds += 1 / settings.SampleRateHz;
        if (fault == SensorFault.Swapped)
        {
            (sample[index], sample[partner]) = (sample[partner], sample[index]);
            return;
        }

        sample[index] = fault switch
        {
            SensorFault.Missing => float.NaN,
            SensorFault.Railed => Rail,
            SensorFault.Flat => 0,
            SensorFault.Bridged => sample[partner] + (0.05f * dice.White()),
            SensorFault.Hum => sample[index] + Wave(settings.MainsHz, 400),
            SensorFault.Pops => sample[index] + Pop(),
            SensorFault.Noise => sample[index] + (90 * (float)Math.Sqrt(settings.SampleRateHz / 160) * dice.White()),
            SensorFault.Drift => sample[index] + Wave(0.23, 600) + Wave(0.37, 300),
            SensorFault.Unlike => _stray.Next(dice.White()),
            SensorFault.Impedance => sample[index] + Wave(settings.MainsHz, 400) + (20 * dice.White()),
            _ => throw new InvalidOperationException($"There is no fault {fault}."),
        };
    }

    private float Wave(double hertz, double microvolts) => (float)(microvolts * Math.Sin(Math.Tau * hertz * _seconds));

    private float Pop()
    {
        if (_seconds >= _nextPop)
        {
            _pop += dice.Between(300, 600) * (dice.White() < 0 ? -1 : 1);
            _nextPop = _seconds + dice.Between(0.5, 1.5);
        }

        _pop *= 1 - (5 / settings.SampleRateHz);
        return (float)_pop;
    }
}
