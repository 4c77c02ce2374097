using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Benchmarks;

/// <summary>
/// The whole live pipeline and the pacer's schedule through a day on a fake clock, beside its first hour.
/// </summary>
internal sealed class DayBenchmark : IBenchmark
{
    public string Name => "day";

    public IAsyncEnumerable<BenchmarkResult> RunAsync() => MeasureResults().ToAsyncEnumerable();

    private static IEnumerable<BenchmarkResult> MeasureResults()
    {
        using var rig = new FastRig().AdvanceTime(1);
        var firstRise = rig.Published.OfType<ValveMessage>().First().T;
        List<(double HeapMb, int Samples, int Beats, double EdgeErrorUs)> hours = [];
        while (hours.Count < 24)
        {
            rig.Published.Clear();
            rig.ExecuteCommand("pace", "{'preset':'rest'}").AdvanceTime(3600);
            var samples = rig.Published.OfType<SamplesMessage>().Where(batch => batch.Channel == Channel.Pressure)
                .Sum(batch => batch.T.Length);
            var (beats, rise) = (rig.Published.OfType<BeatMessage>().Count(),
                rig.Published.OfType<ValveMessage>().Last(edge => edge.Phase == ValvePhase.Systole).T);
            rig.Published.Clear();
            rig.Published.TrimExcess();
            hours.Add(
                (GC.GetTotalMemory(forceFullCollection: true) / 1e6, samples, beats,
                    1e6 * Math.Abs(Math.IEEERemainder(rise - firstRise, 1))));
        }

        yield return new BenchmarkResult(
            "The 24th hour on a fast clock", DescribeSnapshot(hours[^1]), $"the first: {DescribeSnapshot(hours[0])}",
            "flat memory; nothing wraps or drifts",
            hours[^1].HeapMb < hours[0].HeapMb + 0.5 && hours.Skip(1).All(hour => hour is
            { Samples: >= 359_999 and <= 360_001, Beats: >= 3599 and <= 3601, EdgeErrorUs: < 2 }));
    }

    private static string DescribeSnapshot((double HeapMb, int Samples, int Beats, double EdgeErrorUs) hour) =>
        $"{hour.HeapMb:0.0} MB of heap, {hour.Samples} samples, {hour.Beats} beats, edges {hour.EdgeErrorUs:0} µs off";
}
