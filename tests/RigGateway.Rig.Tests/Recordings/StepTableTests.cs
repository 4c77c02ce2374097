using RigGateway.Files.Recordings;
using RigGateway.Models.Demo;
using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Recordings;

public sealed class StepTableTests : IDisposable
{
    private readonly FastRig _rig = new FastRig().ExecuteCommand("stop").AdvanceTime(1);

    [Fact]
    public void One_sweep_of_five_rates_and_three_duties_gives_fifteen_rows_within_2_percent_of_the_rig_s_truth()
    {
        _rig.ExecuteCommand("demo", "{'distal':true}").AdvanceTime(2).ExecuteCommand(
            "protocol", @"{'text':'record\nsweep bpm=50;70;90;110;130 duty=0.3;0.4;0.5 settle=8 seconds=10'}");
        RunUntil(() => _rig.GetLast<ProtocolMessage>().State == ProtocolState.Finished);

        var table = ReadTable();

        double[] rates = [50, 70, 90, 110, 130], duties = [0.3, 0.4, 0.5];
        Assert.Equal(
            from bpm in rates from duty in duties select (bpm, duty),
            table.Steps.Select(row => (row.Bpm!.Value, row.Duty!.Value)));
        Assert.All(table.Steps, row =>
        {
            var (systolic, diastolic, mean, flow) = ComputeExpected(row.Bpm!.Value, row.Duty!.Value);
            Assert.True(row is { Settled: true, Flags: [] });
            Assert.Equal(row.Bpm.Value, row.MeasuredBpm!.Value, 0.2);
            Assert.InRange(row.Beats - Math.Ceiling(row.Bpm.Value / 6), -1, 0);
            Assert.Equal(
                [systolic, diastolic, mean, flow * 0.06, flow * 60 / row.Bpm.Value],
                new[] { row.SystolicMmHg, row.DiastolicMmHg, row.MeanMmHg, row.FlowLMin, row.StrokeMl }
                    .Select(spread => spread.Mean!.Value),
                (truth, found) => Math.Abs(found / truth - 1) < 0.02);

            // A short systole's sharp peak falls between samples, which costs a small pulse up to 3.2 %.
            Assert.Equal(systolic - diastolic, row.PulseMmHg.Mean!.Value, 1.2);
            Assert.InRange(row.R.Mean!.Value / 1.24, 0.98, 1.02);
            Assert.InRange(row.Channels["distal"].Mean!.Value / mean, 0.8, 1);
        });
        Assert.Equal(StepAxis.Bpm, table.Against);
        Assert.Equal(["duty 0.3", "duty 0.4", "duty 0.5"], table.Lines.Select(line => line.Label.ToString()));
        Assert.Equal([1, 4, 7, 10, 13], table.Lines[1].Steps);
    }

    [Fact]
    public void Only_measured_steps_have_rows_and_one_that_drifts_or_ran_out_of_time_says_so()
    {
        _rig.ExecuteCommand(
            "protocol", @"{'text':'record\nhold seconds=6\nmark up\nramp bpm=90 seconds=5\nwait\nhold beats=9\n"
            + @"pause seconds=1\nmark Late\nhold settle=steady settle_max=1 seconds=30'}");
        RunUntil(() => _rig.GetLast<ProtocolMessage>().Wait is not null);
        AdvanceTime(10).ExecuteCommand("continue");
        RunUntil(() => _rig.GetLast<ProtocolMessage>().State == ProtocolState.Finished);

        var rows = ReadTable().Steps;

        Assert.Equal(
            [("60 bpm, duty 0.4", false), ("90 bpm, duty 0.4", true), ("Late", false)],
            rows.Select(row => (row.Label.ToString(), row.Settled)));
        Assert.Equal(8, rows[1].Beats);
    }

    [Fact]
    public void A_held_pressure_has_a_row_with_its_target_and_no_commanded_rate()
    {
        _rig.ExecuteCommand("protocol", @"{'text':'record\nsweep mean=90;115 settle=steady seconds=10'}");
        RunUntil(() => _rig.GetLast<ProtocolMessage>().State == ProtocolState.Finished);

        var rows = ReadTable().Steps;

        Assert.Equal([(90, null), (115, null)], rows.Select(row => (row.TargetMmHg, row.Bpm)));
        Assert.All(rows, row => Assert.Equal(row.TargetMmHg!.Value, row.MeanMmHg.Mean!.Value, 2.0));
    }

    [Fact]
    public void By_hand_steps_lie_between_marks_and_changes_of_rhythm_less_the_beats_that_are_settling()
    {
        _rig.ExecuteCommand("record").ExecuteCommand("pace", "{'bpm':60,'duty':0.4}");
        AdvanceTime(20).ExecuteCommand("pace", "{'bpm':100}");
        AdvanceTime(20).ExecuteCommand("mark", "{'text':'Tap closed'}").ExecuteCommand("demo", "{'r':1.8}");
        AdvanceTime(20).ExecuteCommand("reflex", "{'on':true}");
        AdvanceTime(20).ExecuteCommand("record-stop");

        var table = ReadTable();

        Assert.Equal(
            [("60 bpm, duty 0.4", 60), ("100 bpm, duty 0.4", 100), ("Tap closed", 100), ("duty 0.4", null)],
            table.Steps.Select(row => (row.Label.ToString(), row.Bpm)));
        Assert.Equal(
            [ComputeExpected(60, 0.4).Mean, ComputeExpected(100, 0.4).Mean, ComputeExpected(100, 0.4, resistance: 1.8)
                .Mean],
            table.Steps.Take(3).Select(row => row.MeanMmHg.Mean!.Value), (a, b) => Math.Abs(b / a - 1) < 0.005);
        Assert.All(table.Steps.Take(3), row => Assert.True(row is { Settled: true, MeanMmHg.Sd: < 0.5 }));
    }

    [Theory]
    [InlineData("50;110")]
    [InlineData("70;74")]
    public void On_manual_timing_a_row_has_the_measured_rate_and_is_flagged(string rates)
    {
        _rig.ExecuteCommand("demo", "{'manual':true,'manual_bpm':72}").AdvanceTime(10);

        var table = RunProtocol($"sweep bpm={rates} settle=4 seconds=10");

        Assert.All(table.Steps, row => Assert.True(row is { Settled: false, Flags: [StepFlag.WrongRate] }));
        Assert.All(table.Steps, row => Assert.Equal(72, row.MeasuredBpm!.Value, 0.2));
        Assert.All(table.Lines.Single().X, bpm => Assert.Equal(72, bpm, 0.2));
    }

    [Fact]
    public void Rhythms_that_are_irregular_by_command_are_not_flagged()
    {
        var rows = RunProtocol(@"sinus bpm=70 settle=10 seconds=30\nirregular settle=5 seconds=30\n"
            + "premature every=9 settle=5 seconds=30").Steps;

        Assert.All(rows, row => Assert.Empty(row.Flags));
        Assert.True(rows[0].Settled && rows[2].Settled);
    }

    [Theory]
    [InlineData(0.0, 4, 12, true)]
    [InlineData(0.0, 4, 30, true)]
    [InlineData(0.8, 4, 16, false)]
    [InlineData(0.8, 2, 30, false)]
    public void A_step_with_a_dip_in_its_middle_is_not_settled(double air, int dipSeconds, int seconds, bool skipped)
    {
        _rig.ExecuteCommand("protocol", $@"{{'text':'record\nhold bpm=60 settle=12 seconds={seconds}'}}");
        AdvanceTime(12 + (seconds - dipSeconds) / 2 - 2).ExecuteCommand("demo", $"{{'air':{air}}}");
        AdvanceTime(dipSeconds).ExecuteCommand("demo", "{'air':1}");
        RunUntil(() => _rig.GetLast<ProtocolMessage>().State == ProtocolState.Finished);

        var row = ReadTable().Steps.Single();

        Assert.False(row.Settled);
        Assert.Equal(skipped ? [StepFlag.SkippedBeats] : [], row.Flags);
    }

    [Fact]
    public void The_first_beat_after_a_pause_is_not_flagged_as_skipped()
    {
        _rig.ExecuteCommand(
            "protocol", @"{'text':'record\nhold bpm=120 beats=12\npause seconds=8\nhold bpm=90 beats=14'}");
        RunUntil(() => _rig.GetLast<ProtocolMessage>().State == ProtocolState.Finished);

        Assert.Equal([0, 0], ReadTable().Steps.Select(row => row.Flags.Count));
    }

    [Fact]
    public void A_beat_that_the_valve_missed_is_flagged()
    {
        List<double> systoles = [0, 1, 2, 4, 5, 6];
        var pulses = systoles.Zip(systoles.Skip(1), (from, to) => (from + 0.1, to - from)).ToList();

        Assert.Equal([StepFlag.SkippedBeats], new StepRhythm(systoles, pulses).GetFlags(maxPeriod: 1));
    }

    [Theory]
    [InlineData("stop", "")]
    [InlineData("record-stop", "")]
    [InlineData("pace", "{'bpm':100}")]
    [InlineData("protocol", "{'text':'hold bpm=100 beats=2'}")]
    public void A_step_that_a_command_ends_is_flagged_as_cut_short(string command, string json)
    {
        _rig.ExecuteCommand("protocol", @"{'text':'record\nsweep bpm=60;80 settle=10 seconds=10'}");
        AdvanceTime(36).ExecuteCommand(command, json);

        Assert.Equal([[], [StepFlag.CutShort]], ReadTable().Steps.Select(row => row.Flags));
    }

    [Fact]
    public void Every_row_is_in_a_figure_and_keeps_its_label_and_the_text_of_its_wait()
    {
        _rig.ExecuteCommand("protocol", @"{'text':'record\nsweep bpm=60;80 settle=3 seconds=3\nwait Close the tap.\n"
            + @"sweep bpm=60;80 seconds=3\nsweep duty=0.3;0.5 seconds=3\nhold seconds=3'}");
        AdvanceTime(2).ExecuteCommand("mark", "{'text':'A bubble'}");
        RunUntil(() => _rig.GetLast<ProtocolMessage>().Wait is not null);
        AdvanceTime(2).ExecuteCommand("continue");
        RunUntil(() => _rig.GetLast<ProtocolMessage>().State == ProtocolState.Finished);

        var table = ReadTable();

        Assert.Equal("60 bpm, duty 0.4", table.Steps[0].Label?.ToString());
        Assert.Equal([null, null, .. Enumerable.Repeat("Close the tap.", 5)], table.Steps.Select(row => row.AfterWait));
        Assert.Equal([StepAxis.Bpm, StepAxis.Duty, StepAxis.Step], table.Figures.Select(figure => figure.Against));
        Assert.Equal(["duty 0.4", "duty 0.4 · Close the tap."], table.Lines.Select(line => line.Label.ToString()));
        Assert.Equal(
            Enumerable.Range(0, 7), table.Figures.SelectMany(figure => figure.Lines).SelectMany(line => line.Steps));
    }

    [Fact]
    public void A_spread_is_the_sample_s_and_a_missing_value_is_no_zero()
    {
        Assert.Equal(new MeanAndSd(4, 2), MeanAndSd.FromValues([2, null, 4, 6], 2));
        Assert.Equal((new MeanAndSd(4, null), new MeanAndSd(null, null)),
            (MeanAndSd.FromValues([4], 2), MeanAndSd.FromValues([null], 2)));
    }

    public void Dispose() => _rig.Dispose();

    /// <summary>The demo's hydraulics in its periodic state, with no boards, beat detector or recording.</summary>
    private static (double Systolic, double Diastolic, double Mean, double FlowMlPerS) ComputeExpected(
        double bpm, double duty, double resistance = 1.24)
    {
        var (hydraulics, pressures, flows) = (new Hydraulics(), new List<double>(), new List<double>());
        for (var step = 0; step < 120_000; step++)
        {
            hydraulics.AdvanceStep(step * Hydraulics.StepSeconds * bpm / 60 % 1 < duty, 1, resistance, 1.15);
            pressures.Add(hydraulics.PressureMmHg);
            flows.Add(hydraulics.OutflowMlPerS);
        }

        pressures = pressures[60_000..];
        return (pressures.Max(), pressures.Min(), pressures.Average(), flows[60_000..].Average());
    }

    /// <summary>The recorder's thread keeps real time, so each second waits until the one before is stored.</summary>
    private FastRig AdvanceTime(int seconds)
    {
        for (var second = 0; second < seconds; second++)
        {
            var status = _rig.AdvanceTime(1).GetLast<RecordingMessage>();
            Assert.True(SpinWait.SpinUntil(
                () => _rig.Pipeline.Recordings.ReadSummary(status.Recording!).Seconds >= status.Seconds - 2,
                TimeSpan.FromSeconds(60)));
        }

        return _rig;
    }

    private void RunUntil(Func<bool> condition)
    {
        for (var seconds = 0; !condition(); seconds++)
        {
            Assert.True(seconds < 600);
            AdvanceTime(1);
        }
    }

    private StepTable RunProtocol(string steps)
    {
        _rig.ExecuteCommand("protocol", $@"{{'text':'record\n{steps}'}}");
        RunUntil(() => _rig.GetLast<ProtocolMessage>().State == ProtocolState.Finished);
        return ReadTable();
    }

    private StepTable ReadTable()
    {
        _rig.AdvanceTime(2).Pipeline.Recorder.WaitUntilSavedAsync().Wait();
        using var file = _rig.Pipeline.Recordings.Open(_rig.GetLast<RecordingMessage>().Recording!);
        return StepTable.FromRecording(file);
    }
}
