using RigGateway.Models.Signals;

namespace RigGateway.Models.Beats;

/// <summary>
/// Finds the beats in a stream of pressure samples, in constant memory: 30 to 220 bpm, regular or not, with pulses
/// from 5 mmHg.
/// </summary>
public sealed class BeatDetector
{
    private const double MinPeriod = 0.21;
    private const double MaxPeriod = 3;
    private const double MaxMmHg = 1e6;

    private readonly PressureTrace _trace = new();
    private readonly FootFinder _footFinder;
    private double? _onset;
    private bool _isFirstOnset;

    /// <summary>Creates a detector with no samples.</summary>
    public BeatDetector() => _footFinder = new FootFinder(_trace);

    /// <summary>
    /// The beats of a whole signal in mmHg, from 20 to 700 bpm. A faster or slower pulse has none. A signal that holds
    /// exactly one beat is taken as one period.
    /// </summary>
    public static IReadOnlyList<Beat> DetectBeats(Signal pressure) => RecordingBeatDetector.DetectBeats(pressure);

    /// <summary>Takes the next sample. A NaN, or a jump in time, is a gap, and no beat spans one.</summary>
    /// <param name="time">In seconds.</param>
    /// <param name="pressureMmHg">The pressure at that time.</param>
    /// <returns>The beat that has just ended, about half way up the next upstroke; otherwise null.</returns>
    public Beat? AddSample(double time, double pressureMmHg)
    {
        var valid = double.IsFinite(time) && Math.Abs(pressureMmHg) < MaxMmHg;
        if (!valid || !_trace.IsContiguous(time))
        {
            _trace.Clear();
            _onset = null;
        }

        if (!valid || !_trace.Add(time, pressureMmHg) || _footFinder.FindNextFoot() is not { } foot
            || foot - _onset < MinPeriod)
        {
            return null;
        }

        var beat = _onset is { } onset && foot - onset <= MaxPeriod ? MeasureBeat(onset, foot) : null;
        (_isFirstOnset, _onset) = (_onset is null, foot);
        return beat;
    }

    private Beat? MeasureBeat(double onset, double end)
    {
        // A signal that begins in mid-upstroke, or at a dicrotic wave, shows a first foot that is too high.
        var shape = new BeatMeter(_trace, onset, end);
        return _isFirstOnset && shape.DriftMmHg < -0.15 * shape.RangeMmHg ? null : shape.MeasureBeat();
    }
}
