using RigGateway.Models.Beats;

namespace RigGateway.Models.Twin;

/// <summary>Stores the pressure and the flow of the rig when it was last at rest.</summary>
internal sealed class RestingPoint(RigSignals signals)
{
    public const double MaxRestMlPerS = 3;

    private const double MaxRestMmHgPerS = 0.35;

    // The newest samples may hold the start of a beat that the late flow does not show yet.
    private const double MarginSeconds = 0.2;

    /// <summary>The flow is what was left of the draining, or the meter's own offset.</summary>
    public (double MmHg, double MlPerS)? Last { get; set; }

    public void ObserveSignals()
    {
        if (!signals.HasFlow || signals.Pressure.Count == 0)
        {
            return;
        }

        var (pressure, smooth) = (signals.Pressure, signals.Trace.Smooth);
        var to = pressure.End - MarginSeconds;
        var from = Math.Max(to - 2.5, Math.Max(pressure.GetTime(0), signals.Flow.GetTime(0)));
        if (to - from < 0.7)
        {
            return;
        }

        var (first, last, middle) = (smooth.FindIndex(from), smooth.Count - 1, (from + to) / 2);
        var range = smooth[smooth.FindExtreme(+1, first, last)] - smooth[smooth.FindExtreme(-1, first, last)];
        var drift = (pressure.GetMean(middle, to) - pressure.GetMean(from, middle)) / (to - middle);
        var flow = signals.Flow.GetMean(from, to);
        if (Math.Abs(flow) < MaxRestMlPerS && Math.Abs(drift) < MaxRestMmHgPerS
            && range < Math.Max(2.5, 7 * signals.Trace.SmoothNoiseMmHg))
        {
            Last = (pressure.GetMean(from, to), flow);
        }
    }

    /// <summary>
    /// A closed tap also holds the pressure still. A beat that goes lower shows that it was no floor.
    /// </summary>
    public void ValidateAgainstBeat(Beat beat)
    {
        if (Last is { } rest && !CanBeFloor(rest.MmHg, beat.MeanMmHg, beat.DiastolicMmHg))
        {
            Clear();
        }
    }

    public static bool CanBeFloor(double restMmHg, double? meanMmHg, double? diastolicMmHg) =>
        restMmHg <= meanMmHg && restMmHg <= diastolicMmHg + 10;

    public void Clear() => Last = null;
}
