using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>
/// The samples that least squares is given: every run of usable beats in which the inflow has no gap.
/// </summary>
internal sealed class FitSamples
{
    // A search takes hundreds of passes. It is run on a few excerpts from all over a long recording, and only its last
    // steps on every sample.
    private const int PilotSegmentCount = 6;
    private const int PilotSegmentLength = 2000;

    private readonly Signal _pressure;
    private readonly Signal _inflow;

    public FitSamples(Signal pressure, Signal inflow, IReadOnlyList<Beat> detected, bool onePeriod)
    {
        (_pressure, _inflow) = (pressure, ResampleFlow(pressure, inflow));
        var usable = detected.Index()
            .Where(beat => beat.Item.Usable && !_inflow.Slice(beat.Item.Onset, beat.Item.End).HasGap()).ToList();

        // A flush cuts the beat before it short, and hides the foot of the one after.
        var clear = usable.Where(beat => IsClean(beat.Index - 1) && IsClean(beat.Index + 1)).ToList();
        List<Beat> beats = [.. (clear.Count > 0 ? clear : usable).Select(beat => beat.Item)];
        var runs = SplitIntoSegments(beats);
        var whole = !_inflow.HasGap() && (onePeriod || (runs.Count == 1 && IsPeriodic(beats)));
        All = whole ? [new FitSegment(_pressure, _inflow)] : runs;
        Count = All.Sum(segment => segment.Pressure.Count);
        Summary = new FittedSamples(Count / pressure.RateHz, All.Count, whole);
        MeanFlowError = inflow.EstimateRelativeErrorOfMean(Summary.Seconds);

        var beatsPerSegment = Math.Max(2, (int)((long)PilotSegmentLength * beats.Count / Math.Max(1, Count)));
        Pilot = beats.Count <= 2 * PilotSegmentCount * beatsPerSegment
            ? All
            : SplitIntoSegments(Enumerable.Range(0, PilotSegmentCount)
                .SelectMany(pilotIndex =>
                    beats.Slice((2 * pilotIndex + 1) * beats.Count / (2 * PilotSegmentCount), beatsPerSegment)));

        bool IsClean(int beat) => detected.ElementAtOrDefault(beat) is not { Usable: false };
    }

    public IReadOnlyList<FitSegment> All { get; }

    /// <summary>A small part of <see cref="All"/>, or the same list if that is small itself.</summary>
    public IReadOnlyList<FitSegment> Pilot { get; }

    public int Count { get; }

    public FittedSamples Summary { get; }

    /// <summary>The relative standard error that the flow's noise leaves in its mean, and so in R.</summary>
    public double MeanFlowError { get; }

    /// <summary>Whether what lies before the first foot and after the last adds up to whole beats.</summary>
    private bool IsPeriodic(List<Beat> beats)
    {
        var detected = beats[^1].End - beats[0].Onset;
        var remainder = (_pressure.Duration - detected) / (detected / beats.Count);
        return remainder < 2.5 && Math.Abs(remainder - Math.Round(remainder)) < 0.05 && !_pressure.HasGap()
            && Math.Abs(_pressure.Values[0] - _pressure.Values[^1]) < 0.2 * beats[0].PulseMmHg;
    }

    private List<FitSegment> SplitIntoSegments(IEnumerable<Beat> beats)
    {
        var runs = new List<(double From, double To)>();
        foreach (var beat in beats)
        {
            if (runs is [.., var last] && Math.Abs(beat.Onset - last.To) < 1e-6)
            {
                runs[^1] = (last.From, beat.End);
            }
            else
            {
                runs.Add((beat.Onset, beat.End));
            }
        }

        return [.. runs.Select(run =>
            new FitSegment(_pressure.Slice(run.From, run.To), _inflow.Slice(run.From, run.To)))];
    }

    private static Signal ResampleFlow(Signal pressure, Signal flow)
    {
        if (flow.Count == pressure.Count && flow.RateHz == pressure.RateHz && flow.Start == pressure.Start)
        {
            return flow;
        }

        // Two clocks rarely end together, so the flow is held for up to one sample at either end.
        var (values, last) = (new double[pressure.Count], flow.GetTime(flow.Count - 1));
        for (var i = 0; i < values.Length; i++)
        {
            var nearest = Math.Min(last, Math.Max(flow.Start, pressure.GetTime(i)));
            values[i] = Math.Abs(nearest - pressure.GetTime(i)) * flow.RateHz <= 1 ? flow.GetValueAt(nearest)
                : double.NaN;
        }

        return new Signal(values, pressure.RateHz, pressure.Start);
    }
}
