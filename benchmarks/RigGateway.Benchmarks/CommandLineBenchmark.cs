using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.Files.Writers;
using RigGateway.Models.Signals;

namespace RigGateway.Benchmarks;

/// <summary>Each command from the start of its process to the end, beside the release.</summary>
internal sealed class CommandLineBenchmark : IBenchmark
{
    // A command is repeated for about this long, and its median time is reported.
    private const double RepeatSeconds = 1.5;

    public string Name => "command-line";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        using var directory = new TemporaryDirectory();
        var (brief, hour, workbook) = (directory["12s.csv"], directory["hour.csv"], directory["hour.xlsx"]);
        AnalysisBenchmark.WriteRecording(brief, seconds: 12, FlowPosition.Outflow);
        WriteWorkbook(workbook, AnalysisBenchmark.WriteRecording(hour, seconds: 3600, FlowPosition.Outflow));

        var (analyze, release) = await MeasureBothAsync(["analyze", brief]);
        var import = await MeasureMedianAsync(Programs.Python, ["-c", "import numpy, scipy"]);
        yield return new BenchmarkResult(
            "`analyze` of 12 s", $"{analyze:0.000} s",
            $"Python importing NumPy and SciPy: {import:0.000} s; the release: {release:0.00} s", "half of that import",
            2 * analyze <= import);

        (string Description, string[] Arguments)[] commands =
        [
            ("The same with a plot", ["analyze", brief, "--plot", directory["plot.png"]]),
            ("`analyze` of an hour as CSV", ["analyze", hour]),
            ("The same as a workbook", ["analyze", workbook]),
            ("`compare` of 12 s", ["compare", "--group", $"a={brief}", "--group", $"b={brief}@0..10"]),
            ("`simulate`", ["simulate", "wk3"]),
            ("`cuff`", ["cuff", "--simulate"]),
            ("`patient`", ["patient"]),
            ("`study`", ["study"]),
        ];
        foreach (var (description, arguments) in commands)
        {
            var seconds = await MeasureBothAsync(arguments);
            yield return new BenchmarkResult(
                description, $"{seconds.Current:0.000} s", $"the release: {seconds.Release:0.00} s",
                "faster than the release", seconds.Current < seconds.Release);
        }
    }

    private static void WriteWorkbook(string path, (double[] Pressure, double[] Flow) signals)
    {
        using var file = File.Create(path);
        using var workbook = new Workbook(file, MessageFormatter.Default);
        workbook.AddTable(new OutputTable(
            "Data", ["time_s", "pressure_mmHg", "flow_mL_s"],
            signals.Pressure.Select((mmHg, index) => new object?[]
            {
                (double)index / AnalysisBenchmark.RateHz, Math.Round(mmHg, 1), Math.Round(signals.Flow[index], 1),
            })));
        workbook.FinishFile();
    }

    private static async Task<(double Current, double Release)> MeasureBothAsync(string[] arguments) =>
        (await MeasureMedianAsync(Programs.Current, arguments), await MeasureMedianAsync(Programs.Release, arguments));

    private static async Task<double> MeasureMedianAsync(string program, string[] arguments)
    {
        List<double> seconds = [];
        while (seconds.Sum() < RepeatSeconds)
        {
            var start = Posix.Now;
            var result = await Shell.RunProgramAsync(program, arguments);
            seconds.Add(result.ExitCode == 0 ? Posix.Now - start : throw new InvalidOperationException(result.Error));
        }

        return seconds.GetPercentile(0.5);
    }
}
