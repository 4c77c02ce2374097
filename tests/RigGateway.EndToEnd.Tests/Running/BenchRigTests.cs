using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Running;

public sealed class BenchRigTests
{
    [Fact]
    public Task The_twin_finds_the_rigs_R_and_C_at_any_rate_floor_and_stroke()
    {
        Prerequisites.RequireLinux();
        return Task.WhenAll(
            AssertTwinFitsAsync(pressureHz: 50, floorMmHg: 70, stroke: _ => 1),
            AssertTwinFitsAsync(pressureHz: 100, floorMmHg: 0, stroke: x => 2 * (1 - x)),
            AssertTwinFitsAsync(pressureHz: 150, floorMmHg: 70, stroke: x => 3 * x * x));
    }

    private static async Task AssertTwinFitsAsync(int pressureHz, double floorMmHg, Func<double, double> stroke)
    {
        using var rig = new BenchRig(pressureHz, floorMmHg, stroke);
        await using var gateway = await new TestGateway(rig.Flags).StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        await instructor.WaitForStateAsync("sensors/pressure", "ok");
        Assert.Equal(
            ("stopped", false), ((await instructor.WaitForMessageAsync("pacing")).GetString("state"), rig.Valve.High));

        await instructor.ExecuteCommandAsync("pace", new { bpm = 72, duty = 0.4 });
        var beat = await instructor.WaitForMessageAsync("beat", _ => instructor.GetMessages("beat").Length >= 12);
        instructor.SkipReceived();
        var twin = await instructor.WaitForMessageAsync("twin");

        Assert.Equal(BenchRig.R, twin.GetNumber("r"), 0.05 * BenchRig.R);
        Assert.Equal(BenchRig.C, twin.GetNumber("c"), 0.10 * BenchRig.C);
        Assert.Equal(72, beat.GetNumber("bpm"), 1.5);
        Assert.Equal(BenchRig.StrokeMl, beat.GetNumber("stroke_ml"), 3.0);
        Assert.False((bool)beat["simulated"]!);
        Assert.Equal(
            pressureHz, instructor.GetMessages("sensors/pressure")[^1].Json.GetNumber("rate_hz"), 0.01 * pressureHz);
        Assert.Equal(10 * 60.0 / 72, rig.Valve.Rises[11] - rig.Valve.Rises[1], 0.05);
        Assert.Equal(0, rig.Pressure.Written + rig.Flow.Written);
    }
}
