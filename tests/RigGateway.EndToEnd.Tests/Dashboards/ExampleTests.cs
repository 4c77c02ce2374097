using System.Globalization;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Dashboards;

public class ExampleTests
{
    private const string Heading = "t,bpm,systolic_mmhg,diastolic_mmhg,mean_mmhg,flow_l_min,stroke_ml,simulated";

    [Fact]
    public async Task The_Python_subscriber_writes_the_beats_as_CSV()
    {
        var python = await PeerPrograms.FindPythonAsync("paho.mqtt");
        await using var gateway = await TestGateway.StartDemoAsync();
        using var viewer = await gateway.ConnectViewerAsync();

        var run = await Shell.RunProgramAsync(
            python, Repository.GetPath("examples/beats_to_csv.py"), "--port", $"{gateway.MqttPort}", "--beats", "2");

        Assert.True(run.ExitCode == 0, run.Error);
        var lines = run.Output.TrimEnd().Split('\n');
        Assert.Equal(3, lines.Length);
        await AssertAreBeats(lines, viewer);
    }

    [Fact]
    public async Task The_Node_RED_flow_logs_the_beats_and_its_buttons_work_the_pump()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        var home = gateway.Scratch;
        home.WriteFile(
            "flows.json",
            File.ReadAllText(Repository.GetPath("examples/node-red-flow.json"))
                .Replace("\"1883\"", $"\"{gateway.MqttPort}\""));
        home.WriteFile(
            "flows_cred.json", $$$"""{"rig-broker":{"user":"instructor","password":"{{{TestGateway.Key}}}"}}""");
        await using var nodeRed = PeerProcess.StartNodeRed(home);
        using var editor =
            new HttpClient { BaseAddress = new Uri(await nodeRed.WaitForOutputAsync("now running at ")) };
        await Polling.WaitUntilAsync(async () =>
            File.Exists(home["beats.csv"]) && (await File.ReadAllLinesAsync(home["beats.csv"])).Length >= 3);
        await AssertAreBeats(File.ReadAllLines(home["beats.csv"])[..3], viewer);

        (await editor.PostAsync("inject/rig-pace", null)).EnsureSuccessStatusCode();
        await viewer.WaitForMessageAsync("pacing", pacing => pacing.GetNumber("bpm") == 72);
        (await editor.PostAsync("inject/rig-stop", null)).EnsureSuccessStatusCode();
        await viewer.WaitForStateAsync("pacing", "stopped");
        await viewer.SendCommandAsync("reset");
        Assert.Contains("needs the instructor's key", await nodeRed.WaitForOutputAsync("reset "));
    }

    [Fact]
    public async Task Prometheus_own_client_library_reads_the_metrics()
    {
        const string Parse = """
            import json, sys
            from prometheus_client.parser import text_string_to_metric_families as parse
            print(json.dumps([{"name": s.name + "".join(f" {v}" for v in s.labels.values()),
                               "value": s.value, "type": f.type, "help": f.documentation}
                              for f in parse(sys.argv[1]) for s in f.samples]))
            """;
        var python = await PeerPrograms.FindPythonAsync("prometheus_client");
        await using var gateway =
            await new TestGateway("--demo") { Environment = { ["LC_ALL"] = "es_ES.UTF-8" } }.StartAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        using var http = gateway.CreateHttpClient();
        await viewer.WaitForMessageAsync("beat");
        var text = await http.GetStringAsync("metrics");

        var samples = (await Shell.RunProgramAsync(python, "-c", Parse, text)).Json.AsArray()
            .ToDictionary(sample => sample!.GetString("name")!, sample => sample!);

        Assert.Equal(text.Split('\n').Count(line => line is not ("" or ['#', ..])), samples.Count);
        Assert.All(
            samples.Values,
            sample => Assert.True(
                sample.GetString("type") is "gauge" or "counter" && sample.GetString("help") != "", $"{sample}"));
        Assert.Equal(0.4, samples["rig_pacing_duty_ratio"].GetNumber("value"));
        Assert.Equal(1, samples["rig_pacing_state running"].GetNumber("value"));
        Assert.Equal("counter", samples["rig_edges_total"].GetString("type"));
    }

    /// <summary>Each row must be, cell for cell, a beat that another client also heard.</summary>
    private static async Task AssertAreBeats(string[] lines, Subscriber viewer)
    {
        Assert.Equal(Heading, lines[0]);
        foreach (var cells in lines[1..].Select(line => line.Split(',')))
        {
            double[] figures =
            [
                .. cells[..^1]
                    .Select(cell => cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture)),
            ];
            var beat = await viewer.WaitForMessageAsync("beat", beat => beat.GetNumber("t") == figures[0]);
            Assert.Equal(Heading.Split(',')[..^1].Select(beat.GetNumber), figures);
            Assert.True(bool.Parse(cells[^1]));
        }
    }
}
