using System.Xml.Linq;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Patient;

public class PatientCommandTests
{
    [Fact]
    public async Task At_rest_the_pressures_are_Albaneses_and_the_CSV_holds_the_same_run()
    {
        using var directory = new TemporaryDirectory();

        var run = await RunPatientAsync($"--seconds 100 --json --csv {directory["rest.csv"]}");

        Assert.Equal(122.79, (double)run.Json["systolic_mmhg"]!, 1.0);
        Assert.Equal(78.86, (double)run.Json["diastolic_mmhg"]!, 1.0);
        Assert.Equal(90.74, (double)run.Json["mean_mmhg"]!, 1.0);
        Assert.Equal((true, ""), ((bool)run.Json["simulated"]!, run.Error));
        var lines = File.ReadAllLines(directory["rest.csv"]);
        Assert.StartsWith("time_s,simulated_pressure_mmHg,simulated_flow_mL_s,", lines[0]);
        Assert.Equal((10_001, "99.99"), (lines.Length, lines[^1].Split(',')[0]));
        Assert.Equal(90.74, lines[^6000..].Average(line => double.Parse(line.Split(',')[1])), 1.0);
    }

    [Fact]
    public async Task A_bleed_under_blockade_is_shown_before_and_after()
    {
        using var directory = new TemporaryDirectory();

        var run = await RunPatientAsync($"--seconds 400 --bleed 520 --blockade --plot {directory["bleed.svg"]}");

        Assert.Matches(@"Before, 40-100 s +After, 340-400 s", run.Output);
        Assert.Matches(@"Mean pressure, mmHg +90\.\d +68\.\d", run.Output);
        var texts =
            XDocument.Load(directory["bleed.svg"]).Descendants().Select(element => element.Value.Trim()).ToList();
        Assert.All(["Simulated aortic pressure", "Left ventricle", "Before"], text => Assert.Contains(text, texts));
    }

    [Fact]
    public async Task Hypoxia_with_the_chemoreflex_meets_the_reference_and_says_that_it_still_drifts()
    {
        var run = await RunPatientAsync("--seconds 700 --fio2 0,1 --chemoreflex --json");

        Assert.Equal(41.1, (double)run.Json["pao2_mmhg"]!, 1.0);
        Assert.Equal(34.3, (double)run.Json["paco2_mmhg"]!, 1.0);
        Assert.Equal(69.6, (double)run.Json["bpm"]!, 1.4);
        Assert.Equal(6.03, (double)run.Json["cardiac_output_l_min"]!, 0.12);
        Assert.Contains("may still be drifting", run.Error);
    }

    [Fact]
    public async Task A_parameter_is_listed_with_its_unit_and_can_be_set_by_that_name()
    {
        var (list, run) =
            (await RunPatientAsync("--parameters"), await RunPatientAsync("--set blood_volume=4680 --json"));

        Assert.Matches(@"(?m)^blood_volume +5200 mL +3900 to 6500$", list.Output);
        Assert.Equal(80.1, (double)run.Json["mean_mmhg"]!, 1.6);
    }

    [Theory]
    [InlineData("--bleed 1400", "--bleed is '1400'; it must be a number from 0 to 1300 mL")]
    [InlineData("--bleed 1,000", "--bleed 1,000 can be read in two ways")]
    [InlineData("--fio2 21", "room air is 0.21")]
    [InlineData("--seconds NaN", "it must be a number from 10 to 3600")]
    [InlineData("--seconds 60 --pace 90", "ends before the interventions")]
    [InlineData("--set aorta.compliance=0.2", "The nearest is systemic.aorta.compliance.")]
    [InlineData("--set blood_volume", "Write it as")]
    public async Task Bad_input_gets_one_line_and_no_result(string arguments, string expected)
    {
        var run = await RunPatientAsync(arguments);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }

    private static Task<ProcessResult> RunPatientAsync(string arguments) =>
        Shell.RunGatewayAsync(["patient", .. arguments.Split(' ')]);
}
