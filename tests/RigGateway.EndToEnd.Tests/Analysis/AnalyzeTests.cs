using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RigGateway.EndToEnd.Tests.Harness;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Analysis;

public sealed class AnalyzeTests : IDisposable
{
    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public async Task One_run_gives_a_summary_a_report_a_plot_the_beats_and_a_boundary_condition()
    {
        var run = await Shell.RunGatewayAsync(
            "analyze", _directory.WriteFile("a&b [x].csv", CreateCsv()), "--from", "2", "--to", "8", "--report",
            _directory["r.html"],
            "--plot", _directory["p.png"], "--csv", _directory["beats.csv"], "--rcr", _directory["rcr.json"]);

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.StartsWith("a&b [x].csv: 5 beats from 2 to 8 s", run.Output);
        Assert.Matches(@"wk3 +1\.00 ± 0\.02 +1\.(30|29)", run.Output);
        Assert.InRange(run.Output.Split('\n').Length, 20, 45);
        Assert.Contains("column 'pressure_mmHg'", run.Error);
        Assert.EndsWith("(--flow-position changes that).\n", run.Error);
        Assert.StartsWith("Time:", run.Error);

        var report = await File.ReadAllTextAsync(_directory["r.html"]);
        Assert.Contains("<h1>a&amp;b [x].csv</h1>", report);
        Assert.Equal(16, Regex.Count(report, "<img [^>]*src=\"data:image/svg"));
        Assert.DoesNotMatch("<script|<link|(src|href)=\"(?!data:)", report);
        Assert.Equal("PNG"u8.ToArray(), (await File.ReadAllBytesAsync(_directory["p.png"]))[1..4]);
        Assert.All(
            (await File.ReadAllLinesAsync(_directory["beats.csv"])).Skip(1),
            row => Assert.Equal(100, double.Parse(row.Split(',')[10]), 0.5));
        AssertNear(
            0.05 * 1333.22, JsonNode.Parse(await File.ReadAllTextAsync(_directory["rcr.json"]))!["bc_values"]!["Rp"],
            0.01);
    }

    [Fact]
    public async Task Conditions_are_compared_recording_by_recording()
    {
        var run = await Shell.RunGatewayAsync(
            "compare", "--json", "--report", _directory["r.html"], "--group", CreateGroup("open", 0.8, 0.9), "--group",
            CreateGroup("closed", 1.2, 1.3));

        // The mean pressures are 85, 95 and 125, 135, so F = 32, and with two degrees of freedom p = 1 − √(F/(2 + F)).
        var mean = run.Json["indices"]!["mean_mmhg"]!;
        AssertNear(130, mean["groups"]![1]!["mean"], 0.001);
        AssertNear(Math.Sqrt(50), mean["groups"]![1]!["sd"], 0.005);
        AssertNear(1 - Math.Sqrt(32 / 34.0), mean["p"], 0.005);
        Assert.Contains("open against closed", await File.ReadAllTextAsync(_directory["r.html"]));

        string CreateGroup(string label, params double[] resistances) =>
            $"{label}={string.Join(',', resistances.Select(r => _directory.WriteFile($"{r}.csv", CreateCsv(r))))}";
    }

    [Theory]
    [InlineData("analyze", "name a file")]
    [InlineData("analyze FILE --from 20", "runs from 0 to 10 s")]
    [InlineData("analyze FILE --from 5 --to 2", "not before")]
    [InlineData("analyze FILE --reprot x.html", "The nearest is --report")]
    [InlineData("analyze FILE --csv FILE", "would overwrite")]
    [InlineData("analyze FILE --spectrum --modulus-unit ohm", "--modulus-unit")]
    [InlineData("compare --group a=FILE", "from 2 to 12 conditions")]
    [InlineData("compare --group a=FILE --group b=gone.csv", "no file 'gone.csv'")]
    public async Task Bad_input_names_its_cause(string command, string cause)
    {
        var file = _directory.WriteFile("run.csv", CreateCsv());

        var run = await Shell.RunGatewayAsync([.. command.Split(' ').Select(word => word.Replace("FILE", file))]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task A_long_command_stops_on_SIGTERM_and_leaves_no_file()
    {
        Prerequisites.RequireLinux();
        using var process = Process.Start(Shell.CreateStartInfo(
            Shell.RigGatewayPath, ["patient", "--seconds", "3600", "--straight", "--csv", _directory["run.csv"]]))!;

        await Polling.WaitUntilAsync(() => Task.FromResult(Directory.GetFiles(_directory.Root) is not []));
        Posix.SendSignal(Signal.Term, process.Id);

        Assert.EndsWith("cancelled\n", await process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.Equal(1, process.ExitCode);
        Assert.Empty(Directory.GetFiles(_directory.Root));
    }
}
