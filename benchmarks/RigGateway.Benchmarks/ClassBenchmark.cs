using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// Thirty students who all do the same thing at once, beside the release, on every core and on one. Meanwhile an
/// instructor starts and stops the pump several times a second.
/// </summary>
internal sealed class ClassBenchmark : IBenchmark
{
    private const int RecordingCount = 2000, RoundCount = 2;
    private const string LongRecording = "9999-long";

    public string Name => "class";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        using var data = new TemporaryDirectory();
        await CreateRecordingsAsync(Programs.Release, data["data"]);
        foreach (var (cores, launcher) in new (string, string[])[] { ("all cores", []),
            ("one core", ["taskset", "1"]) })
        {
            var gatewayResult = await RunClassAsync(Programs.Current, launcher, data["data"], watchRig: true);
            var peer = await RunClassAsync(Programs.Release, launcher, data["data"], watchRig: false);
            foreach (var (row, released) in gatewayResult.Rows.Zip(peer.Rows))
            {
                yield return row with { What = $"{row.What}, {cores}", Peer = $"the release: {released.Ours}" };
            }

            foreach (var row in gatewayResult.Meanwhile)
            {
                yield return row with { What = $"{row.What}, {cores}" };
            }
        }
    }

    /// <summary>Fills a data directory, in the release's format: many short recordings, and one of a minute.</summary>
    private static async Task CreateRecordingsAsync(string program, string data)
    {
        await using var gateway =
            await new TestGateway("--demo") { Program = program, DataDirectory = data }.StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient();
        List<byte[]> files = [];
        foreach (var seconds in (int[])[2, 61])
        {
            await instructor.ExecuteCommandAsync("record");
            await Task.Delay(TimeSpan.FromSeconds(seconds));
            var id = instructor.GetMessages("recording")[^1].Json.GetString("recording");
            await instructor.ExecuteCommandAsync("record-stop");
            files.Add(await http.GetByteArrayAsync($"api/recordings/{id}/sqlite"));
        }

        await gateway.StopAsync();
        await File.WriteAllBytesAsync(Path.Combine(data, "recordings", $"{LongRecording}.sqlite"), files[1]);
        for (var copy = 4; copy <= RecordingCount; copy++)
        {
            await File.WriteAllBytesAsync(Path.Combine(data, "recordings", $"{copy:0000}-copy.sqlite"), files[0]);
        }
    }

    private static async Task<(List<BenchmarkResult> Rows, List<BenchmarkResult> Meanwhile)> RunClassAsync(
        string program, string[] launcher, string data, bool watchRig)
    {
        using var valve = new ValveProbe();
        await using var gateway = await new TestGateway("--demo", "--valve", valve.Address)
        {
            Program = program,
            Launcher = launcher,
            DataDirectory = data,
            Environment = { ["RIG_GATEWAY_KEY"] = Mosquitto.Password },
        }.StartAsync();
        using var students = new StudentClients(gateway);
        using var viewer = await gateway.ConnectViewerAsync();
        await Task.Delay(TimeSpan.FromSeconds(20));
        var steadyUntil = viewer.GetMessages("beat")[^1].Json.GetNumber("t");
        if (!watchRig)
        {
            return (await RunLessonAsync(students, steadyUntil, round: 0), []);
        }

        var quiet = await MonitorRigAsync(gateway, valve, viewer, Task.Delay(TimeSpan.FromSeconds(40)));
        var first = RunLessonAsync(students, steadyUntil, round: 0);
        var busy = await MonitorRigAsync(gateway, valve, viewer, RunMoreLessonsAsync());
        await Task.Delay(TimeSpan.FromMinutes(1));
        var afterMb = gateway.GetResidentMb();
        return (await first,
        [
            new($"Meanwhile, {busy.Stops.Count} Stops", busy.Stops.FormatMs(),
                $"with no class: {quiet.Stops.FormatMs()}",
                "p99 under 10 ms", busy.Stops.GetPercentile(0.99) < 0.01),
            new($"Meanwhile, {busy.LateUs.Count} edges", $"p99 {busy.LateUs.GetPercentile(0.99):0} µs",
                $"with no class: p99 {quiet.LateUs.GetPercentile(0.99):0} µs", "no later",
                busy.LateUs.GetPercentile(0.99) <= quiet.LateUs.GetPercentile(0.99)),
            new("Meanwhile, all processes", $"{busy.PeakMb:0} MB at most", $"with no class: {quiet.PeakMb:0} MB",
                "under 300 MB", busy.PeakMb < 300),
            new("A minute after the class", $"{afterMb:0} MB", "", "under 150 MB", afterMb < 150),
        ]);

        async Task RunMoreLessonsAsync()
        {
            await first;
            for (var round = 1; round < RoundCount; round++)
            {
                await RunLessonAsync(students, steadyUntil, round);
            }
        }
    }

    private static async Task<List<BenchmarkResult>> RunLessonAsync(
        StudentClients students, double steadyUntil, int round)
    {
        List<BenchmarkResult> rows =
        [
            CreateResult(3.4, "Each runs a different patient experiment", await students.RunPatientsAsync(round)),
            CreateResult(1.6, "Each analyses a different 30 s of a recording",
                await students.AnalyzeRecordingAsync(LongRecording)),
            CreateResult(1.6, "Each uploads a different 30 s with an inflow", await students.AnalyzeUploadsAsync()),
        ];
        var (delays, rejectedCount) =
            await students.DragSlidersAsync(StudentClients.Count, Task.Delay(TimeSpan.FromSeconds(8)));
        rows.Add(new(
            "All drag the Lab's sliders", $"{100.0 * rejectedCount / delays.Count:0.#} % refused, {delays.FormatMs()}",
            "",
            "none refused; p99 100 ms", rejectedCount == 0 && delays.GetPercentile(0.99) < 0.1));

        // The release would reject what follows, until its allowance of requests has come back.
        await Task.Delay(TimeSpan.FromSeconds(2));
        var listing = students.ListRecordingsAsync();
        var longest = (await students.DragSlidersAsync(students: 1, until: listing)).Delays.Max();
        rows.Add(new(
            $"All list {RecordingCount} recordings", $"{await listing:0.00} s; the Lab waits {1000 * longest:0} ms", "",
            "0.5 s, and 100 ms", await listing < 0.5 && longest < 0.1));
        rows.Add(CreateResult(1, "Each takes a cuff reading", await students.TakeCuffReadingsAsync(steadyUntil)));
        return rows;

        static BenchmarkResult CreateResult(double target, string description, double seconds) =>
            new(description, $"{seconds:0.0} s", "", $"{target} s", seconds < target);
    }

    private static async Task<(List<double> Stops, List<double> LateUs, double PeakMb)> MonitorRigAsync(
        TestGateway gateway, ValveProbe valve, Subscriber viewer, Task until)
    {
        using var instructor = await MinimalMqttClient.ConnectAsync(gateway.MqttPort, user: "instructor");
        var (stops, before, peakMb) = (new List<double>(), viewer.GetMessages("valve").Length, 0.0);
        instructor.PublishMessage($"{gateway.Prefix}cmd/stop", []);
        while (!until.IsCompleted)
        {
            peakMb = Math.Max(peakMb, gateway.GetResidentMb());
            await Task.Delay(100);
            stops.Add(await instructor.TimeStopAsync(gateway, valve));
        }

        await until;
        instructor.PublishMessage($"{gateway.Prefix}cmd/pace", """{"preset":"rest"}"""u8.ToArray());

        // A stop's fall has no deadline.
        var rises = viewer.GetMessages("valve").Skip(before).Where(edge => edge.Json.GetString("phase") == "systole");
        return (stops, [.. rises.Select(edge => edge.Json.GetNumber("late_us"))], peakMb);
    }
}
