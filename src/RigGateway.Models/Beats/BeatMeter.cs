namespace RigGateway.Models.Beats;

/// <summary>Measures the pressure between two feet.</summary>
internal readonly struct BeatMeter
{
    // No artery stays above this, but the bag that flushes a catheter does.
    private const double FlushMmHg = 230;
    private const double BaselineJumpMmHg = 60;

    private readonly PressureTrace _trace;
    private readonly double _onset;
    private readonly double _end;
    private readonly int _first;
    private readonly int _last;
    private readonly int _peak;
    private readonly int _lowest;

    public BeatMeter(PressureTrace trace, double onset, double end)
    {
        (_trace, _onset, _end) = (trace, onset, end);
        _first = Raw.FindIndex(onset);
        _last = Math.Max(_first, Raw.FindIndex(end) - 1);
        _peak = Raw.FindExtreme(+1, _first, _last);
        _lowest = Raw.FindExtreme(-1, _first, _last);
    }

    public double RangeMmHg => Raw[_peak] - Raw[_lowest];

    /// <summary>How much higher the next foot is than this one.</summary>
    public double DriftMmHg => _trace.Smooth.GetValueAt(_end) - _trace.Smooth.GetValueAt(_onset);

    private SampleHistory Raw => _trace.Raw;

    /// <summary>The beat, or null if it varies no more than the noise does.</summary>
    public Beat? MeasureBeat()
    {
        var (period, mean) = (_end - _onset, Raw.GetMean(_onset, _end));
        var (squares, slope) = (0.0, 0.0);
        var radius = Math.Max(1, (int)Math.Round(0.01 * (_last - _first + 1) / period));
        for (var i = _first; i <= _last; i++)
        {
            var (before, after) = (Math.Max(0, i - radius), Math.Min(Raw.Count - 1, i + radius));
            slope = Math.Max(slope, (Raw[after] - Raw[before]) / (Raw.GetTime(after) - Raw.GetTime(before)));
            squares += (Raw[i] - mean) * (Raw[i] - mean);
        }

        if (Math.Sqrt(squares / (_last - _first + 1)) < 1.5 * _trace.NoiseMmHg)
        {
            return null;
        }

        var diastolic = Raw[Raw.FindExtreme(-1, Raw.FindIndex(_onset - period / 4), _peak)];
        var notch = FindNotch();
        return new Beat(_onset, period, Raw[_peak], diastolic, mean)
        {
            PeakTime = Raw.GetTime(_peak),
            MaxSlopeMmHgPerS = slope,
            NotchTime = notch is { } time ? Raw.GetTime(time) : null,
            NotchMmHg = notch is { } level ? Raw[level] : null,
            Usable = diastolic < FlushMmHg && Math.Abs(DriftMmHg) < BaselineJumpMmHg
                && !IsFlush() && !HasFlushRinging(diastolic) && !IsClipped(_peak) && !IsClipped(_lowest),
        };
    }

    /// <summary>The first dip well below the peak that the pressure clearly rises from.</summary>
    private int? FindNotch()
    {
        var rebound = Math.Max(0.03 * RangeMmHg, 6 * _trace.NoiseMmHg);
        var (dip, latest) = (_peak, _onset + 0.6 * (_end - _onset));
        for (var i = _peak + 1; i <= _last && Raw.GetTime(dip) < latest && Raw.GetTime(i) < latest + 0.05; i++)
        {
            dip = Raw[i] < Raw[dip] ? i : dip;
            if (Raw[i] - Raw[dip] > rebound && Raw[_peak] - Raw[dip] > 0.1 * RangeMmHg)
            {
                return dip;
            }
        }

        return null;
    }

    /// <summary>A flush is a square wave: a plateau with an abrupt end.</summary>
    private bool IsFlush()
    {
        if (RangeMmHg < 100)
        {
            return false;
        }

        for (var i = _first; i <= _last; i++)
        {
            var high = Math.Min(Raw[i], Raw.GetValueAt(Raw.GetTime(i) - 0.15));
            if (high > Raw[_peak] - 0.15 * RangeMmHg && high - Raw.GetValueAt(Raw.GetTime(i) + 0.1) > 0.7 * RangeMmHg)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>When a flush ends, the line rings far below the pressure that the beat comes back to.</summary>
    private bool HasFlushRinging(double diastolic) =>
        Raw[_peak] - diastolic > 100 && _trace.Smooth.GetValueAt(_end) - diastolic > 40;

    /// <summary>Rounding also flattens a crest, but only clipping leaves steep sides on a flat one.</summary>
    private bool IsClipped(int extreme)
    {
        var (from, to) = (extreme, extreme);
        while (from > 0 && Raw[from - 1] == Raw[extreme])
        {
            from--;
        }

        while (to + 1 < Raw.Count && Raw[to + 1] == Raw[extreme])
        {
            to++;
        }

        var seconds = Raw.GetTime(to) - Raw.GetTime(from);
        var radius = Math.Min(seconds / 2, 0.1);
        return to - from >= 3 && seconds >= 0.05
            && Math.Abs(Raw.GetValueAt(Raw.GetTime(from) - radius) - Raw[extreme]) > 6
            && Math.Abs(Raw.GetValueAt(Raw.GetTime(to) + radius) - Raw[extreme]) > 6;
    }
}
