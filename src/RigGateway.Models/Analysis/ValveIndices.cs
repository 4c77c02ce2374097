using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Analysis;

/// <summary>What a pulse duplicator reports of a valve (ISO 5840), as medians over the usable beats.</summary>
internal sealed record ValveIndices
{
    // Of a longer recording, this many beats are taken at even steps.
    private const int MaxBeatCount = 300;

    public double? ForwardMl { get; init; }

    public double? ClosingMl { get; init; }

    /// <summary>The backward volume from then until the next forward phase.</summary>
    public double? LeakageMl { get; init; }

    public double? RegurgitantFraction { get; init; }

    /// <summary>The mean of ventricular less arterial pressure, while that is positive.</summary>
    public double? MeanGradientMmHg { get; init; }

    public double? EoaCm2 { get; init; }

    /// <summary>Why a value is null, or null if none is.</summary>
    public Message? Reason { get; init; }

    /// <summary>The ventricle's pressure at each step of the averaged beat.</summary>
    public IReadOnlyList<double>? VentricleMmHg { get; init; }

    /// <summary>Null if there is neither an inflow nor a ventricle's pressure.</summary>
    /// <param name="density">In g/mL.</param>
    public static ValveIndices? Measure(
        Signal artery, Signal? inflow, Signal? ventricle, IReadOnlyList<Beat> usable, double density)
    {
        if (inflow is null && ventricle is null)
        {
            return null;
        }

        usable = [.. usable.Where((_, index) => index % (1 + (usable.Count - 1) / MaxBeatCount) == 0)];
        List<FlowPhases> phases =
            inflow is null ? [] : [.. usable.Select(beat => FlowPhases.FromBeat(inflow, beat)).OfType<FlowPhases>()];
        var ejections =
            ventricle is null ? [] : usable.Select(beat => MeasureEjection(artery, ventricle, inflow, beat)).ToList();
        var gradient = ejections.GetMedian(item => item.GradientMmHg);
        Message?[] reasons =
        [
            inflow is null ? AnalysisMessages.ValveNeedsFlow
            : phases is [] ? AnalysisMessages.NoForwardPhase
            : null,
            ventricle is null ? AnalysisMessages.ValveNeedsVentricle
            : gradient is null ? AnalysisMessages.NoGradient
            : null,
        ];
        return new ValveIndices
        {
            ForwardMl = phases.GetMedian(item => item.ForwardMl),
            ClosingMl = phases.GetMedian(item => item.ClosingMl),
            LeakageMl = phases.GetMedian(item => item.LeakageMl),
            RegurgitantFraction = phases.GetMedian(item => (item.ClosingMl + item.LeakageMl) / item.ForwardMl),
            MeanGradientMmHg = gradient,
            EoaCm2 = ejections.GetMedian(item => item.RmsMlPerS / (51.6 * Math.Sqrt(item.GradientMmHg / density ?? 0))),
            Reason = reasons is [null, null] ? null : Message.Join(" ", reasons),
        };
    }

    /// <summary>The means over the time in which the ventricle's pressure is the higher.</summary>
    private static (double? GradientMmHg, double? RmsMlPerS) MeasureEjection(
        Signal artery, Signal ventricle, Signal? inflow, Beat beat)
    {
        // Steps finer than the samples place the two crossings between them.
        var steps = (int)Math.Clamp(8 * beat.Period * artery.RateHz, 400, 2000);
        var (gradients, squares, count) = (0.0, 0.0, 0);
        for (var step = 0; step < steps; step++)
        {
            var time = FlowPhases.WrapTime(artery, beat, beat.Onset + ((double)step / steps - 0.2) * beat.Period);
            var gradient = ventricle.GetValueAt(time) - artery.GetValueAt(time);
            if (double.IsNaN(gradient))
            {
                return default;
            }

            if (gradient > 0)
            {
                var flow = inflow?.GetValueAt(time) ?? double.NaN;
                (gradients, squares, count) = (gradients + gradient, squares + flow * flow, count + 1);
            }
        }

        return count == 0 ? default : (gradients / count, double.IsNaN(squares) ? null : Math.Sqrt(squares / count));
    }
}
