using RigGateway.Models.Tests.Validation;

namespace RigGateway.Benchmarks;

/// <summary>How often a faulty signal gives a wrong R or C with no warning, and a clean one gets a warning.</summary>
internal sealed class FaultStudyBenchmark : IBenchmark
{
    private const int RigCount = 4500;

    public string Name => "spoiled";

    public IAsyncEnumerable<BenchmarkResult> RunAsync() => MeasureResults("Files", FaultStudy.RunOnFiles)
        .Concat(MeasureResults("Twin", FaultStudy.RunOnTwin)).ToAsyncEnumerable();

    private static IEnumerable<BenchmarkResult> MeasureResults(string description, Func<int, int, FaultStudy> run)
    {
        var study = run(FaultStudy.FirstSeed, RigCount);
        var (faulty, clean) = (study.Faulty, study.Clean);
        var (wrong, warned) = (faulty.Count(trial => trial.Misleads), clean.Count(trial => trial.Warning is not null));
        var silent = faulty.Count(trial => trial.Warning is null);
        yield return new BenchmarkResult(
            $"{description}: spoiled signals with no wrong R or C that lacks a warning",
            FormatFraction(faulty.Count - wrong, faulty.Count),
            $"of those with no warning, {FormatFraction(silent - wrong, silent)}", "99 %",
            wrong <= 0.01 * faulty.Count);
        yield return new BenchmarkResult(
            $"{description}: clean signals with a warning", FormatFraction(warned, clean.Count),
            $"wrong without one, {clean.Count(trial => trial.Misleads)}", "2 %", warned <= 0.02 * clean.Count);
        foreach (var name in ((string[])["R", "C"]).Where(name => !double.IsNaN(study.GetCoverage(name, 1))))
        {
            yield return new BenchmarkResult(
                $"{description}: {name} within once, twice and three times its ±",
                string.Join(
                    ", ", Enumerable.Range(1, 3).Select(times => $"{100 * study.GetCoverage(name, times):0.0} %")),
                "a normal error, 68.3 %, 95.4 %, 99.7 %", "90 % within twice, 99 % within three times",
                study.GetCoverage(name, 2) >= 0.9 && study.GetCoverage(name, 3) >= 0.99);
        }

        foreach (var flaw in faulty.GroupBy(trial => trial.Rig.InjectedFault))
        {
            yield return new BenchmarkResult(
                $"{description}, {flaw.Key.ToKebabCase()}: wrong with no warning",
                FormatFraction(flaw.Count(trial => trial.Misleads), flaw.Count()),
                $"warned of, {flaw.Count(trial => trial.Warning is not null)}", "", true);
        }
    }

    private static string FormatFraction(int count, int all) => $"{100.0 * count / all:0.0} % ({count} of {all})";
}
