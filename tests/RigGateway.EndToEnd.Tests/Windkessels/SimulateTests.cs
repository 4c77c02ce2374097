using System.Xml.Linq;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Windkessels;

public class SimulateTests
{
    [Theory]
    [InlineData("wk2", 129.69, 73.74, 100, 6)]
    [InlineData("wk3", 141.81, 75.23, 105, 6)]
    [InlineData("wk4s", 129.07, 75.81, 105, 6)]
    [InlineData("wk4p", 124.46, 75.15, 100, 6)]
    [InlineData("wk4p --c 0,5", 155.00, 53.42, 100, 6)]
    [InlineData("wk2 --bpm 180 --duty 0.3 --peak-flow 424", 71.79, 55.91, 63.6, 3.816)]
    [InlineData("wk4p --zc 0 --l 0 --floor 70 --cycles 40", 199.69, 143.74, 170, 6)]
    public async Task The_beat_meets_the_values_from_Fourier_series(
        string arguments, double systolic, double diastolic, double mean, double output)
    {
        var result = (await RunSimulateAsync($"{arguments} --json")).Json;

        Assert.Equal(systolic, (double)result["systolic_mmhg"]!, 0.02);
        Assert.Equal(diastolic, (double)result["diastolic_mmhg"]!, 0.02);
        Assert.Equal(mean, (double)result["mean_mmhg"]!, 0.02);
        Assert.Equal(output, (double)result["cardiac_output_l_min"]!, 0.001);
        Assert.Equal(output * 1000 / (double)result["bpm"]!, (double)result["stroke_ml"]!, 0.01);
    }

    [Fact]
    public async Task The_table_gives_SI_and_CGS_beside_medical_units_and_an_unused_flag_is_named()
    {
        var run = await RunSimulateAsync("wk3 --l 0.01");

        Assert.Matches(@"Systolic +141\.81 +mmHg +1890[5-8] +Pa +1890[5-8]\d +dyn/cm²", run.Output);
        Assert.Matches(@"R +1\.000 +mmHg·s/mL +1\.333e8 +Pa·s/m³ +1333 ", run.Output);
        Assert.Matches(@"0\.1467 [^°]+-62\.7 +°", run.Output);
        Assert.StartsWith("warning: --l has no effect", run.Error);
    }

    [Fact]
    public async Task With_no_inflow_the_CSV_decays_from_the_starting_pressure()
    {
        using var directory = new TemporaryDirectory();

        var run = await RunSimulateAsync(
            $"wk2 --bpm 60 --peak-flow 0 --c 2 --cycles 3 --p0 120 --json --csv {directory["run.csv"]}");

        var lines = File.ReadAllLines(directory["run.csv"]);
        Assert.Equal(("time_s,pressure_mmHg,flow_mL_s,outflow_mL_s,simulated", 1501), (lines[0], lines.Length));
        Assert.All(
            lines.Skip(1).Select(line => Array.ConvertAll(line.Split(','), double.Parse)),
            row => Assert.Equal(120 * Math.Exp(-row[0] / 2), row[1], 0.001));
        Assert.Equal(120 * Math.Exp(-1), (double)run.Json["systolic_mmhg"]!, 0.001);
    }

    [Fact]
    public async Task A_plot_has_its_text_in_the_font_that_the_program_carries()
    {
        using var directory = new TemporaryDirectory();

        await RunSimulateAsync($"wk3 --plot {directory["beat.svg"]}");

        var texts =
            XDocument.Load(directory["beat.svg"]).Descendants().Where(element => element.Name.LocalName == "text");
        var legend = Assert.Single(texts, text => text.Value.Trim() == "141.8/75.2, mean 105.0");
        Assert.StartsWith("Open Sans", legend.Attribute("font-family")!.Value);
    }

    [Theory]
    [InlineData("--json", "name a model")]
    [InlineData("wk5", "no model 'wk5'. Use wk2, wk3, wk4s or wk4p.")]
    [InlineData("wk2 --duty 40", "--duty is '40'; it must be a number from 0.01 to 1.")]
    [InlineData("wk2 --r NaN", "--r is 'NaN'")]
    [InlineData("wk2 --c -1", "--c is '-1'")]
    [InlineData("wk2 --cycles 2.5", "a whole number")]
    [InlineData("wk2 --peak-flow 1,000", "Write 1000 or 1.000.")]
    [InlineData("wk2 --floor -1,000", "Write -1000 or -1.000.")]
    [InlineData("wk2 --plot beat.jpg", ".png or .svg")]
    public async Task Bad_input_gets_one_line_and_no_result(string arguments, string expected)
    {
        var run = await RunSimulateAsync(arguments);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }

    private static Task<ProcessResult> RunSimulateAsync(string arguments) =>
        Shell.RunGatewayAsync(["simulate", .. arguments.Split(' ')]);
}
