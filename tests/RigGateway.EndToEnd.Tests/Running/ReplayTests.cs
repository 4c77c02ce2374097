using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Running;

public sealed class ReplayTests
{
    [Fact]
    public async Task A_real_mock_loop_gives_its_published_figures()
    {
        await using var gateway = await new TestGateway(
            "--replay", Prerequisites.GetReferenceFile("mock-loop/normovolemic.csv"), "--twin", "wk3").StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        await instructor.WaitForMessageAsync("beat", _ => instructor.GetMessages("beat").Length >= 12);
        instructor.SkipReceived();
        var twin = await instructor.WaitForMessageAsync("twin");

        Assert.Equal(75, GetMean("bpm"), 1.0);
        Assert.Equal(109, GetMean("systolic_mmhg"), 2.0);
        Assert.Equal(68, GetMean("diastolic_mmhg"), 2.0);
        Assert.Equal(5.0, GetMean("flow_l_min"), 0.15);
        Assert.Equal(1.016, twin.GetNumber("r"), 0.05 * 1.016);
        Assert.Equal(1.381, twin.GetNumber("c"), 0.05 * 1.381);
        Assert.InRange(twin.GetNumber("rms_mmhg"), 0, 3);
        Assert.Contains("no pump", (await instructor.SendCommandAsync("pace", new { bpm = 60 })).GetString("error"));

        double GetMean(string field) => instructor.GetMessages("beat").Average(beat => beat.Json.GetNumber(field));
    }

    [Fact]
    public async Task A_replay_starts_again_at_its_end_and_ignores_a_configured_valve()
    {
        using var directory = new TemporaryDirectory();
        var file = directory.WriteFile(
            "ramp.csv",
            "time_s,pressure_mmHg\n"
            + string.Concat(Enumerable.Range(0, 50).Select(i => $"{5 + i / 100.0},{80 + i}\n")));
        await using var gateway = await new TestGateway("--replay", file)
        { Environment = { ["RIG_GATEWAY_VALVE"] = $"file:{directory["valve"]}" } }.StartAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        await viewer.WaitForMessageAsync(
            "samples/pressure",
            _ => viewer.GetMessages("samples/pressure").Sum(batch => batch.Json.GetNumbers("v").Length) > 150);

        var samples = viewer.GetMessages("samples/pressure")
            .SelectMany(batch => batch.Json.GetNumbers("t").Zip(batch.Json.GetNumbers("v"))).ToList();
        Assert.All(samples, sample => Assert.Equal(80 + Math.Round(sample.First * 100) % 50, sample.Second));
        Assert.Equal("missing", (await viewer.WaitForMessageAsync("sensors/flow")).GetString("state"));
        Assert.False(File.Exists(directory["valve"]));
    }
}
