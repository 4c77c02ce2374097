using RigGateway.Models.Signals;
using RigGateway.Models.Validation;

namespace RigGateway.Models.Analysis;

/// <summary>One period in uniform steps, from the lowest pressure before the upstroke.</summary>
public sealed record AveragedBeat
{
    internal AveragedBeat(
        int count, double period, IReadOnlyList<double> pressureMmHg, IReadOnlyList<double>? flowMlPerS) =>
        (Count, Period, PressureMmHg, FlowMlPerS) = (count, period, pressureMmHg, flowMlPerS);

    /// <summary>How many beats were averaged.</summary>
    public int Count { get; }

    /// <summary>In seconds.</summary>
    public double Period { get; }

    /// <summary>The pressure at each step.</summary>
    public IReadOnlyList<double> PressureMmHg { get; }

    /// <summary>The measured flow, if it shares the pressure's time axis.</summary>
    public IReadOnlyList<double>? FlowMlPerS { get; }

    /// <summary>Outflow + C·dP/dt, where the probe sits at the outflow.</summary>
    public IReadOnlyList<double>? DerivedInflowMlPerS { get; internal init; }

    /// <summary>The seconds from one point to the next.</summary>
    public double Interval => Period / PressureMmHg.Count;

    internal IReadOnlyList<double> Flow => FlowMlPerS ?? throw new InvalidOperationException("The beat has no flow.");

    internal Signal FlowSignal => new(Flow.ToArray(), 1 / Interval);

    /// <summary>This beat as the validator's input, with what the whole signals show.</summary>
    internal FitValidationInput ToValidationInput(Signal pressure, Signal flow, FlowPosition position) =>
        new(PressureMmHg, FlowMlPerS, Period, position, pressure.RateHz, flow.RateHz)
        {
            MeanFlow = FlowMlPerS?.Average(),
            Clipping = WaveformValidator.DetectClipping(pressure.Values, flow.Values),
        };

    /// <summary>The point at which an inflow has stopped; null if it never stops, or does so too late.</summary>
    internal int? FindEjectionEnd()
    {
        var (flow, end) = (Flow, Flow.FindMaxIndex());
        var (peak, minFlow) = (flow[end], Math.Max(0, flow.Min()));
        while (end < flow.Count - 1 && flow[end] > 0
            && (flow[end] > minFlow + 0.05 * peak || flow[end + 1] < flow[end]))
        {
            end++;
        }

        return minFlow < 0.15 * peak && end < 0.95 * flow.Count ? end : null;
    }
}
