using RigGateway.Device.Tests.Pacing;

namespace RigGateway.Benchmarks;

/// <summary>How soon a failed pressure sensor stops the pump, and how often a sound one does.</summary>
internal sealed class SensorFailureBenchmark : IBenchmark
{
    private const int FailureCount = 7000, HealthyRigCount = 1000;

    // The rules were developed on lower seeds, so these are independent of them.
    private const int FirstSeed = 200_000;

    public string Name => "sensors";

    public IAsyncEnumerable<BenchmarkResult> RunAsync() => MeasureResults().ToAsyncEnumerable();

    private static IEnumerable<BenchmarkResult> MeasureResults()
    {
        var trials = Enumerable.Range(FirstSeed, FailureCount).Select(SensorFailureStudy.RunFailure);
        foreach (var group in trials.GroupBy(trial => (trial.Failure, trial.MatchesRest)).OrderBy(group => group.Key))
        {
            var delays = group.Where(trial => trial.IsInTime).Select(trial => trial.DelaySeconds).ToList();
            var lateCount = group.Count(trial => trial.DelaySeconds > 5);
            yield return new BenchmarkResult(
                $"{group.Key.Failure.ToKebabCase()}{(group.Key.MatchesRest ? ", at a level of rest" : "")}: "
                + $"stopped in 5 s",
                $"{delays.Count} of {group.Count()}, in {delays.Max():0.0} s at most; {lateCount} more in 10 s",
                "", "all", delays.Count == group.Count());
        }

        var faults = Enumerable.Range(FirstSeed, HealthyRigCount).Select(SensorFailureStudy.RunSoundRig)
            .OfType<string>().ToList();
        yield return new BenchmarkResult(
            $"False faults in {HealthyRigCount * SensorFailureStudy.SoundRigSeconds / 3600:0} hours of sound rigs",
            $"{faults.Count}", string.Join("; ", faults.Take(3)), "0", faults.Count == 0);
    }
}
