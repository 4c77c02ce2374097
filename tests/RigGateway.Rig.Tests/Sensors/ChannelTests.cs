using System.Text;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Lines;
using RigGateway.Device.Boards.Medlab;
using RigGateway.Device.Pacing;
using RigGateway.Device.Sensors;
using RigGateway.Device.Valve;
using RigGateway.Files.Exports;
using RigGateway.Files.Recordings;
using RigGateway.Models.Signals;
using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Sensors;

/// <summary>A board that prints two pressures, a flow and a temperature 200 times a second.</summary>
public sealed class ChannelTests
{
    private static readonly BoardChannel[] Channels =
    [
        new(Channel.CreatePressure("pressure", "uno"), "1"),
        new(Channel.CreateFlow("flow", "uno"), "2"),
        new(Channel.CreatePressure("distal", "uno") with { DistanceM = 0.5 }, "3") { FullScale = 180 },
        new(new Channel("bath", ChannelQuantity.Other, "°C", "uno"), "4"),
    ];

    [Theory]
    [InlineData(0.0123)]
    [InlineData(0.0625)]
    [InlineData(0.1512)]
    public void The_transit_time_is_within_3_ms_of_a_known_delay(double delay)
    {
        var noise = new Random(1);
        using var rig = FeedLines(
            CreateRig(), 15, t =>
                [GetPulse(t) + noise.NextBetween(-0.3, 0.3), 80,
                    0.9 * GetPulse(t - delay) + noise.NextBetween(-0.3, 0.3), 37]);

        var beats = rig.Published.OfType<BeatMessage>().TakeLast(10)
            .Select(beat => (DownstreamBeat)beat.Channels["distal"]);

        Assert.Equal(10, beats.Count());
        Assert.All(beats, beat => Assert.Equal(1000 * delay, beat.TransitMs!.Value, 3.0));
        Assert.All(beats, beat => Assert.Equal(500 / beat.TransitMs!.Value, beat.PwvMS!.Value, beat.PwvMS.Value / 100));
        Assert.All(beats, beat => Assert.Equal(10, beat.DropMmHg!.Value, 0.3));
        Assert.Equal(new ChannelBeat(37, 37, 37), rig.GetLast<BeatMessage>().Channels["bath"]);
    }

    [Theory]
    [InlineData(-0.05)]
    [InlineData(0.0005)]
    public void A_pressure_upstream_or_too_near_has_no_transit_time(double delay)
    {
        using var rig = FeedLines(CreateRig(), 8, t => [GetPulse(t), 80, GetPulse(t - delay), 37]);

        var beat = (DownstreamBeat)rig.GetLast<BeatMessage>().Channels["distal"];

        Assert.Equal((null, null, "upstream"), (beat.TransitMs, beat.PwvMS, beat.ReasonCode));
    }

    [Theory]
    [InlineData(230, 100, "reached 230 mmHg")]
    [InlineData(100, 179.5, "channel distal reached 180 mmHg, its sensor's full scale")]
    public void Any_pressure_over_the_limit_or_at_full_scale_stops_the_pump(
        double main, double distal, string expectedText)
    {
        using var rig = FeedLines(CreateRig(), 2, _ => [100, 80, 170, 500]).ExecuteCommand("pace", "{'bpm':60}");
        Assert.Equal(PacingState.Running, FeedLines(rig, 1, _ => [100, 80, 170, 500]).GetLast<PacingMessage>().State);

        var fault = FeedLines(rig, 0.3, _ => [main, 80, distal, 37]).GetLast<PacingMessage>().Fault;

        Assert.Equal(FaultCode.OverPressure, fault?.Code);
        Assert.Contains(expectedText, fault!.Message?.ToString());
        Assert.Contains("pacing.cause-remains", rig.SendCommand("reset").GetIds());
    }

    [Fact]
    public void A_flow_that_rises_beside_a_constant_pressure_shows_that_sensor_to_be_stuck()
    {
        using var rig = FeedLines(CreateRig(), 2, _ => [0, 0, 0, 37]).ExecuteCommand("pace", "{'bpm':60}");
        Assert.Null(FeedLines(rig, 5, _ => [0, 0, 0, 37]).GetLast<PacingMessage>().Fault);

        Assert.Equal(
            FaultCode.PressureStuck, FeedLines(rig, 2, _ => [0, 80, 0, 37]).GetLast<PacingMessage>().Fault?.Code);
    }

    [Fact]
    public void Lines_with_another_layout_stop_the_pump()
    {
        using var rig = FeedLines(CreateRig(), 2, t => [GetPulse(t), 80, 90, 37]).ExecuteCommand("pace", "{'bpm':60}");

        var fault = FeedLines(rig, 1.5, t => [80, GetPulse(t), 90]).GetLast<PacingMessage>().Fault;

        Assert.Equal(FaultCode.PressureUnreadable, fault?.Code);
        Assert.Contains("had 4 fields and now have 3", fault!.Message?.ToString());
    }

    [Fact]
    public void Losing_another_channel_is_a_warning_and_a_gap()
    {
        using var rig = FeedLines(CreateRig(), 4, t => [GetPulse(t), 80, 90, 37]).ExecuteCommand("pace", "{'bpm':60}");

        FeedLines(rig, 4, t => [GetPulse(t), 80, double.NaN, 37]);

        Assert.Equal(PacingState.Running, rig.GetLast<PacingMessage>().State);
        Assert.Contains(rig.GetLast<HealthMessage>().Warnings, warning => warning.Code == "channel-lost");
        Assert.Null(rig.GetLast<BeatMessage>().Channels["distal"].Mean);
    }

    [Theory]
    [InlineData(80, false)]
    [InlineData(0.08, true)]
    [InlineData(4800, true)]
    [InlineData(-80, true)]
    public void A_flow_that_cannot_belong_to_the_pressure_is_a_warning(double flow, bool warned)
    {
        using var rig = FeedLines(CreateRig(), 10, t => [GetPulse(t), flow, 90, 37]);

        Assert.Equal(warned, rig.GetLast<HealthMessage>().Warnings.Any(warning => warning.Code == "unlikely-flow"));
    }

    [Fact]
    public void Each_pressure_has_its_own_calibration()
    {
        using var rig = FeedLines(CreateRig(), 3, _ => [5, 0, -7, 37]).ExecuteCommand(
            "calibrate", "{'step':'zero','channel':'distal'}");

        var last =
            FeedLines(rig, 1, _ => [5, 0, -7, 37]).Published.OfType<SamplesMessage>().ToLookup(batch => batch.Channel);

        Assert.Equal((5, 0), (last["pressure"].Last().V[^1], last["distal"].Last().V[^1]));
        Assert.Equal("calibration/distal", rig.GetLast<CalibrationMessage>().Topic);
        Assert.Contains(
            "one of pressure, distal", rig.SendCommand("calibrate", "{'step':'zero','channel':'bath'}")?.ToString());
    }

    [Fact]
    public async Task Further_channels_are_recorded_and_exported_after_the_usual_columns()
    {
        using var rig =
            FeedLines(CreateRig(), 3, t => [GetPulse(t), 80, 90, 36.9]).ExecuteCommand("record", "{'seconds':3}");
        await FeedLines(rig, 5, t => [GetPulse(t), 80, 90, 36.9]).Pipeline.Recorder.WaitUntilSavedAsync();

        using var file = rig.Pipeline.Recordings.Open(rig.GetLast<RecordingMessage>().Recording!);
        using var csv = new MemoryStream();
        CsvExport.WriteSamples(SampleRows.FromRecording(file), csv, _ => { });
        var lines = Encoding.UTF8.GetString(csv.ToArray()).Split('\n', StringSplitOptions.TrimEntries);

        Assert.Equal(Channels.Select(each => each.Channel), file.Channels);
        Assert.EndsWith(",probe_at_outflow,simulated,distal_mmHg,bath_degC", lines[0]);
        Assert.All(lines[1..600], line => Assert.EndsWith(",90,36.9", line));
    }

    [Fact]
    public async Task The_table_of_steps_keeps_three_figures_of_a_channel_that_is_small_in_its_own_unit()
    {
        double[] GetFields(double time) => [GetPulse(time), 80, 90, 0.000_423_1];
        using var rig = FeedLines(CreateRig(), 3, GetFields).ExecuteCommand("pace", "{'bpm':60}").ExecuteCommand(
            "record", "{'seconds':12}");
        await FeedLines(rig, 14, GetFields).Pipeline.Recorder.WaitUntilSavedAsync();

        using var file = rig.Pipeline.Recordings.Open(rig.GetLast<RecordingMessage>().Recording!);
        var table = StepTable.FromRecording(file);

        Assert.Equal(0.000_423, Assert.Single(table.Steps).Channels["bath"].Mean);
        Assert.Equal([3, 6], table.Quantities.TakeLast(2).Select(quantity => quantity.Decimals));
    }

    [Fact]
    public void A_status_code_that_means_no_transducer_is_published_and_ends_the_pacing()
    {
        using var rig = CreateRig(
            new HardwareConfiguration([new MedlabBoard("uno") { DisconnectedStatusCodes = [7] }], [Channels[0]]));
        void SendPackets(double seconds, byte code) => rig.AdvanceTime(
            seconds, now =>
                rig.Pipeline.BoardInputs.OnBytesReceived(
                    "uno", now, [.. BoardBytes.EncodePressure(90), 0xD0, code, 0]));
        SendPackets(2, 0);
        rig.ExecuteCommand("pace", "{'bpm':60}");

        SendPackets(2.5, 7);

        var sensor = rig.Published.OfType<SensorMessage>().Last(each => each.Channel == "pressure");
        Assert.Equal(FaultCode.PressureLost, rig.GetLast<PacingMessage>().Fault?.Code);
        Assert.Equal([7, 0], sensor.BoardStatus);
        Assert.Contains("status code 7", sensor.Detail?.ToString());
    }

    [Theory]
    [InlineData(1.15, 6)]
    [InlineData(0.7, 7.69)]
    public void The_demos_wave_speed_goes_as_one_over_the_root_of_its_compliance(double compliance, double speed)
    {
        using var rig = new FastRig().AdvanceTime(1);
        Assert.Equal(["pressure", "flow"], rig.GetLast<InfoMessage>().Channels.Select(channel => channel.Name));
        Assert.DoesNotContain(rig.Published, message => message.Topic.EndsWith("distal", StringComparison.Ordinal));

        rig.ExecuteCommand("demo", $"{{'distal':true,'c':{compliance}}}").AdvanceTime(20);

        var speeds = rig.Published.OfType<BeatMessage>().TakeLast(10)
            .Select(beat => ((DownstreamBeat)beat.Channels["distal"]).PwvMS!.Value);
        Assert.Equal(speed, speeds.Average(), 0.05 * speed);
    }

    // A rise of 0.1 s from 80 to 120 mmHg and a straight fall, once a second, so its mean is 100.
    private static double GetPulse(double time) => (time + 1) % 1 is var phase && phase < 0.1
        ? 100 - 20 * Math.Cos(Math.PI * phase / 0.1)
        : 120 - 40 * (phase - 0.1) / 0.9;

    private static FastRig CreateRig(HardwareConfiguration? hardware = null)
    {
        var rig = new FastRig(source: settings => new SampleSource(
            new RigSetup(
                RigSource.Rig, ValveAddress.Parse("file:unused", null)!, null, FlowPosition.Outflow, Simulated: false)
            {
                Hardware = hardware ?? new HardwareConfiguration([new LinesBoard("uno")], Channels),
            }));
        rig.Pipeline.BoardInputs.OnPortOpened("uno", "test");
        return rig;
    }

    private static FastRig FeedLines(FastRig rig, double seconds, Func<double, double[]> fields) => rig.AdvanceTime(
        seconds, now =>
    {
        foreach (var time in (double[])[now - 0.015, now - 0.01, now - 0.005, now])
        {
            var line = string.Join(',', fields(time).Select(value => $"{value:0.#######}"));
            rig.Pipeline.BoardInputs.OnBytesReceived("uno", time, Encoding.ASCII.GetBytes($"{line}\n"));
        }
    });
}
