using RigGateway.Models.Analysis;
using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Twin;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Tests.Analysis.TestSignals;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Tests.Analysis;

public class StateChangeTests
{
    private static readonly AnalysisOptions Outflow = new() { FlowPosition = FlowPosition.Outflow, FloorMmHg = 0 };

    [Theory]
    [InlineData(1.5, 0.8, 60, 0.4, "mean_mmhg")]
    [InlineData(1.24, 0.9, 60, 0.4, "pulse_mmhg")]
    [InlineData(1.4, 1.15, 60, 0.4, "mean_mmhg")]
    [InlineData(1.24, 1.15, 66, 0.4, "bpm")]
    [InlineData(1.24, 1.15, 60, 0.25, "max_slope_mmhg_s")]
    public void A_change_gives_two_segments_and_the_results_of_the_longer(
        double r, double c, double bpm, double duty, string expectedIndex)
    {
        var (pressure, flow) = RecordChange(traits => traits with { R = r, C = c, Bpm = bpm, Duty = duty });

        var analysis = ArterialAnalysis.Of(pressure, flow, Outflow);

        Assert.Equal("state-change", Assert.Single(analysis.Findings).Code);
        Assert.Equal([false, true], analysis.Segments.Select(segment => segment.IsAnalyzed));
        Assert.InRange(analysis.Segments[0].To, 38, 41.1);
        Assert.InRange(analysis.Segments[1].From, 39, 46);
        Assert.Contains(expectedIndex, analysis.Segments[1].ChangedIndices);
        AssertNear(r, analysis.Fits[Wk2]!.R, 0.01);
        AssertNear(c, analysis.Fits[Wk2]!.C, 0.03);
        AssertNear(bpm, analysis.Beats!.Bpm, 0.005);
        Assert.InRange(analysis.Beats.Table.Count, 47, 53);
    }

    [Fact]
    public void Each_segment_is_steady_when_it_is_analysed_alone()
    {
        var (pressure, flow) = RecordChange(traits => traits with { R = 1.5, C = 0.8 });

        var analyses =
            ArterialAnalysis.Of(pressure, flow, Outflow)
                .Segments.Select(segment => ArterialAnalysis.Of(pressure.Slice(segment.From, segment.To),
                    flow.Slice(segment.From, segment.To), Outflow)).ToList();

        Assert.All(analyses, analysis => Assert.Empty(analysis.Warnings));
        AssertNear(1.15, analyses[0].Fits[Wk2]!.C, 0.03);
        AssertNear(0.8, analyses[1].Fits[Wk2]!.C, 0.03);
    }

    [Fact]
    public void MixStates_analyses_all_beats_and_warns()
    {
        var (pressure, flow) = RecordChange(traits => traits with { C = 0.8 });

        var analysis = ArterialAnalysis.Of(pressure, flow, Outflow with { MixStates = true });

        Assert.Contains(analysis.Findings, finding => finding.Code == "unsteady");
        Assert.Equal([false, false], analysis.Segments.Select(segment => segment.IsAnalyzed));
        Assert.Equal(analysis.Beats!.Count, analysis.AveragedBeat!.Count);
    }

    [Fact]
    public void A_change_in_the_transit_time_alone_is_detected()
    {
        var response = new Windkessel(Wk3, 1, 1.3, 0.05).Settle(Inflow);
        var distal = SampleFunction(time => response.PressureAt(time + 0.8 - (time < 12 ? 0.1 : 0.06)), 32);

        var analysis = ArterialAnalysis.Of(SampleFunction(response.PressureAt, 32), null, new() { Distal = distal });

        Assert.Equal(["transit_ms"], analysis.Segments[1].ChangedIndices);
        AssertNear(60, analysis.Transit!.TransitMs, 0.01);
    }

    [Fact]
    public void A_staircase_gives_one_segment_for_each_step()
    {
        var rig = new SimulatedRig(new()).RunSeconds(20, isObserved: false);
        double[] resistances = [0.8, 1, 1.25, 1.5, 0.8];
        var recordings =
            resistances.Select(r => rig.ChangeTraits(traits => traits with { R = r }).RecordSignals(20)).ToList();

        var segments = ArterialAnalysis.Of(recordings[^1].Pressure, recordings[^1].Flow, Outflow).Segments;

        Assert.Equal(resistances.Length, segments.Count);
        Assert.All(
            segments.Zip(resistances), step => AssertNear(85 * step.Second, step.First.Indices["mean_mmhg"], 0.01));
    }

    [Theory]
    [InlineData(3, 12)]
    [InlineData(4.3, 30)]
    [InlineData(5, 120)]
    [InlineData(10, 120)]
    public void Breathing_is_no_change_of_state(double breathSeconds, double seconds)
    {
        var pressure = RecordModel(new(Wk3, 1, 1.3, 0.05), seconds, rateHz: 100).Pressure
            .MapSamples((time, mmHg) => 70 + (mmHg - 70) * (1 + 0.12 * Math.Sin(Math.Tau * time / breathSeconds)));

        var analysis = ArterialAnalysis.Of(pressure.WithNoise(0.5, seed: 1));

        Assert.Empty(analysis.Segments);
        Assert.Empty(analysis.Warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Segments_of_random_levels_are_ordered_and_disjoint(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 50; trial++)
        {
            var level = 100.0;
            List<BeatRow> beats = [.. Enumerable.Range(0, random.Next(trial == 0 ? 5000 : 80)).Select(second =>
            {
                level = random.Next(12) == 0 ? 60 + 80 * random.NextDouble() : level;
                return new BeatRow(new Beat(second, 1, level + 25, level - 20, level + random.NextDouble()), 80);
            })];

            var (segments, _) = new StateSegmenter(beats, BeatMetric.CreateAll(SampleFunction(_ => 100, 1), new()))
                .FindSegments(analyzesLongest: true);

            Assert.InRange(segments.Count, 0, StateSegmenter.MaxSegmentCount);
            Assert.All(segments, segment => Assert.Equal(segment.BeatCount, segment.To - segment.From));
            Assert.All(segments.Zip(segments.Skip(1)), pair => Assert.True(pair.First.To <= pair.Second.From));
        }
    }

    /// <summary>The usual rig from 20 to 40 s, and the changed one until 70 s.</summary>
    private static (Signal Pressure, Signal Flow) RecordChange(Func<RigTraits, RigTraits> change)
    {
        var rig = new SimulatedRig(new()).RunSeconds(20, isObserved: false);
        rig.RecordSignals(20);
        return rig.ChangeTraits(change).RecordSignals(30);
    }
}
