using System.Globalization;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Dashboards;

/// <summary>The MATLAB example, run by Octave. Each test starts with the demo's pump running.</summary>
public sealed class MatlabTests : IAsyncLifetime
{
    private readonly TestGateway _gateway = new("--demo");
    private Subscriber _instructor = null!;

    public async ValueTask InitializeAsync()
    {
        _instructor = await (await _gateway.StartAsync()).ConnectInstructorAsync();
        await _instructor.WaitForStateAsync("pacing", "running");
    }

    [Fact]
    public async Task It_paces_records_plots_the_recording_and_stops_the_pump()
    {
        Prerequisites.FindProgram("gnuplot");
        await using var octave = RunOctaveAsync(
            "'Bpm', 120, 'Duty', 0.35, 'Settle', 0.5, 'Seconds', 2", """
            drawn = @(color, what) get(findobj('type', 'line', 'color', color), what);
            disp(['Drawn: ' jsonencode(struct('title', get(get(drawn([1 0 0], 'parent'), 'title'), 'string'), ...
                't', drawn([1 0 0], 'xdata'), 'pressure', drawn([1 0 0], 'ydata'), 'flow', drawn([0 0 1], 'ydata')))]);
            """);

        var drawn = JsonNode.Parse(await octave.WaitForOutputAsync("Drawn: "))!;

        await _instructor.WaitForMessageAsync(
            "pacing", pacing => (pacing.GetNumber("bpm"), pacing.GetNumber("duty")) == (120, 0.35));
        await _instructor.WaitForStateAsync("pacing", "stopped");
        var recording = await _instructor.WaitForMessageAsync("recording", recording => (bool)recording["active"]!);
        Assert.StartsWith("120 bpm, 2", recording.GetString("name"));
        Assert.Equal("120 bpm, duty 0.35 (simulated)", drawn.GetString("title"));
        using var http = _gateway.CreateHttpClient();
        var csv = await http.GetStringAsync($"api/recordings/{recording.GetString("recording")}/csv");
        var rows = csv.TrimEnd().Split('\n')[1..].Select(line => line.Split(',')).ToArray();
        Assert.InRange(drawn.GetNumbers("t")[^1], 1.9, 2.1);
        Assert.All((string[])["t", "pressure", "flow"], (line, column) => Assert.Equal(
            rows.Select(row => double.Parse(row[column] is "" ? "NaN" : row[column], CultureInfo.InvariantCulture)),
            drawn[line]!.AsArray().Select(value => Math.Round((double?)value ?? double.NaN, 9))));
    }

    [Fact]
    public async Task It_shows_why_a_command_was_rejected_and_stops_the_pump()
    {
        await using var unauthorized = RunOctaveAsync("", key: "wrong");
        Assert.Contains(
            "the instructor's key", await unauthorized.WaitForOutputAsync("The pump may still be running."));

        await using var octave = RunOctaveAsync("'Bpm', 500");

        var reply = await _instructor.WaitForMessageAsync("reply");
        Assert.Contains("500", reply.GetString("error"));
        Assert.Equal(reply.GetString("error"), await octave.WaitForOutputAsync("The gateway refused pace: "));
        await _instructor.WaitForStateAsync("pacing", "stopped");
    }

    [Fact]
    public async Task Ctrl_C_stops_the_pump_and_ends_the_recording()
    {
        await using var octave = RunOctaveAsync("'Settle', 0, 'Seconds', 600");
        await _instructor.WaitForMessageAsync("recording", recording => recording.GetNumber("seconds") > 0.5);

        Posix.SendSignal(Signal.Int, octave.ProcessId);

        await _instructor.WaitForStateAsync("pacing", "stopped");
        await _instructor.WaitForMessageAsync("recording", recording => !(bool)recording["active"]!);
    }

    public ValueTask DisposeAsync()
    {
        _instructor?.Dispose();
        return _gateway.DisposeAsync();
    }

    private PeerProcess RunOctaveAsync(string options, string then = "", string key = TestGateway.Key) => new(
        Prerequisites.FindProgram("octave-cli"), "--norc", "--no-history", "--path", Repository.GetPath("examples"),
        "--eval",
        $"""
        set(0, 'defaultfigurevisible', 'off');
        pace_and_record('{key}', {options}{(options == "" ? "" : ", ")}'Url', '{_gateway.Url}');
        {then}
        """);
}
