using RigGateway.Models.Beats;

namespace RigGateway.Models.Twin;

/// <summary>The last few beats of one rhythm, and whether the valve's edges explain their timing.</summary>
internal sealed class BeatWindow(RigSignals signals)
{
    // Enough beats to average the noise, and few enough that a change of the rig leaves the window within ten.
    private const int MaxBeatCount = 8;
    private const int MinBeatCount = 3;
    private const double MinSeconds = 1.9;
    private const double MaxSeconds = 6.5;

    private readonly List<Beat> _beats = new(MaxBeatCount + 1);

    public int Count => _beats.Count;

    public Beat Last => _beats[^1];

    public double From => _beats[0].Onset;

    public double To => Last.End;

    public double Period => (To - From) / Count;

    /// <summary>Whether there are beats, with the signals and edges behind them still in the buffers.</summary>
    public bool IsAvailable => Count > 0 && HasSignals() && EdgeToFoot == MeasureEdgeToFoot();

    /// <summary>The mean time from a rising edge to the foot; null if the pulse does not follow the valve.</summary>
    public double? EdgeToFoot { get; private set; }

    /// <summary>How long the valve was open for the last beat. Null whenever <see cref="EdgeToFoot"/> is.</summary>
    public double? Systole => EdgeToFoot is null ? null : GetSystole(Last);

    /// <summary>A beat's foot, freed of the detector's jitter where the edges allow.</summary>
    public double GetFoot(int beat) =>
        EdgeToFoot is { } delay ? signals.Systoles.GetTime(FindEdgeBefore(_beats[beat].Onset)) + delay
            : _beats[beat].Onset;

    public void Add(Beat beat)
    {
        if (Count > 0 && !IsContiguous(beat))
        {
            _beats.Clear();
        }

        _beats.Add(beat);
        while (Count > 0 && (Count > MaxBeatCount || !HasSignals() || IsOldestStale()))
        {
            _beats.RemoveAt(0);
        }

        EdgeToFoot = Count > 0 ? MeasureEdgeToFoot() : null;
    }

    /// <summary>
    /// A beat unlike the newest one is from before a change, and a few beats are better than a mixture.
    /// </summary>
    private bool IsOldestStale() => Count > MinBeatCount && To - _beats[1].Onset > MinSeconds
        && (To - From > MaxSeconds
            || Math.Abs(_beats[0].MeanMmHg - Last.MeanMmHg) > 1 + 0.1 * Last.PulseMmHg
            || Math.Abs(_beats[0].PulseMmHg - Last.PulseMmHg) > 4 * signals.Trace.NoiseMmHg + 0.1 * Last.PulseMmHg);

    private bool HasSignals() =>
        signals.Pressure.Count > 0 && signals.Pressure.GetTime(0) <= From && signals.GetMeanFlow(From, To) is not null;

    private bool IsContiguous(Beat beat) =>
        Math.Abs(beat.Onset - To) < 1e-6
        && Math.Abs(beat.Period - Period) < 0.03 + 0.1 * Period
        && !(Math.Abs(GetSystole(beat) - Systole ?? 0) > 0.1 * Systole);

    /// <summary>The pulse follows the valve if each foot has its own edge, a short and steady time before it.</summary>
    private double? MeasureEdgeToFoot()
    {
        var (first, sum, squares) = (FindEdgeBefore(From), 0.0, 0.0);
        for (var i = 0; i <= Count; i++)
        {
            var foot = i < Count ? _beats[i].Onset : To;
            if (first < 0 || FindEdgeBefore(foot) != first + i)
            {
                return null;
            }

            var delay = foot - signals.Systoles.GetTime(first + i);
            (sum, squares) = (sum + delay, squares + delay * delay);
        }

        var mean = sum / (Count + 1);
        var jitter = Math.Sqrt(Math.Max(0, squares / (Count + 1) - mean * mean));
        return mean < 0.2 + GetSystole(Last) / 2 && jitter < 0.01 + 0.02 * Period ? mean : null;
    }

    private double GetSystole(Beat beat) =>
        FindEdgeBefore(beat.Onset) is >= 0 and var edge ? signals.Systoles[edge] : double.NaN;

    // Smoothing can put a sharp foot a little before its cause.
    private int FindEdgeBefore(double foot) => signals.Systoles.FindIndex(foot + 0.04) - 1;
}
