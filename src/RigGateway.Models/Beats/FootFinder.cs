namespace RigGateway.Models.Beats;

/// <summary>
/// Follows the smoothed pressure from peak to trough, and finds the foot of each rise that is too large for noise or
/// a dicrotic wave. Its state is only the last pulse, so it tolerates any rhythm and an error does not propagate.
/// </summary>
internal sealed class FootFinder(PressureTrace trace)
{
    // What smoothing leaves of a 5 mmHg pulse at 220 bpm, with a margin.
    private const double MinRiseMmHg = 2.5;
    private const double MinRiseToNoiseRatio = 6;

    // A dicrotic wave comes soon after the peak and is below this fraction of the pulse. The threshold then decays, so
    // that a weak beat after a strong one still counts.
    private const double DicroticFraction = 0.45;
    private const double DicroticSeconds = 0.3;
    private const double ThresholdDecaySeconds = 0.2;

    private PulsePhase _phase;
    private (double Time, double MmHg) _peak;
    private (double Time, double MmHg) _trough;
    private double _pulseMmHg;
    private bool _pulseSeen;

    private enum PulsePhase
    {
        Falling,

        /// <summary>A beat has begun, but too little of its upstroke is known to draw the tangent.</summary>
        Starting,
        Rising,
    }

    /// <summary>Processes the trace's newest sample, and returns the time of a foot once that is known.</summary>
    public double? FindNextFoot()
    {
        (double Time, double MmHg) now = (trace.Smooth.End, trace.Smooth[trace.Smooth.Count - 1]);
        if (trace.Smooth.Count == 1)
        {
            (_phase, _peak, _trough, _pulseMmHg, _pulseSeen) = (PulsePhase.Falling, now, now, 0, false);
        }

        var minRise = Math.Max(MinRiseMmHg, MinRiseToNoiseRatio * trace.SmoothNoiseMmHg);
        if (_phase == PulsePhase.Falling)
        {
            _trough = now.MmHg <= _trough.MmHg ? now : _trough;
            _pulseMmHg = Math.Max(_pulseMmHg, _peak.MmHg - _trough.MmHg);
            var threshold = DicroticFraction * Math.Exp(
                Math.Min(0, _peak.Time + DicroticSeconds - now.Time) / ThresholdDecaySeconds);
            if (now.MmHg - _trough.MmHg <= Math.Max(minRise, threshold * _pulseMmHg))
            {
                return null;
            }

            (_phase, _peak) = (PulsePhase.Starting, now);
        }

        _peak = now.MmHg > _peak.MmHg ? now : _peak;
        var isPastPeak = _peak.MmHg - now.MmHg > 0.8 * minRise || now.Time - _peak.Time > 1;
        double? foot = null;
        if (_phase == PulsePhase.Starting && (isPastPeak || (_pulseSeen && now.MmHg - _trough.MmHg >= _pulseMmHg / 2)))
        {
            // The first foot ends no beat, so it can wait for its own peak and be drawn at the same height as the rest.
            (_phase, foot) = (PulsePhase.Rising, IntersectTangent(
                (_pulseSeen ? _pulseMmHg : _peak.MmHg - _trough.MmHg) / 2, minRise));
        }

        if (isPastPeak)
        {
            // Only the end of the rise counts, or a climbing baseline would hide the beats on it.
            _pulseMmHg = _peak.MmHg - Math.Max(_trough.MmHg, trace.Smooth.GetValueAt(_peak.Time - 0.35));
            (_phase, _trough, _pulseSeen) = (PulsePhase.Falling, now, true);
        }

        return foot;
    }

    /// <summary>Where the line through two levels of the upstroke meets the trough's level.</summary>
    private double IntersectTangent(double targetHeight, double minRise)
    {
        const double Lower = 0.4, Middle = 0.7;
        var risen = _peak.MmHg - _trough.MmHg;
        var height = risen < targetHeight ? 0.6 * risen : Math.Min(risen, Math.Max(targetHeight, minRise));
        var (low, middle, high) = (GetTimeAtFraction(Lower), GetTimeAtFraction(Middle), GetTimeAtFraction(1));

        // Where the trough is a deep notch, the lower level lies on the dicrotic wave and not on the upstroke.
        var (level, time) = middle - low > 3 * (high - middle) ? (Middle, middle) : (Lower, low);
        return Math.Max(
            time - (high - time) * level / (1 - level), Math.Max(_trough.Time - 0.03, trace.Raw.GetTime(0)));

        double GetTimeAtFraction(double fraction) => FindCrossing(_trough.MmHg + fraction * height);
    }

    /// <summary>The last time before the peak that the pressure rose through a level.</summary>
    private double FindCrossing(double level)
    {
        var smooth = trace.Smooth;
        var i = Math.Max(1, smooth.FindIndex(_peak.Time));
        while (i > 1 && smooth[i - 1] >= level)
        {
            i--;
        }

        var fraction = smooth[i] > smooth[i - 1] ? (level - smooth[i - 1]) / (smooth[i] - smooth[i - 1]) : 0;
        return double.Lerp(smooth.GetTime(i - 1), smooth.GetTime(i), Math.Clamp(fraction, 0, 1));
    }
}
