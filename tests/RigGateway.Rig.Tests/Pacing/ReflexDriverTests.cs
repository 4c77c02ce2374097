using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Pacing;

public sealed class ReflexDriverTests : IDisposable
{
    private readonly FastRig _rig = new FastRig().AdvanceTime(15);

    [Fact]
    public void Raising_the_resistance_slows_the_pump_and_the_pressure_settles_nearer_its_old_value()
    {
        using var without = new FastRig().AdvanceTime(15).ExecuteCommand("demo", "{'r':1.736}").AdvanceTime(30);
        var before = GetMeanPressure(_rig);
        var atRest = _rig.ExecuteCommand("reflex").AdvanceTime(15).GetLast<ReflexMessage>();
        Assert.Equal(60, atRest.Bpm!.Value, 1.5);

        var after = _rig.ExecuteCommand("demo", "{'r':1.736}").AdvanceTime(60).GetLast<ReflexMessage>();

        Assert.InRange(after.Bpm!.Value, 35, 57);
        Assert.InRange(GetMeanPressure(_rig) - before, 0, GetMeanPressure(without) - before - 2);
        Assert.True(
            after.BaroreceptorHz > atRest.BaroreceptorHz && after.VagalHz > atRest.VagalHz
            && after.SympatheticHz < atRest.SympatheticHz);
        Assert.Equal(("reflex", 0.4), (_rig.GetLast<PacingMessage>().Driver, _rig.GetLast<PacingMessage>().Duty));
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{before:0.0} to {GetMeanPressure(_rig):0.0} at {after.Bpm} bpm; {GetMeanPressure(without):0.0} without");
    }

    [Fact]
    public void The_rate_stays_inside_the_limits_for_its_duty()
    {
        _rig.ExecuteCommand("pace", "{'duty':0.8}").AdvanceTime(2)
            .ExecuteCommand("reflex", "{'set_point_mmhg':200,'gain':3}").AdvanceTime(40);

        Assert.Equal(120, _rig.Published.OfType<PacingMessage>().Max(pacing => pacing.Bpm));
        Assert.True(_rig.GetLast<ReflexMessage>().Limited);
    }

    [Theory]
    [InlineData("stop", "", "Stopped", null, 60)]
    [InlineData("pace", "{'bpm':72}", "Running", "steady", 72)]
    [InlineData("reflex", "{'on':false}", "Running", "steady", 60)]
    [InlineData("demo", "{'air':1.5,'r':4,'c':0.3}", "Fault", null, 60)]
    public void Any_pace_stop_or_fault_ends_it(string command, string json, string state, string? driver, double bpm)
    {
        var driving = _rig.ExecuteCommand("reflex", "{'set_point_mmhg':90}").AdvanceTime(5).GetLast<ReflexMessage>();
        Assert.Equal((true, "reflex"), (driving.On, _rig.GetLast<PacingMessage>().Driver));
        Assert.InRange(driving.Bpm!.Value, 30, 58);

        var ended = _rig.ExecuteCommand(command, json).AdvanceTime(5).Now;
        var pacing = _rig.AdvanceTime(5).GetLast<PacingMessage>();

        Assert.Equal(
            (false, state, driver, bpm),
            (_rig.GetLast<ReflexMessage>().On, $"{pacing.State}", pacing.Driver, pacing.Bpm));
        var rises = _rig.Published.OfType<ValveMessage>().Where(
            edge => edge.Phase == ValvePhase.Systole && edge.T > ended)
            .Select(edge => edge.T).ToList();
        Assert.Equal(driver is null ? 0 : 5 * bpm / 60, rises.Count);
        Assert.All(rises.Zip(rises.Skip(1), (a, b) => b - a), period => Assert.Equal(60 / bpm, period, 0.0001));
    }

    [Fact]
    public void It_never_starts_a_stopped_pump() =>
        Assert.Contains("Start the pump first", _rig.ExecuteCommand("stop").SendCommand("reflex")?.ToString());

    public void Dispose() => _rig.Dispose();

    private static double GetMeanPressure(FastRig rig) =>
        rig.Published.OfType<BeatMessage>().TakeLast(5).Average(beat => beat.MeanMmHg);
}
