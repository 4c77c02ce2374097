namespace RigGateway.Models.Twin;

/// <summary>What the decay of a few beats shows.</summary>
/// <param name="Uncertainty">τ's, as a fraction of it.</param>
/// <param name="Stroke">Timed from the foot.</param>
/// <param name="HasDiastole">False if the stroke may never end. τ is then only an upper limit.</param>
internal readonly record struct DecayFit(double Tau, double Uncertainty, Ejection Stroke, bool HasDiastole);

/// <summary>
/// Finds τ from the part of the averaged beat in which nothing is ejected, with no assumption about the stroke's shape.
/// With P above the floor, P + ∫P dt/τ is the ejected volume over C: it is flat in diastole, which gives τ, and where
/// it climbs is the ejection, which gives the diastole. The two are found in turn.
/// </summary>
internal sealed class DiastolicDecay(RigSignals signals)
{
    private const int StepCount = 96;
    private const int IterationCount = 4;
    private const double MinDiastoleSeconds = 0.04;

    // In a diastole below this fraction of the beat, an error in τ misplaces the ejection enough to amplify itself.
    private const double ShortDiastole = 0.33;

    // In less than these fractions of the beat, with the valve closed and with nothing ejected, a stroke that runs on
    // cannot be distinguished from a slower decay.
    private const double MinClosedFraction = 0.28;
    private const double MinQuietFraction = 0.2;

    // With no valve to say how long the pump pushes, the quiet part is easily overestimated.
    private const double MinQuietFractionUntimed = 0.33;

    // In standard errors. Of some hundred segments, a short one is easily three of them too steep by chance.
    private const double MarginStandardErrors = 5;

    // An ejection's end lies beyond its 95 % point by this fraction of the time from 75 to 95 %; its start likewise.
    // That leaves out 1 % of a sin² stroke, and wastes 6 % of a square one's length.
    private const double TailFactor = 0.55;
    private const double OmittedFraction = 0.01;
    private const double MaxValveDelay = 0.1;

    private readonly double[] _pressure = new double[StepCount + 1];
    private readonly double[] _area = new double[StepCount + 1];
    private readonly double[] _ejected = new double[StepCount];
    private double _interval;
    private double _samplesPerSecond;
    private double _ejectedFrom;

    private double NoiseMmHg => Math.Max(signals.Trace.NoiseMmHg, 0.1);

    /// <returns>Null if nothing decays.</returns>
    public DecayFit? FitDecay(BeatWindow beats, double floorMmHg)
    {
        AverageBeats(beats, floorMmHg);
        var (period, peak) = (beats.Period, Array.IndexOf(_pressure, _pressure.Max()) * _interval);
        var (from, to) = (double.Lerp(peak, period, 0.55), double.Lerp(peak, period, 0.9));
        var line = FitLine(from, to);
        double stroke = 0, start = 0, end = 0;
        for (var iteration = 0; iteration < IterationCount && line.Rate > 0; iteration++)
        {
            (stroke, start, end) = ComputeEjection(line.Rate, line.Level, (from + to) / 2);
            var quiet = Math.Max(end, FindOvershootEnd(0.02 + 4 * NoiseMmHg / Math.Sqrt(beats.Count) / stroke));
            if (beats is { EdgeToFoot: { } delay, Systole: { } systole })
            {
                // A long thin tail looks like a slower decay, but the valve's state shows that the pump is still
                // pushing.
                start = Math.Max(start, -delay);
                quiet = Math.Max(quiet, Math.Min(start, MaxValveDelay - delay) + systole);
            }

            var next = Math.Min(period, period + start) - _interval / 2;
            (from, to) = (Math.Min(quiet + _interval / 2, next - Math.Max(MinDiastoleSeconds, 4 * _interval)), next);
            line = FitLine(from, to);
        }

        var valveDiastole = period - (beats.Systole ?? 0);
        var hasDiastole = line.Rate > 0 && valveDiastole >= MinClosedFraction * period
            && to - from >= (beats.Systole is null ? MinQuietFractionUntimed : MinQuietFraction) * period;
        if (!(line.Rate > 0) || Math.Min(to - from, valveDiastole) < ShortDiastole * period)
        {
            var closed = beats.Systole + MaxValveDelay / 2 - beats.EdgeToFoot;
            (from, to) = FindSteepestRange(Math.Max(peak, Math.Min(closed ?? 0, 0.85 * period)));
            line = FitLine(from, to);
            (stroke, start, end) = ComputeEjection(line.Rate, line.Level, (from + to) / 2);
        }

        if (!(line.Rate > 0 && stroke > 0 && end > start))
        {
            return null;
        }

        var drop = line.Rate * line.Area;
        var scatter = GetDropErrorMmHg(to - from) / drop;

        // A decay that speeds up still holds the tail of the stroke, and so may its later half.
        var curvature = (FitLine(from, (from + to) / 2).Rate - FitLine((from + to) / 2, to).Rate) / line.Rate;
        curvature = curvature > 0 ? curvature / 4 : Math.Max(-curvature / 4, -curvature - 2 * scatter);
        var shape = new Ejection(start, (end - start) / 2 + 0.01, (end - start) / 2 + 0.01);
        return new DecayFit(
            1 / line.Rate,
            double.Hypot(double.Hypot(scatter, curvature), OmittedFraction * stroke / drop),
            shape.FitToFractions(_ejected, _ejectedFrom, _interval),
            hasDiastole);
    }

    /// <summary>The equation is linear, so the mean of several beats obeys it even while they drift.</summary>
    private void AverageBeats(BeatWindow beats, double floorMmHg)
    {
        _interval = beats.Period / StepCount;
        _samplesPerSecond = beats.Count * signals.Pressure.Count / (signals.Pressure.End - signals.Pressure.GetTime(0));
        Array.Fill(_pressure, -floorMmHg);
        for (var beat = 0; beat < beats.Count; beat++)
        {
            var from = beats.GetFoot(beat) - _interval / 2;
            for (var i = 0; i <= StepCount; i++)
            {
                _pressure[i] += signals.Pressure.GetMean(
                    from + i * _interval, from + (i + 1) * _interval) / beats.Count;
            }
        }

        for (var i = 1; i <= StepCount; i++)
        {
            _area[i] = _area[i - 1] + (_pressure[i - 1] + _pressure[i]) / 2 * _interval;
        }
    }

    /// <summary>Fits P = level − rate·∫P dt over a segment, where the rate is 1/τ.</summary>
    private (double Rate, double Level, double Area) FitLine(double from, double to)
    {
        var first = Math.Clamp((int)Math.Round(from / _interval), 0, StepCount - 1);
        var last = Math.Clamp((int)Math.Round(to / _interval), first + 1, StepCount);
        double count = last - first + 1, x = 0, y = 0, xx = 0, xy = 0;
        for (var i = first; i <= last; i++)
        {
            (x, y, xx, xy) = (x + _area[i], y + _pressure[i], xx + _area[i] * _area[i], xy + _area[i] * _pressure[i]);
        }

        var rate = (x * y - count * xy) / (count * xx - x * x);
        return (rate, (y + rate * x) / count, _area[last] - _area[first]);
    }

    /// <summary>
    /// Any inflow slows the decay, so the segment with the highest lower bound on its decay rate has the least.
    /// </summary>
    private (double From, double To) FindSteepestRange(double earliest)
    {
        var (best, maxLowerBound) = ((earliest, StepCount * _interval), double.NegativeInfinity);
        for (var steps = StepCount / 12; steps < StepCount / 2; steps += 3)
        {
            for (var last = StepCount; (last - steps) * _interval >= earliest; last--)
            {
                var (from, to) = ((last - steps) * _interval, last * _interval);
                var line = FitLine(from, to);
                var lowerBound = line.Rate - MarginStandardErrors * GetDropErrorMmHg(to - from) / line.Area;
                (best, maxLowerBound) = lowerBound > maxLowerBound ? ((from, to), lowerBound) : (best, maxLowerBound);
            }
        }

        return best;
    }

    /// <summary>The standard error of the fall that is fitted over a segment of the averaged beat.</summary>
    private double GetDropErrorMmHg(double seconds) => NoiseMmHg * Math.Sqrt(12 / (_samplesPerSecond * seconds));

    /// <summary>Lays out the ejected fraction from one mid-diastole to the next.</summary>
    /// <returns>The stroke over C, and when it starts and ends.</returns>
    private (double Stroke, double Start, double End) ComputeEjection(double rate, double level, double midDiastole)
    {
        var stroke = _pressure[StepCount] - _pressure[0] + rate * _area[StepCount];
        var split = Math.Clamp((int)(midDiastole / _interval), 0, StepCount - 1);
        _ejectedFrom = (split - StepCount) * _interval;
        for (var k = 0; k < StepCount; k++)
        {
            var i = (split + k) % StepCount;
            _ejected[k] = (_pressure[i] + rate * _area[i] - level) / stroke + (i < split ? 1 : 0);
        }

        return (stroke, GetEjectionTime(0.05) - TailFactor * (GetEjectionTime(0.25) - GetEjectionTime(0.05)),
            GetEjectionTime(0.95) + TailFactor * (GetEjectionTime(0.95) - GetEjectionTime(0.75)));
    }

    /// <summary>When a fraction of the stroke is out. Counting is steadier under noise than a first crossing.</summary>
    private double GetEjectionTime(double fraction)
    {
        var steps = 0.0;
        for (var k = 1; k < StepCount; k++)
        {
            var (low, high) = (Math.Min(_ejected[k - 1], _ejected[k]), Math.Max(_ejected[k - 1], _ejected[k]));
            steps += high <= fraction ? 1 : low >= fraction ? 0 : (fraction - low) / (high - low);
        }

        return _ejectedFrom + steps * _interval;
    }

    /// <summary>An impedance before the chamber lifts the curve above one, until the ejection ends.</summary>
    private double FindOvershootEnd(double margin)
    {
        var k = StepCount - 1;
        while (k >= 0 && _ejected[k] <= 1 + margin)
        {
            k--;
        }

        var time = _ejectedFrom + k * _interval;
        return k < 0 ? time : time + Math.Max(0.02, 0.15 * time);
    }
}
