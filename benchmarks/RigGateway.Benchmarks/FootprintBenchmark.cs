using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// What the two processes take while pacing with both ports and one viewer, and how soon they give a sample.
/// </summary>
internal sealed class FootprintBenchmark : IBenchmark
{
    private const int StartCount = 7;
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(20), Duration = TimeSpan.FromSeconds(20);

    public string Name => "footprint";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        using var rig = new BenchRig();
        var start = await MeasureStartAsync(Programs.Current, rig);
        yield return new BenchmarkResult(
            $"Start to first sample at a subscriber, median of {StartCount}",
            $"{start.Sample:0.00} s; serving after {start.Serving:0.00} s",
            $"the release: {(await MeasureStartAsync(Programs.Release, rig)).Sample:0.00} s", "0.25 s",
            start.Sample <= 0.25);

        var (percent, residentMb) = await MeasurePacingAsync(Programs.Current, rig);
        var release = await MeasurePacingAsync(Programs.Release, rig);
        yield return new BenchmarkResult(
            "Pacing with both boards and a viewer", $"{percent:0.0} % of a core, {residentMb:0} MB",
            $"the release: {release.Percent:0.0} %, {release.ResidentMb:0} MB", "3.5 % and 75 MB",
            percent <= 3.5 && residentMb <= 75);
    }

    private static async Task<(double Serving, double Sample)> MeasureStartAsync(string program, BenchRig rig)
    {
        List<(double Serving, double Sample)> starts = [];
        while (starts.Count < StartCount)
        {
            var began = Posix.Now;
            await using var gateway = await new TestGateway(rig.Flags) { Program = program }.StartAsync();
            var serving = Posix.Now - began;
            using var viewer = await gateway.ConnectViewerAsync();
            await viewer.WaitForMessageAsync("samples/pressure");
            starts.Add((serving, viewer.GetMessages("samples/pressure")[0].Seconds - began));
            await gateway.StopAsync();
        }

        return (starts.Select(start => start.Serving).GetPercentile(0.5),
            starts.Select(start => start.Sample).GetPercentile(0.5));
    }

    private static async Task<(double Percent, double ResidentMb)> MeasurePacingAsync(string program, BenchRig rig)
    {
        await using var gateway = await new TestGateway(rig.Flags) { Program = program }.StartAsync();
        using (var instructor = await gateway.ConnectInstructorAsync())
        {
            await instructor.WaitForStateAsync("sensors/pressure", "ok");
            await instructor.ExecuteCommandAsync("pace", new { bpm = 60 });
        }

        using var viewer = await MinimalMqttClient.ConnectAsync(gateway.Url.Port, webSocket: true);
        await viewer.SubscribeAsync("#", (_, _, _) => { });
        await Task.Delay(WarmUp);
        var percent = await Programs.MeasureLoadAsync(Task.Delay(Duration), gateway.ProcessId, gateway.PacerId);
        var residentMb = gateway.GetResidentMb();
        await gateway.StopAsync();
        return (percent, residentMb);
    }
}
