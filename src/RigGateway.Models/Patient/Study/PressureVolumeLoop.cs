namespace RigGateway.Models.Patient.Study;

/// <summary>
/// One beat of the left ventricle, from onset to onset, with its indices in mmHg, mL and seconds. Those that rest on
/// an ejection are NaN for a beat that has none.
/// </summary>
internal sealed class PressureVolumeLoop
{
    private const double JoulesPerMmHgMl = 1.333e-4;

    private readonly LoopSample[] _samples;
    private readonly LoopSample[] _ejection;
    private readonly double _period;
    private readonly double _step;
    private readonly double _unstressedVolume;

    internal PressureVolumeLoop(LoopSample[] samples, double period, double step, double unstressedVolume)
    {
        (_samples, _period, _step, _unstressedVolume) = (samples, period, step, unstressedVolume);
        _ejection = [.. samples.Where(sample => sample.Outflow > 0)];
    }

    /// <summary>The loop itself, uniformly spaced in time.</summary>
    public IEnumerable<(double Volume, double Pressure)> Points =>
        _samples.Select(sample => (sample.Volume, sample.Pressure));

    public bool HasEjection => _ejection.Length > 0;

    public double Bpm => 60 / _period;

    /// <summary>EDV: the largest volume before ejection.</summary>
    public double EndDiastolicVolume =>
        _samples.TakeWhile(sample => sample.Outflow <= 0).DefaultIfEmpty(_samples[0]).Max(sample => sample.Volume);

    /// <summary>ESV: the smallest volume.</summary>
    public double EndSystolicVolume => _samples.Min(sample => sample.Volume);

    /// <summary>SV.</summary>
    public double StrokeVolume => HasEjection ? EndDiastolicVolume - EndSystolicVolume : double.NaN;

    /// <summary>EF, as a fraction.</summary>
    public double EjectionFraction => StrokeVolume / EndDiastolicVolume;

    /// <summary>CO.</summary>
    public double CardiacOutputLPerMin => StrokeVolume * Bpm / 1000;

    /// <summary>Pes: at the last instant of ejection.</summary>
    public double EndSystolicPressure => HasEjection ? _ejection[^1].Pressure : double.NaN;

    /// <summary>EDP: at the onset.</summary>
    public double EndDiastolicPressure => _samples[0].Pressure;

    /// <summary>In the aorta at the onset.</summary>
    public double AorticEndDiastolicPressure => _samples[0].AorticPressure;

    /// <summary>The highest in the aorta.</summary>
    public double SystolicPressure => _samples.Max(sample => sample.AorticPressure);

    /// <summary>The lowest in the aorta.</summary>
    public double DiastolicPressure => _samples.Min(sample => sample.AorticPressure);

    /// <summary>In the aorta, over the whole beat.</summary>
    public double MeanPressure => _samples.Average(sample => sample.AorticPressure);

    /// <summary>PP.</summary>
    public double PulsePressure => SystolicPressure - DiastolicPressure;

    /// <summary>dP/dt max.</summary>
    public double MaxPressureRise => GetMaxSlope(sample => sample.Pressure);

    /// <summary>dE/dt max, where E is the isometric pressure over the volume.</summary>
    public double MaxElastanceRise => GetMaxSlope(sample => sample.IsometricPressure / sample.Volume);

    /// <summary>SW: the stroke volume times the mean pressure during ejection.</summary>
    public double StrokeWork => HasEjection ? StrokeVolume * _ejection.Average(sample => sample.Pressure) : double.NaN;

    /// <summary>LV work: the area inside the loop.</summary>
    public double LoopArea => _samples
        .Zip([.. _samples[1..], _samples[0]], (a, b) => (a.Volume - b.Volume) * (a.Pressure + b.Pressure) / 2).Sum();

    /// <summary>LV power: the loop's area in each period.</summary>
    public double VentricularPowerW => LoopArea * JoulesPerMmHgMl / _period;

    /// <summary>The mean of the aortic pressure times the flow through the valve.</summary>
    public double CardiacPowerW =>
        HasEjection ? JoulesPerMmHgMl * _samples.Average(sample => sample.AorticPressure * sample.Outflow) : double.NaN;

    /// <summary>PE: the triangle under the end-systolic line, to the left of the loop.</summary>
    public double PotentialEnergy => EndSystolicPressure * (EndSystolicVolume - _unstressedVolume) / 2;

    /// <summary>PVA.</summary>
    public double PressureVolumeArea => StrokeWork + PotentialEnergy;

    /// <summary>ME: the share of the pressure-volume area that is stroke work, as a fraction.</summary>
    public double Efficiency => StrokeWork / PressureVolumeArea;

    /// <summary>SW/PE.</summary>
    public double WorkToPotentialEnergy => StrokeWork / PotentialEnergy;

    /// <summary>Ea.</summary>
    public double ArterialElastance => EndSystolicPressure / StrokeVolume;

    /// <summary>Ees from this beat alone: the slope from the unstressed volume to the end of systole.</summary>
    public double EndSystolicElastance => EndSystolicPressure / (EndSystolicVolume - _unstressedVolume);

    /// <summary>Ea/Ees.</summary>
    public double Coupling => ArterialElastance / EndSystolicElastance;

    private double GetMaxSlope(Func<LoopSample, double> quantity) =>
        _samples.Zip(_samples.Skip(1), (earlier, later) => quantity(later) - quantity(earlier)).Max() / _step;
}

internal readonly record struct LoopSample(
    double Volume, double Pressure, double IsometricPressure, double AorticPressure, double Outflow)
{
    public static LoopSample FromObservation(in Observation now) => new(
        now.Blood.LeftHeart.Ventricle,
        now.Flow.LeftHeart.VentricularPressure,
        now.Flow.LeftHeart.IsometricPressure,
        now.Flow.Systemic.AorticPressure,
        now.Flow.LeftHeart.Outflow);
}
