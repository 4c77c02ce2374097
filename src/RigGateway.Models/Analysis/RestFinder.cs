using RigGateway.Models.Signals;
using RigGateway.Models.Twin;

namespace RigGateway.Models.Analysis;

/// <summary>The pressure and the flow of a rig at rest, and the time at which that rest ended.</summary>
internal readonly record struct RestSample(double Time, double MmHg, double MlPerS = 0);

/// <summary>Finds where a recording shows the rig at rest, by the live twin's own test.</summary>
internal static class RestFinder
{
    private const double WindowSeconds = 3;
    private const double StepSeconds = 0.5;

    // A late flow meter may not yet show the first beats after a rest, so a few earlier windows are tried.
    private const int MaxAttemptCount = 8;

    /// <summary>One sample for each rest, in time order.</summary>
    public static List<RestSample> FindAll(Signal pressure, Signal flow)
    {
        var (rests, signals) = (new List<RestSample>(), new RigSignals());
        var (stepCount, quietCount) = ((int)(flow.Duration / StepSeconds), 0);
        for (var step = 0; step <= stepCount; step++)
        {
            var time = flow.Start + step * StepSeconds;
            if (step < stepCount && flow.GetMeanBetween(time, time + StepSeconds) is { } mlPerS
                && Math.Abs(mlPerS) < RestingPoint.MaxRestMlPerS)
            {
                quietCount++;
                continue;
            }

            // An inflow also stops in each diastole, which is shorter than a window.
            var attemptCount = Math.Min(MaxAttemptCount, quietCount + 1 - (int)(WindowSeconds / StepSeconds));
            for (var attempt = 0; attempt < attemptCount; attempt++)
            {
                if (TestWindow(signals, pressure, flow, time - attempt * StepSeconds) is { } rest)
                {
                    rests.Add(rest);
                    break;
                }
            }

            quietCount = 0;
        }

        return rests;
    }

    /// <summary>
    /// The latest rest before the middle beat, or else the first after it. A closed tap also holds the pressure still,
    /// so a rest above the beats' own pressure is skipped.
    /// </summary>
    public static RestSample? SelectRest(IEnumerable<RestSample> rests, BeatSummary beats)
    {
        var middle = beats.Table[beats.Table.Count / 2].Onset;
        return rests.Where(rest => RestingPoint.CanBeFloor(rest.MmHg, beats.MeanMmHg, beats.DiastolicMmHg))
            .OrderBy(rest => (rest.Time > middle, Math.Abs(rest.Time - middle))).Cast<RestSample?>().FirstOrDefault();
    }

    private static RestSample? TestWindow(RigSignals signals, Signal pressure, Signal flow, double end)
    {
        signals.Trace.Clear();
        signals.Flow.Clear();
        AddSamples(pressure.Slice(end - WindowSeconds, end), (time, mmHg) => signals.AddPressure(time, mmHg));
        AddSamples(flow.Slice(end - WindowSeconds, end), signals.AddFlow);
        var restingPoint = new RestingPoint(signals);
        restingPoint.ObserveSignals();
        return restingPoint.Last is var (restMmHg, restMlPerS) ? new RestSample(end, restMmHg, restMlPerS) : null;
    }

    private static void AddSamples(Signal signal, Action<double, double> add)
    {
        for (var i = 0; i < signal.Count; i++)
        {
            add(signal.GetTime(i), signal.Values[i]);
        }
    }
}
