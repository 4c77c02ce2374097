using MathNet.Numerics.RootFinding;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Windkessels.Windkessel;

namespace RigGateway.Models.Analysis;

/// <summary>The classical estimators of compliance.</summary>
public enum EstimateMethod
{
    /// <summary>td/(R·ln(Pes/Pd)), from the end of ejection to the next foot.</summary>
    Decay,

    /// <summary>∫P dt/(R·(Pes − Pd)) over the same time.</summary>
    Area,

    /// <summary>The C at which the two-element model has the measured pulse pressure.</summary>
    PulsePressure,

    /// <summary>Stroke volume over pulse pressure.</summary>
    StrokeVolume,

    /// <summary>Shim's three elements (1994), with C from the foot to the end of ejection.</summary>
    Shim,
}

/// <summary>What one classical method gives, in the units of <see cref="Windkessel"/>.</summary>
public sealed record Estimate
{
    /// <summary>The length of early ejection, before a reflection is back, in seconds.</summary>
    internal const double EarlyEjectionSeconds = 0.06;

    internal Estimate(double? r, double c, double? zc = null) => (R, C, Zc) = (r, c, zc);

    /// <summary>The peripheral resistance, in mmHg·s/mL, if the method has one.</summary>
    public double? R { get; }

    /// <summary>The compliance, in mL/mmHg.</summary>
    public double C { get; }

    /// <summary>The characteristic impedance, in mmHg·s/mL, if the method has one.</summary>
    public double? Zc { get; }

    /// <summary>Every method that gives a positive compliance for a beat with an inflow.</summary>
    internal static Dictionary<EstimateMethod, Estimate> ComputeAll(AveragedBeat beat, double floorMmHg, bool withShim)
    {
        double[] head = [.. beat.PressureMmHg.Select(pressure => pressure - floorMmHg)];
        var (r, pulse) = (head.Average() / beat.Flow.Average(), head.GetRange());
        var strokeOverPulse = beat.Flow.Average() * beat.Period / pulse;
        var estimates = new Dictionary<EstimateMethod, Estimate>();
        if (beat.FindEjectionEnd() is { } end)
        {
            var diastole = (head.Length - end) * beat.Interval;
            AddEstimate(EstimateMethod.Decay, new(r, diastole / (r * Math.Log(head[end] / head[0]))));
            AddEstimate(EstimateMethod.Area,
                new(r, IntegrateRange(head, end, head.Length) * beat.Interval / (r * (head[end] - head[0]))));
        }

        AddEstimate(EstimateMethod.PulsePressure, new(r, MatchPulsePressure(beat, r, pulse, strokeOverPulse)));
        AddEstimate(EstimateMethod.StrokeVolume, new(null, strokeOverPulse));
        if (withShim && beat.FindEjectionEnd() is { } closure)
        {
            AddEstimate(EstimateMethod.Shim, EstimateByShim(beat, head, r, closure));
        }

        return estimates;

        void AddEstimate(EstimateMethod method, Estimate estimate)
        {
            if (IsElement(estimate.C) && IsElement(estimate.R ?? 1) && IsElement(estimate.Zc ?? 1))
            {
                estimates[method] = estimate;
            }
        }
    }

    private static double MatchPulsePressure(AveragedBeat beat, double r, double pulse, double guess)
    {
        var flow = beat.FlowSignal;
        return IsElement(r) && IsElement(guess / 100) && IsElement(guess * 100)
            && Brent.TryFindRoot(GetPulseError, Math.Log(guess / 100), Math.Log(guess * 100), 1e-7, 100, out var root)
            ? Math.Exp(root)
            : double.NaN;

        double GetPulseError(double logC) =>
            new Windkessel(WindkesselKind.Wk2, r, Math.Exp(logC)).Settle(flow).Values.ToArray().GetRange() - pulse;
    }

    private static Estimate EstimateByShim(AveragedBeat beat, double[] head, double total, int end)
    {
        // A small flow would divide noise by noise.
        var (flow, minFlow) = (beat.Flow, 0.2 * beat.Flow.Max());
        var zc = Enumerable.Range(1, Math.Min(end, (int)Math.Round(EarlyEjectionSeconds / beat.Interval)))
            .Where(i => flow[i] > minFlow).Select(i => (head[i] - head[0]) / flow[i]).DefaultIfEmpty(double.NaN)
            .Average();
        var r = total - zc;
        var c = (IntegrateRange(head, 0, end) - total * IntegrateRange(flow, 0, end)) * beat.Interval
            / (r * (head[0] - head[end]) - r * zc * (flow[0] - flow[end]));
        return new Estimate(r, c, zc);
    }

    /// <summary>By the trapezoid rule, in steps of one; the point after the last is the first.</summary>
    private static double IntegrateRange(IReadOnlyList<double> values, int from, int to) =>
        Enumerable.Range(from, to - from).Sum(i => (values[i] + values[(i + 1) % values.Count]) / 2);
}
