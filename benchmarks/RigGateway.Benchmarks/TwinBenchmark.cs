using RigGateway.Models.Beats;
using RigGateway.Models.Demo;
using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Twin;
using RigGateway.Models.Twin;
using RigGateway.Models.Windkessels;

namespace RigGateway.Benchmarks;

/// <summary>
/// The twin's errors on the tests' simulated rig, beside the bedside estimates (mean pressure over mean flow, and
/// stroke volume over pulse pressure), and its share of a core beside the beat detector's.
/// </summary>
internal sealed class TwinBenchmark : IBenchmark
{
    public string Name => "twin";

    public IAsyncEnumerable<BenchmarkResult> RunAsync() => MeasureResults().ToAsyncEnumerable();

    private static IEnumerable<BenchmarkResult> MeasureResults()
    {
        yield return MeasureCost(FlowPosition.Outflow, WindkesselKind.Wk2, msPerFlowSample: 100);
        yield return MeasureCost(FlowPosition.Inflow, WindkesselKind.Wk4p, msPerFlowSample: 4);
        yield return MeasureErrors("60 bpm, after a rest", new(), rig => rig.RunAtRest(2).RunSeconds(15));
        yield return MeasureErrors(
            "120 bpm, after a rest", new() { Bpm = 120 }, rig => rig.RunAtRest(2).RunSeconds(15));
        yield return MeasureErrors(
            "60 bpm, ten beats after both knobs were turned", new(), rig =>
                rig.RunAtRest(2).RunSeconds(15).ChangeTraits(s => s with { R = 3.1 - s.R, C = 2.5 - s.C })
                    .RunBeats(10));
        yield return MeasureErrors(
            "60 bpm, manual timing, never at rest", new() { EdgeBpm = 0 },
            rig => rig.RunSeconds(15.3, isObserved: false).RunSeconds(20));
        yield return MeasureErrors("120 bpm, never at rest", new() { Bpm = 120 }, rig =>
            rig.RunSeconds(15.3, isObserved: false).RunSeconds(20));
        yield return MeasureErrors("60 bpm, duty 0.8", new() { Duty = 0.8 }, rig => rig.RunAtRest(2).RunSeconds(15));
    }

    private static BenchmarkResult MeasureErrors(
        string description, RigTraits basis, Func<SimulatedRig, SimulatedRig> run)
    {
        var (random, strokes) = (new Random(2016), Enum.GetValues<StrokeShape>());
        var rigs = Enumerable.Range(0, 10 * strokes.Length).Select(i =>
        {
            var r = 0.6 + 1.9 * random.NextDouble();
            var rig = run(new SimulatedRig(
                basis with
                {
                    StrokeShape = strokes[i % strokes.Length],
                    R = r,
                    C = 0.5 + 1.5 * random.NextDouble(),
                    MeanFlow = Math.Min(85, 110 / r),
                    Floor = 70 * random.Next(2),
                    Delay = 0.1 * random.NextDouble(),
                    PressureHz = 50 * random.Next(1, 4),
                    FlowLag = 0.1 * random.NextDouble(),
                },
                seed: i));
            var truth = rig.Settings;
            var beat = rig.Truth.Where(sample => sample.Key > rig.Time - 60 / truth.Bpm)
                .Select(sample => sample.Value.MmHg).ToList();
            return (R: rig.Twin.State.R / truth.R, C: rig.Twin.State.C / truth.C,
                PlainR: beat.Average() / (rig.LastFlow?.FlowLMin * 1000 / 60) / truth.R,
                PlainC: rig.LastFlow?.StrokeMl / (beat.Max() - beat.Min()) / truth.C);
        }).ToList();
        return new BenchmarkResult(
            $"Twin, {description}: median and worst error of {rigs.Count} rigs",
            $"R {FormatPercentiles(rigs.Select(rig => rig.R))}; C {FormatPercentiles(rigs.Select(rig => rig.C))}",
            $"R {FormatPercentiles(rigs.Select(rig => rig.PlainR))}; "
            + $"C {FormatPercentiles(rigs.Select(rig => rig.PlainC))}",
            basis.Duty > 0.7 ? "R 5 %" : "R 5 %, C 10 %",
            rigs.All(rig => rig.R is > 0.95 and < 1.05 && (basis.Duty > 0.7 || rig.C is > 0.9 and < 1.1)));
    }

    private static string FormatPercentiles(IEnumerable<double?> ratios)
    {
        double[] errors = [.. ratios.OfType<double>().Select(ratio => 100 * Math.Abs(ratio - 1)).Order()];
        var unknown = ratios.Count() - errors.Length;
        return $"{errors[errors.Length / 2]:0.0} %, {errors[^1]:0.0} %{(unknown > 0 ? $" ({unknown} unknown)" : "")}";
    }

    private static BenchmarkResult MeasureCost(FlowPosition position, WindkesselKind kind, int msPerFlowSample)
    {
        const int Seconds = 300;
        var water = new Hydraulics();
        var samples = Enumerable.Range(0, Seconds * 1000).Select(ms =>
        {
            water.AdvanceStep(ms % 1000 < 400, air: 1, resistance: 1.24, compliance: 1.15);
            return (MmHg: Math.Round(water.PressureMmHg),
                Flow: position == FlowPosition.Inflow ? water.InflowMlPerS : water.OutflowMlPerS);
        }).ToArray();

        var (measured, peer) = (Enumerable.Range(0, 3).Min(_ => MeasureCpuFraction(new LiveTwin(position))),
            Enumerable.Range(0, 3).Min(_ => MeasureCpuFraction(null)));
        return new BenchmarkResult(
            $"Twin, {kind.ToKebabCase()} with the probe at the {position.ToKebabCase()}: share of a core",
            $"{measured:0.000} %", $"beats alone, {peer:0.000} %", "0.5 %", measured < 0.5);

        double MeasureCpuFraction(LiveTwin? twin)
        {
            var (detector, start) = (new BeatDetector(), Environment.CpuUsage.TotalTime);
            twin?.UseModel(kind);
            for (var ms = 0; ms < samples.Length; ms++)
            {
                if (ms % 1000 is 0 or 400)
                {
                    twin?.AddEdge(ms / 1000.0, ms % 1000 == 0);
                }

                if (ms % msPerFlowSample == 0)
                {
                    twin?.AddFlow(ms / 1000.0, samples[ms].Flow);
                }

                if (ms % 10 == 0)
                {
                    twin?.AddPressure(ms / 1000.0, samples[ms].MmHg);
                    _ = detector.AddSample(ms / 1000.0, samples[ms].MmHg) is { } beat ? twin?.AddBeat(beat) : null;
                }
            }

            return 100 * (Environment.CpuUsage.TotalTime - start).TotalSeconds / Seconds;
        }
    }
}
