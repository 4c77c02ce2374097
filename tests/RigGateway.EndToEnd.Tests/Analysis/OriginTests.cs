using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Recordings;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Analysis;

/// <summary>Simulated data is marked in every output, and is never labelled as measured.</summary>
public sealed class OriginTests : IDisposable
{
    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public async Task A_demos_recording_stays_simulated_through_each_export()
    {
        await using (var gateway = await TestGateway.StartDemoAsync("--flow-position", "inflow"))
        {
            using var instructor = await gateway.ConnectInstructorAsync();
            await instructor.ExecuteCommandAsync("demo", new { manual = true, manual_bpm = 120 });
            var id = await instructor.StartRecordingAsync(new { seconds = 6 });
            await instructor.WaitForRecordingEndAsync();
            using var http = gateway.CreateHttpClient();
            foreach (var (format, name) in new[]
                { ("csv", "d.csv"), ("xlsx", "d.xlsx"), ("legacy", "d.zip"), ("sqlite", "d.sqlite") })
            {
                await File.WriteAllBytesAsync(
                    _directory[name], await http.GetByteArrayAsync($"api/recordings/{id}/{format}"));
            }
        }

        foreach (var name in (string[])["d.csv", "d.xlsx", "d.zip", "d.sqlite"])
        {
            var run = await RunCommandAsync(
                "analyze", _directory[name], "--plot", _directory["p.svg"], "--csv", _directory["beats.csv"]);

            Assert.Contains(", simulated:", run);
            AssertEveryPanelMarked(ReadFile("p.svg"));
            Assert.Matches(@"\A.*,simulated\r?\n(.*,1\r?\n)+\z", ReadFile("beats.csv"));
        }

        Assert.Contains(
            "on the simulated pressure", await RunCommandAsync("cuff", _directory["d.csv"], "--as", "arterial"));

        // The two legacy files have no field for the mark.
        await System.IO.Compression.ZipFile.ExtractToDirectoryAsync(_directory["d.zip"], _directory["pair"]);
        await RunCommandAsync(
            "analyze", _directory["pair"], "--rate", "200", "--flow-rate", "200", "--plot", _directory["p.svg"]);
        Assert.DoesNotContain("Measured", ReadFile("p.svg"));
    }

    [Fact]
    public async Task A_simulation_that_is_read_back_is_marked_in_every_output()
    {
        await RunCommandAsync("simulate", "wk3", "--cycles", "6", "--csv", _directory["s.csv"]);

        var json = await RunCommandAsync(
            "analyze", _directory["s.csv"], "--json", "--report", _directory["r.html"], "--rcr",
            _directory["rcr.json"]);
        await RunCommandAsync(
            "compare", "--group", $"a={_directory["s.csv"]}", "--group", $"b={_directory["s.csv"]}",
            "--plot", _directory["c.svg"]);

        Assert.True((bool)JsonNode.Parse(json)!["source"]!["simulated"]!);
        Assert.True((bool)JsonNode.Parse(ReadFile("rcr.json"))!["simulated"]!);
        Assert.Contains("Simulated and modelled pressure", ReadFile("r.html"));
        Assert.DoesNotContain("Measured", ReadFile("r.html"));
        Assert.All(
            Regex.Matches(ReadFile("r.html"), "base64,([^\"]+)"),
            image => AssertEveryPanelMarked(Encoding.UTF8.GetString(Convert.FromBase64String(image.Groups[1].Value))));
        AssertEveryPanelMarked(ReadFile("c.svg"));
    }

    [Fact]
    public async Task Other_data_is_not_called_simulated_and_its_plot_states_the_settings()
    {
        await RunCommandAsync(
            "analyze", _directory.WriteFile("a.csv", CreateCsv()), "--zc", "0.05", "--plot", _directory["p.svg"],
            "--rcr",
            _directory["rcr.json"]);

        Assert.Contains("Measured and modelled pressure", ReadFile("p.svg"));
        Assert.Contains("Settings: --zc 0.05.", ReadFile("p.svg"));
        Assert.DoesNotContain(
            "simulated", ReadFile("p.svg") + ReadFile("rcr.json"), StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("simulate wk3")]
    [InlineData("cuff --simulate")]
    [InlineData("cuff --population 4")]
    [InlineData("patient --seconds 10")]
    public async Task A_model_marks_its_json_and_every_panel_of_its_figure(string command)
    {
        var json = await RunCommandAsync([.. command.Split(' '), "--json", "--plot", _directory["p.svg"]]);

        Assert.True((bool)JsonNode.Parse(json)!["simulated"]!);
        AssertEveryPanelMarked(ReadFile("p.svg"));
    }

    /// <summary>Each panel has one rotated label, that of its vertical axis.</summary>
    internal static void AssertEveryPanelMarked(string svg)
    {
        var panels = Regex.Count(svg, @"<text [^>]*transform=""matrix\(\S+ -1 1 ");
        Assert.NotEqual(0, panels);
        Assert.Equal(panels, Regex.Count(svg, @">\s*simulated( cuff)?\s*</text>"));
        Assert.DoesNotContain("measured", svg, StringComparison.OrdinalIgnoreCase);
    }

    private static async Task<string> RunCommandAsync(params string[] arguments)
    {
        var run = await Shell.RunGatewayAsync(arguments);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output;
    }

    private string ReadFile(string name) => File.ReadAllText(_directory[name]);
}
