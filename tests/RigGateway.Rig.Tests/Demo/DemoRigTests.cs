using RigGateway.Device.Pacing;
using RigGateway.Models.Signals;
using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Demo;

public sealed class DemoRigTests : IDisposable
{
    private readonly FastRig _rig = new FastRig().AdvanceTime(20);

    private BeatMessage Beat => _rig.GetLast<BeatMessage>();

    private TwinMessage Twin => _rig.GetLast<TwinMessage>();

    [Fact]
    public void It_starts_by_itself_and_gives_the_real_rigs_figures()
    {
        Assert.Equal(60, Beat.Bpm, 0.5);
        Assert.Equal(130, Beat.SystolicMmHg, 2.0);
        Assert.Equal(80, Beat.DiastolicMmHg, 2.0);
        Assert.Equal(5.1, Beat.FlowLMin!.Value, 0.1);
        AssertTwin(r: 1.24, c: 1.15);
        Assert.InRange(Twin.RmsMmHg!.Value, 0.3, 4);
        Assert.Empty(_rig.GetLast<HealthMessage>().Warnings);
    }

    [Fact]
    public void No_setting_of_its_knobs_looks_like_a_failed_sensor() => SeededRandom.CheckProperty(20, random =>
    {
        using var rig = new FastRig().AdvanceTime(1);
        var (r, c) = (random.GetItems([0.3, 1, 4], 1)[0], random.GetItems([0.3, 1, 3], 1)[0]);
        rig.ExecuteCommand("demo", $"{{'air':{random.NextBetween(0.1, 0.8):0.00},'r':{r},'c':{c},'distal':true}}")
            .ExecuteCommand("pace", $"{{'bpm':{random.Next(32, 121)},'duty':{random.NextBetween(0.2, 0.75):0.00}}}")
            .AdvanceTime(15)
            .ExecuteCommand("demo", "{'air':0}").AdvanceTime(15);

        Assert.Contains(rig.GetLast<PacingMessage>().Fault?.Code, (FaultCode?[])[null, FaultCode.OverPressure]);
    });

    [Fact]
    public void Its_beats_are_the_same_when_the_pacers_reports_come_late()
    {
        _rig.Published.Clear();
        _rig.AdvanceTime(10, now => _rig.ReportDelaySeconds = now % 3 < 1 ? 0.25 : 0);

        Assert.InRange(_rig.Published.OfType<BeatMessage>().Count(), 9, 11);
        Assert.All(_rig.Published.OfType<BeatMessage>(), beat =>
        {
            Assert.Equal(60, beat.Bpm, 0.5);
            Assert.Equal(80, beat.DiastolicMmHg, 2.0);
        });
    }

    [Fact]
    public void Every_message_is_marked_simulated_and_no_batch_is_missing()
    {
        Assert.All(_rig.Published, message => Assert.True(message.Simulated));
        Assert.All(_rig.Published.OfType<SamplesMessage>().GroupBy(batch => batch.Channel), channel =>
            Assert.Equal(Enumerable.Range(0, channel.Count()), channel.Select(batch => (int)batch.Seq)));
    }

    [Theory]
    [InlineData("fast", 120)]
    [InlineData("long-systole", 60)]
    public void Less_time_to_refill_gives_a_smaller_stroke_and_a_safe_pressure(string preset, double bpm)
    {
        _rig.ExecuteCommand("pace", $"{{'preset':'{preset}'}}").AdvanceTime(20);

        Assert.Equal(bpm, Beat.Bpm, 1.0);
        Assert.InRange(Beat.StrokeMl!.Value, 30, 75);
        Assert.InRange(_rig.Published.OfType<BeatMessage>().Max(beat => beat.SystolicMmHg), 100, 180);
    }

    [Theory]
    [InlineData(1.7, 1.15)]
    [InlineData(0.8, 1.15)]
    [InlineData(1.24, 0.7)]
    [InlineData(1.24, 1.9)]
    public void The_twin_follows_a_knob_within_ten_beats(double r, double c)
    {
        _rig.ExecuteCommand("demo", $"{{'r':{r},'c':{c}}}").AdvanceTime(10);

        AssertTwin(r, c);
    }

    [Fact]
    public void On_manual_timing_the_twin_runs_from_the_beats_and_stop_is_said_to_have_no_effect()
    {
        _rig.ExecuteCommand("demo", "{'manual':true,'manual_bpm':80}").ExecuteCommand("stop").AdvanceTime(15);

        Assert.Equal(80, Beat.Bpm, 1.0);
        Assert.Equal("beats", Twin.Timing);
        AssertTwin(1.24, 1.15);
        Assert.Equal("manual-timing", _rig.GetLast<HealthMessage>().Warnings.Single().Code);
    }

    [Fact]
    public void Over_pressure_on_manual_timing_is_an_alarm_to_close_the_air()
    {
        _rig.ExecuteCommand("demo", "{'manual':true,'air':1.5,'r':2.5}").AdvanceTime(15);

        Assert.Equal(FaultCode.OverPressure, _rig.GetLast<PacingMessage>().Fault?.Code);
        Assert.Equal(WarningLevel.Alarm, _rig.GetLast<HealthMessage>().Warnings[0].Level);
    }

    [Fact]
    public void With_the_probe_at_the_inflow_the_measured_flow_drives_the_twin()
    {
        _rig.ExecuteCommand("demo", "{'probe':'inflow'}").ExecuteCommand("twin", "{'model':'wk3'}").AdvanceTime(15);

        Assert.Equal((FlowPosition.Inflow, "probe"), (_rig.GetLast<InfoMessage>().FlowPosition, Twin.Timing));
        AssertTwin(1.24, 1.15);
    }

    public void Dispose() => _rig.Dispose();

    private void AssertTwin(double r, double c)
    {
        Assert.Equal(r, Twin.R!.Value, 0.05 * r);
        Assert.Equal(c, Twin.C!.Value, 0.1 * c);
    }
}
