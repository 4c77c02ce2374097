using RigGateway.Models.Patient.Circulation;
using RigGateway.Models.Patient.Control;
using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient;

/// <summary>
/// Lets the virtual patient's baroreflex set the rhythm of a pump from its measured pressure. One thread at a time.
/// </summary>
/// <remarks>
/// The nerves respond to the shape of the pulse as well as to its mean, so their resting output is not known in
/// advance. A second copy of the reflex is therefore fed the same pulse, moved to the set point, and the period changes
/// by the difference between the two. At the set point that is zero for any pulse, so switching on causes no step.
/// </remarks>
internal sealed class ReflexPacing
{
    /// <summary>The highest gain accepted. Much above it, the loop through a Windkessel oscillates.</summary>
    public const double MaxGain = 3;

    private const double StepSeconds = HeartRateReflex.StepSeconds;
    private const double MaxStartingPeriod = 10;

    /// <summary>A straight line across a longer gap, in seconds, could miss a whole upstroke.</summary>
    private const double MaxInterpolatedGap = 0.1;

    private readonly double _setPoint;
    private readonly double _gain;
    private readonly double _startingPeriod;
    private readonly HeartRateReflex _reflex;
    private readonly HeartRateReflex _atSetPoint;
    private readonly DelayLine<double> _pastIntegrals = new(StepSeconds, MaxStartingPeriod, 0);
    private (double Time, double MmHg) _latest = (double.NegativeInfinity, 0);
    private double _nextStep;
    private double _contiguousSince;
    private double _integral;
    private double _meanAboveSetPoint;

    /// <summary>Starts the reflex at rest.</summary>
    /// <param name="setPointMmHg">The mean pressure, from 1 to 300, at which the starting period is held.</param>
    /// <param name="gain">Scales the change of period: 1 is the patient's, and 0 is none.</param>
    /// <param name="startingPeriod">The pump's present period, from 0.1 to 10 s.</param>
    /// <exception cref="ArgumentException">
    /// A value is outside its limits. The message can be shown to a user.
    /// </exception>
    public ReflexPacing(double setPointMmHg, double gain, double startingPeriod)
    {
        RangeGuard.ThrowIfOutOfRange(nameof(setPointMmHg), setPointMmHg, 1, 300, "mmHg");
        RangeGuard.ThrowIfOutOfRange(new VerbatimMessage(nameof(gain)), gain, 0, MaxGain);
        RangeGuard.ThrowIfOutOfRange(nameof(startingPeriod), startingPeriod, 0.1, MaxStartingPeriod, "s");
        (_setPoint, _gain, _startingPeriod) = (setPointMmHg, gain, startingPeriod);
        (_reflex, _atSetPoint) = (new HeartRateReflex(setPointMmHg), new HeartRateReflex(setPointMmHg));
    }

    /// <summary>
    /// The next beat's period in seconds: 0.3 to 2, widened to take in the starting period. The pump's own limits are
    /// the caller's to apply.
    /// </summary>
    public double Period => Math.Clamp(
        _startingPeriod + _gain * (_reflex.PeriodChange - _atSetPoint.PeriodChange),
        Math.Min(_startingPeriod, Heart.MinPeriod),
        Math.Max(_startingPeriod, Heart.MaxPeriod));

    /// <summary>In spikes/s. Like the other two rates, it swings within each beat.</summary>
    public double BaroreceptorFiring => _reflex.BaroreceptorFiring;

    /// <summary>Of the sympathetic nerve to the heart, in spikes/s.</summary>
    public double SympatheticFiring => _reflex.SympatheticFiring;

    /// <summary>In spikes/s.</summary>
    public double VagalFiring => _reflex.VagalFiring;

    /// <summary>
    /// Takes the next sample. The reflex stands still through a gap of more than 0.1 s. A sample that is missing,
    /// beyond ±1000 mmHg or not later than the last is ignored.
    /// </summary>
    /// <param name="time">In seconds, on any steady clock, within ±1e10.</param>
    /// <param name="mmHg">The arterial pressure.</param>
    public void AddPressure(double time, double mmHg)
    {
        if (!(Math.Abs(time) <= 1e10 && time > _latest.Time && Math.Abs(mmHg) <= 1000))
        {
            return;
        }

        if (time - _latest.Time > MaxInterpolatedGap)
        {
            _nextStep = _contiguousSince = time;
        }

        for (; _nextStep < time; _nextStep += StepSeconds)
        {
            AdvanceStep(double.Lerp(_latest.MmHg, mmHg, (_nextStep - _latest.Time) / (time - _latest.Time)));
        }

        _latest = (time, mmHg);
    }

    private void AdvanceStep(double mmHg)
    {
        // The mean of less than a whole beat would be biased, so after a gap the last one stands for a beat.
        var beat = Math.Round(Period / StepSeconds) * StepSeconds;
        if (_nextStep - _contiguousSince > beat)
        {
            _meanAboveSetPoint = (_integral - _pastIntegrals.GetDelayed(beat)) / beat;
        }

        _pastIntegrals.Add(_integral);
        _integral += (mmHg - _setPoint) * StepSeconds;
        _reflex.AdvanceStep(mmHg);
        _atSetPoint.AdvanceStep(mmHg - _meanAboveSetPoint);
    }
}
