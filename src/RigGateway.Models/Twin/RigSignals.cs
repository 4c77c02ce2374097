using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Twin;

/// <summary>The latest unbroken segment of each signal.</summary>
internal sealed class RigSignals
{
    private const double MaxValue = 1e6;
    private const double MinFlowInterval = 0.0009;

    private static readonly double MaxFlowInterval = Gaps.GetMaxInterval(Gaps.MaxStep);

    public PressureTrace Trace { get; } = new();

    public SampleHistory Pressure => Trace.Raw;

    public SampleHistory Flow { get; } = new(8192);

    /// <summary>The valve's systoles: when each began, and how long it lasted (NaN until it ends).</summary>
    public SampleHistory Systoles { get; } = new(64);

    public double FlowInterval => Flow.Count > 1 ? (Flow.End - Flow.GetTime(0)) / (Flow.Count - 1) : MaxFlowInterval;

    public bool HasFlow => Flow.Count > 1 && Pressure.End - Flow.End < 0.5 + 2 * FlowInterval;

    /// <summary>Adds a sample, and returns whether a gap came before it.</summary>
    public bool AddPressure(double time, double mmHg)
    {
        var valid = IsValid(time, mmHg);
        var gap = !valid || !Trace.IsContiguous(time);
        if (gap)
        {
            Trace.Clear();
        }

        if (valid)
        {
            Trace.Add(time, mmHg);
        }

        return gap;
    }

    public void AddFlow(double time, double mlPerS)
    {
        var interval = time - Flow.End;
        if (!IsValid(time, mlPerS) || interval is >= 0 and < MinFlowInterval)
        {
            return;
        }

        if (interval < 0 || interval > Math.Min(Gaps.GetMaxInterpolatedInterval(FlowInterval), MaxFlowInterval))
        {
            Flow.Clear();
        }

        Flow.Add(time, mlPerS);
    }

    public void AddEdge(double time, bool systole)
    {
        if (!(time > Systoles.End))
        {
            Systoles.Clear();
        }

        if (systole && double.IsFinite(time))
        {
            Systoles.Add(time, double.NaN);
        }
        else if (Systoles.Count > 0 && double.IsNaN(Systoles[Systoles.Count - 1]))
        {
            Systoles.ReplaceLast(time - Systoles.End);
        }
    }

    /// <summary>
    /// The mean flow over whole beats, or null without flow. Where the flow has not arrived yet, as much is taken from
    /// before the first beat, which is the same part of the cycle.
    /// </summary>
    public double? GetMeanFlow(double from, double to)
    {
        var missing = Math.Max(0, to - Flow.End);
        return HasFlow && missing < 0.5 + 2 * FlowInterval && Flow.GetTime(0) <= from - missing + FlowInterval
            ? Flow.GetMean(from - missing, to - missing)
            : null;
    }

    private static bool IsValid(double time, double value) => double.IsFinite(time) && Math.Abs(value) < MaxValue;
}
