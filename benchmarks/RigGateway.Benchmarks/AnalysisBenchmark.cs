using System.Diagnostics;
using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Benchmarks;

/// <summary>
/// The whole of <c>rig-gateway analyze --json</c> on long CSV files, from the process's start to its end, beside
/// Math.NET's Levenberg-Marquardt fitting one model to the same samples in memory.
/// </summary>
internal sealed class AnalysisBenchmark : IBenchmark
{
    public const int RateHz = 100;

    private const int RoundCount = 3;

    public string Name => "analysis";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        var path = Path.Combine(Directory.CreateTempSubdirectory("rig-benchmark-").FullName, "run.csv");
        try
        {
            var (pressure, inflow) = WriteRecording(path, seconds: 3600, FlowPosition.Inflow);
            var (hour, peer) = (await MeasureBestAsync(path, FlowPosition.Inflow), RunPeerFit(pressure, inflow));
            yield return new BenchmarkResult(
                "Analysis, an hour at 100 Hz with inflow: every method",
                $"{hour}",
                $"Math.NET, wk3 alone: {peer.Seconds:0.0} s, C {peer.C:0.000}",
                "3 s and 200 MB",
                hour is { Seconds: < 3, Megabytes: < 200 });

            WriteRecording(path, seconds: 3600, FlowPosition.Outflow);
            var rig = await MeasureBestAsync(path, FlowPosition.Outflow);
            yield return new BenchmarkResult(
                "Analysis, an hour at 100 Hz with outflow", $"{rig}", "the same with inflow", "3 s and 200 MB",
                rig is { Seconds: < 3, Megabytes: < 200 });

            WriteRecording(path, seconds: 36_000, FlowPosition.Inflow);
            var ten = await MeasureAnalysisAsync(path, FlowPosition.Inflow);
            yield return new BenchmarkResult(
                "Analysis, ten hours with inflow",
                $"{ten}",
                $"one hour: {ten.Seconds / hour.Seconds:0.0} × as long",
                "10 × one hour",
                ten.Seconds < 10 * hour.Seconds);
        }
        finally
        {
            Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);
        }
    }

    /// <summary>
    /// Beats that vary in length and strength, with noise, into a compliance that stiffens: no model fits exactly.
    /// </summary>
    public static (double[] Pressure, double[] Flow) WriteRecording(string path, int seconds, FlowPosition position)
    {
        var (normal, count) = (new Normal(0, 1, new Random(1)), seconds * RateHz);
        var (pressure, flow) = (new double[count], new double[count]);
        var (chamber, phase, period, peak) = (85.0, 0.0, 0.83, 500.0);
        using var file = new StreamWriter(path);
        file.WriteLine("time_s,pressure_mmHg,flow_mL_s");
        for (var i = 0; i < count; i++, phase += 1.0 / RateHz)
        {
            if (phase >= period)
            {
                (phase, period, peak) = (phase - period, 0.83 + 0.03 * normal.Sample(), 500 + 20 * normal.Sample());
            }

            var inflow = phase < 0.33 ? peak * Math.Pow(double.SinPi(phase / 0.33), 2) : 0;
            var rise = (inflow - chamber) / (2 * Math.Exp(-0.005 * chamber)) / RateHz;
            pressure[i] =
                chamber + rise / 2 + (position == FlowPosition.Inflow ? 0.05 * inflow : 0) + 0.5 * normal.Sample();
            flow[i] = (position == FlowPosition.Inflow ? inflow : chamber) + 2 * normal.Sample();
            chamber += rise;
            file.WriteLine($"{(double)i / RateHz:0.00},{pressure[i]:0.0},{flow[i]:0.0}");
        }

        return (pressure, flow);
    }

    private static async Task<ResourceUsage> MeasureBestAsync(string path, FlowPosition position) =>
        (await AsyncEnumerable.Range(0, RoundCount)
            .Select(async (int _, CancellationToken _) => await MeasureAnalysisAsync(path, position))
            .MinByAsync(cost => cost.Seconds))!;

    private static async Task<ResourceUsage> MeasureAnalysisAsync(string path, FlowPosition position)
    {
        string[] arguments = ["analyze", path, "--json", "--flow-position", $"{position}".ToLowerInvariant()];
        var clock = Stopwatch.StartNew();
        using var process =
            Process.Start(new ProcessStartInfo(Programs.Current, arguments) { RedirectStandardOutput = true })!;
        var (output, buffer, peakBytes) = (new MemoryStream(), new byte[1 << 16], 0L);
        while (await process.StandardOutput.BaseStream.ReadAsync(buffer) is > 0 and var count)
        {
            output.Write(buffer, 0, count);
            peakBytes = Math.Max(peakBytes, GetPeakBytes(process));
        }

        await process.WaitForExitAsync();
        var seconds = clock.Elapsed.TotalSeconds;
        var fits = JsonNode.Parse(output.ToArray())!["fits"]!;
        return new ResourceUsage(seconds, peakBytes / 1e6, (double)(fits["wk3"] ?? fits["wk2"])!["c"]!);
    }

    private static long GetPeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private static (double Seconds, double C) RunPeerFit(double[] pressure, double[] inflow)
    {
        var (clock, vector) = (Stopwatch.StartNew(), Vector<double>.Build);
        var objective = ObjectiveFunction.NonlinearModel(
            (logs, _) => vector.Dense(
                new Windkessel(WindkesselKind.Wk3, Math.Exp(logs[0]), Math.Exp(logs[1]), Math.Exp(logs[2]))
                    .Settle(new Signal(inflow, RateHz)).Values.ToArray()),
            vector.Dense(inflow),
            vector.Dense(pressure));
        var minimum = new LevenbergMarquardtMinimizer(functionTolerance: 1e-6, stepTolerance: 1e-6)
            .FindMinimum(objective, vector.Dense([0.1, 0.1, -3.5]));
        return (clock.Elapsed.TotalSeconds, Math.Exp(minimum.MinimizingPoint[1]));
    }

    private sealed record ResourceUsage(double Seconds, double Megabytes, double C)
    {
        public override string ToString() => $"{Seconds:0.0} s, {Megabytes:0} MB, C {C:0.000}";
    }
}
