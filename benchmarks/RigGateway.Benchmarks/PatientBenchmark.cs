using RigGateway.Models.Patient;

namespace RigGateway.Benchmarks;

/// <summary>A whole resting run of the virtual patient, recording included, beside the straight 0.5 ms one.</summary>
internal sealed class PatientBenchmark : IBenchmark
{
    private const int RoundCount = 3;

    public string Name => "patient";

    public IAsyncEnumerable<BenchmarkResult> RunAsync() => MeasureResults().ToAsyncEnumerable();

    private static IEnumerable<BenchmarkResult> MeasureResults()
    {
        var (measured, ourRun) = MeasureSpeed(new PatientExperiment());
        var (straight, straightRun) = MeasureSpeed(new PatientExperiment { UsesReferenceIntegrator = true });
        yield return new BenchmarkResult(
            "Virtual patient, 300 s at rest, one core",
            $"{measured:0} × real time",
            $"straight 0.5 ms Runge-Kutta: {straight:0} ×",
            "twice the peer, and 500 ×",
            measured >= 2 * straight && measured >= 500);

        Func<PatientWindow, double>[] pressures = [at => at.SystolicMmHg, at => at.DiastolicMmHg, at => at.MeanMmHg];
        var difference = pressures.Max(pressure => Math.Abs(pressure(ourRun.After) - pressure(straightRun.After)));
        yield return new BenchmarkResult(
            "Virtual patient, largest difference in arterial pressure",
            $"{difference:0.000} mmHg",
            "straight 0.5 ms Runge-Kutta",
            "0.5 mmHg",
            difference <= 0.5);
    }

    /// <summary>The best of a few rounds by processor time, so that the first round warms up the compiler.</summary>
    private static (double TimesRealTime, PatientRun Run) MeasureSpeed(PatientExperiment experiment) =>
        Enumerable.Range(0, RoundCount).Select(_ =>
        {
            var before = Environment.CpuUsage.TotalTime;
            var run = experiment.Run();
            return (MeasureSpeed: experiment.Seconds / (Environment.CpuUsage.TotalTime - before).TotalSeconds, run);
        }).MaxBy(round => round.MeasureSpeed);
}
