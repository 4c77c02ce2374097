using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Analysis;

/// <summary>
/// One beat's flow through a valve. The forward phase lies between the zero crossings around the peak. Closing lasts
/// from there until the backward flow has fallen 95 % of the way from its peak to the leak, which is the median flow in
/// the later half of the time that is left. The rest is leakage.
/// </summary>
internal sealed record FlowPhases(double ForwardMl, double ClosingMl, double LeakageMl)
{
    private const double ClosedFraction = 0.95;

    // A probe's zero is seldom exact, so a flow that rests within this fraction of its peak has stopped.
    private const double StoppedFraction = 0.05;

    /// <summary>Null if the flow has a gap, or never stops.</summary>
    public static FlowPhases? FromBeat(Signal inflow, Beat beat)
    {
        var count = (int)Math.Clamp(2 * beat.Period * inflow.RateHz, 100, 2000);
        var (flow, step) = (new double[count], beat.Period / count);
        for (var i = 0; i < count; i++)
        {
            flow[i] = inflow.GetValueAt(WrapTime(inflow, beat, beat.Onset + ((double)i / count - 0.2) * beat.Period));
        }

        var (peak, minFlow) = (flow.Max(), flow.Min());
        if (!(peak > 0 && minFlow < StoppedFraction * peak))
        {
            return null;
        }

        // The beat is turned so that it begins with the forward phase.
        var (first, rest) = (Array.IndexOf(flow, peak), Math.Max(0, minFlow));
        while (flow[(first + count - 1) % count] > rest)
        {
            first = (first + count - 1) % count;
        }

        flow = [.. flow.AsSpan(first), .. flow.AsSpan(0, first)];
        var reversal = Array.FindIndex(flow, value => value <= rest);
        var closed = reversal + CountClosingSteps(flow.AsSpan(reversal));
        return new FlowPhases(
            GetVolume(..reversal), Math.Max(0, -GetVolume(reversal..closed)), Math.Max(0, -GetVolume(closed..)));

        double GetVolume(Range range) => step * flow[range].Sum();
    }

    /// <summary>A time beyond either end of a signal is taken from one period away.</summary>
    public static double WrapTime(Signal signal, Beat beat, double time)
    {
        var last = signal.GetTime(signal.Count - 1);
        time += time < signal.Start ? beat.Period : time > last ? -beat.Period : 0;
        return time > last && time <= last + 1 / signal.RateHz ? last
            : time < signal.Start && time >= signal.Start - 1 / signal.RateHz ? signal.Start
            : time;
    }

    private static int CountClosingSteps(ReadOnlySpan<double> flow)
    {
        var later = flow[(flow.Length / 2)..].ToArray();
        Array.Sort(later);
        var (leak, end) = (later[later.Length / 2], 0);
        for (var i = 1; i < flow.Length / 2; i++)
        {
            end = flow[i] < flow[end] ? i : end;
        }

        // A steady leak has no peak of its own, and then the valve has closed as soon as the flow reaches it.
        var (backward, level) = (flow[end], double.Lerp(flow[end], leak, ClosedFraction));
        if (backward > 1.2 * leak)
        {
            return 0;
        }

        while (end < flow.Length && flow[end] < level)
        {
            end++;
        }

        return end;
    }
}
