using System.Text.Json.Nodes;
using System.Xml.Linq;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Cuff;

public class CuffCommandTests
{
    [Fact]
    public async Task The_test_wave_gives_the_published_readings_and_its_CSV_reads_back_the_same()
    {
        using var directory = new TemporaryDirectory();

        var simulated = (await RunCuffAsync("--simulate", "--json", "--csv", directory["cuff.csv"])).Json;
        var read = (await RunCuffAsync(directory["cuff.csv"], "--json")).Json;

        AssertPressure(115.79, 77.61, simulated["methods"]!["ratio"], 2.5);
        AssertPressure(118.05, 82.13, simulated["methods"]!["slope"], 2.5);
        Assert.Equal(102.29, (double)simulated["methods"]!["ratio"]!["mean_mmhg"]!, 2.5);
        AssertPressure((double)simulated["systolic_mmhg"]!, (double)simulated["diastolic_mmhg"]!, read, 0.2);
        Assert.Equal(("cuff-recording", true), ((string)read["source"]!, (bool)read["simulated"]!));
    }

    [Fact]
    public async Task A_real_cuff_is_within_10_mmHg_of_its_arterial_line()
    {
        var result = (await RunCuffAsync(
            Prerequisites.GetReferenceFile("cuff/cuff_and_abp.csv"), "--reference-column", "arterial", "--json")).Json;

        AssertPressure(132.7, 77.7, result, 10);
        Assert.Equal(98.5, (double)result["mean_mmhg"]!, 10.0);
        AssertPressure(132.7, 77.7, result["truth"], 1.5);
    }

    [Fact]
    public async Task Two_hand_pumped_cycles_in_one_file_in_kPa_are_both_read()
    {
        using var directory = new TemporaryDirectory();
        var (first, second) = (Prerequisites.GetReferenceFile("cuff/full_cycle_1.csv"),
            Prerequisites.GetReferenceFile("cuff/full_cycle_2.csv"));
        var kilopascals = File.ReadLines(first).Skip(1).Concat(File.ReadLines(second).Skip(1))
            .Select((line, row) =>
                $"{10 * row};{double.Parse(line.Split(',')[1]) / 7.50062:0.00000}".Replace('.', ','));
        File.WriteAllLines(directory["both.csv"], ["Time (ms);Cuff (kPa)", .. kilopascals]);

        var alone = (await RunCuffAsync(second, "--json")).Json;
        var both = (await RunCuffAsync(directory["both.csv"], "--json")).Json;

        AssertPressure(95, 67, both, 15);
        Assert.Equal(2, both["deflations"]!.AsArray().Count);
        AssertPressure((double)alone["systolic_mmhg"]!, (double)alone["diastolic_mmhg"]!, both["deflations"]![1], 1);
    }

    [Fact]
    public async Task An_arterial_file_gets_a_virtual_cuff_and_a_plot()
    {
        using var directory = new TemporaryDirectory();
        await Shell.RunGatewayAsync("simulate", "wk2", "--csv", directory["beat.csv"]);

        var run = await RunCuffAsync(directory["beat.csv"], "--bpm", "90", "--plot", directory["cuff.svg"]);

        Assert.Matches(@"^12\d/[78]\d mmHg at 72 bpm, from a simulated cuff", run.Output);
        Assert.Matches(@"true +129\.7 +73\.[78] +100\.0", run.Output);
        Assert.Contains("--bpm has no effect", run.Error);
        Assert.All(
            [run.Output, XDocument.Load(directory["cuff.svg"]).Root!.Value],
            text => Assert.Contains("Not a medical device", text));
    }

    [Fact]
    public async Task A_deflation_cut_short_says_why_and_gives_no_number()
    {
        var run = await RunCuffAsync(Prerequisites.GetReferenceFile("cuff/cuff_and_abp.csv"), "--to", "40", "--json");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("ended above diastolic", run.Error);
        Assert.Null(JsonNode.Parse(run.Output)!["systolic_mmhg"]);
        Assert.Equal("ended-above-diastolic", (string)JsonNode.Parse(run.Output)!["refusal"]!["code"]!);
    }

    [Fact]
    public async Task The_recording_is_never_overwritten()
    {
        using var directory = new TemporaryDirectory();
        await Shell.RunGatewayAsync("simulate", "wk2", "--csv", directory["beat.csv"]);
        var saved = File.ReadAllText(directory["beat.csv"]);

        var run = await RunCuffAsync(directory["beat.csv"], "--csv", directory["beat.csv"]);

        Assert.Equal((2, saved), (run.ExitCode, File.ReadAllText(directory["beat.csv"])));
        Assert.Contains("would overwrite", run.Error);
    }

    [Theory]
    [InlineData("--simulate --population 5", "give one of")]
    [InlineData("--population 1", "from 2 to 10000")]
    [InlineData("--simulate --artery soft", "one of normal, stiff")]
    [InlineData("--simulate --systolic 85", "at least 10 mmHg above --diastolic")]
    public async Task Bad_usage_names_the_remedy(string arguments, string expected)
    {
        var run = await RunCuffAsync(arguments.Split(' '));

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, run.Error);
    }

    private static Task<ProcessResult> RunCuffAsync(params string[] arguments) =>
        Shell.RunGatewayAsync(["cuff", .. arguments]);

    private static void AssertPressure(double systolic, double diastolic, JsonNode? read, double toleranceMmHg)
    {
        Assert.Equal(systolic, (double)read!["systolic_mmhg"]!, toleranceMmHg);
        Assert.Equal(diastolic, (double)read["diastolic_mmhg"]!, toleranceMmHg);
    }
}
