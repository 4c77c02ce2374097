using System.Numerics;
using System.Text.Json.Nodes;
using RigGateway.Reports.Analysis;
using RigGateway.Reports.Requests;
using static RigGateway.Reports.Tests.RequestRunner;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.Reports.Tests.Analysis;

/// <summary>The figures in docs/validation.md.</summary>
public class PublishedFigureTests
{
    [Fact]
    public void The_human_beat_gives_the_published_fits_and_the_computed_indices()
    {
        var result = AnalyzeReference("human-beat/beat_x20.csv");

        AssertFit(result, "wk2", 0.816, 1.66, null, null, 6.94);
        AssertFit(result, "wk3", 0.780, 1.80, 0.0349, null, 2.91);
        AssertFit(result, "wk4p", 0.816, 1.238, 0.0571, 0.00571, 2.43);
        Assert.Equal(1, (int)result["fits"]!["wk4p"]!["rank"]!);
        Assert.All(
            [
                ("aix1", 0.194), ("aix2", 0.713), ("aix3", 0.399), ("aix4", 0.767), ("aix5", 0.088),
                ("reflection_magnitude", 0.590),
            ],
            index => Assert.Equal(index.Item2, (double)result["waves"]![index.Item1]!, 0.01));
    }

    [Fact]
    public void The_pig_gives_the_published_fits_and_no_inertance()
    {
        var result = AnalyzeReference("pig/invivo.csv");

        Assert.True((bool)result["fitted"]!["one_period"]!);
        AssertFit(result, "wk2", 3.774, 1.422, null, null, 8.78);
        AssertFit(result, "wk3", 3.678, 1.462, 0.0948, null, 5.56);
        Assert.All(["wk4s", "wk4p"], model =>
        {
            Assert.Null(result["fits"]![model]!["l"]);
            Assert.Contains("L is not identifiable", (string)result["fits"]![model]!["note"]!);
        });
    }

    [Theory]
    [InlineData("normovolemic", 75, 5.00, 1.016, 1.381, 0.0142, 2.16)]
    [InlineData("cardiogenic_shock", 90, 3.04, 1.167, 1.389, 0.0067, 1.50)]
    public void A_mock_loop_agrees_with_an_independent_fit(
        string name, double bpm, double flow, double r, double c, double zc, double rms)
    {
        var result = AnalyzeReference($"mock-loop/{name}.csv");

        AssertFit(result, "wk3", r, c, zc, null, rms, zcAndL: 0.03);
        AssertNear(bpm, result["beats"]!["bpm"], 0.005);
        AssertNear(flow, result["flow_l_min"], 0.005);
        Assert.Null(result["fits"]!["wk4p"]!["l"]);
        if (name == "normovolemic")
        {
            AssertFit(result, "wk2", 1.030, 1.342, null, null, 3.20);
        }
    }

    [Fact]
    public void The_pigs_two_logger_files_need_no_flag()
    {
        var result = AnalyzeReference("pig/invivo_Ao_baseline1_AoP1.csv", "pig/invivo_Ao_baseline1_AoQ1.csv");

        AssertNear(70.5, result["beats"]!["bpm"], 0.02);
        Assert.InRange((double)result["fits"]!["wk3"]!["c"]!, 1.2, 1.46);
    }

    [Fact]
    public void The_RCR_block_gives_svZeroDSolvers_own_result_again()
    {
        const string Result = "svzerod/result_pulsatileFlow_R_RCR.csv";

        var parameters =
            new AnalysisParameters(new() { PressureUnit = "dyn/cm2", FlowUnit = "mL/s" }, new(), [], From: 2);
        var block = AnalyzeFiles([Prerequisites.GetReferenceFile(Result)], parameters).ToJson()["rcr"]!["bc_values"]!;

        AssertNear(1100, block["Rp"], 0.005);
        AssertNear(1000, block["Rd"], 0.005);
        AssertNear(1e-4, block["C"], 0.005);
        Assert.All(
            File.ReadLines(Prerequisites.GetReferenceFile(Result)).TakeLast(200).Select(line => line.Split(',')), row =>
        {
            // Its inflow is 2.2 + 2.5·sin(2πt), and its pulse is 9358.
            var wave = GetImpedance(1) * Complex.FromPolarCoordinates(2.5, Math.Tau * double.Parse(row[1]));
            Assert.Equal(double.Parse(row[4]), 2.2 * GetImpedance(0).Real + wave.Imaginary, 0.001 * 9358);
        });

        Complex GetImpedance(double hz) =>
            SyntheticData.GetImpedance(hz, (double)block["Rd"]!, (double)block["C"]!, (double)block["Rp"]!);
    }

    [Theory]
    [InlineData("2.587E-004", "0.173,0.204,0.083", "0.244,0.333,0.255", "0.029,0,0,0")]
    [InlineData("6.845E-004", "0.798,0.806,0.796", "0.852,0.905,0.900", "0.524,0.562,0.677,0.675")]
    [InlineData("8.192E-001", "0.125,0.023,0.118", "0.200,0.079,0.031")]
    public void Bhavsars_tables_give_their_p_values(string p, params string[] groups)
    {
        var request = new ComparisonRequest(
            [.. groups.Select(
                values => new ComparisonGroup(values, [.. values.Split(',').Select(ComparisonMember.Parse)]))],
            DefaultParameters);

        Assert.Equal(p, $"{(double)request.ComputeResult().ToJson()["indices"]!["value"]!["p"]!:E3}");
    }

    [Fact]
    public void The_beats_of_a_fast_low_pulse_agree_with_its_ECG()
    {
        var peaks = AnalyzeReference("icu-pressure/fast_low.csv")["beats"]!["table"]!.AsArray()
            .Select(beat => (double)beat!["peak_time"]!).ToList();

        var actual = File.ReadLines(Prerequisites.GetReferenceFile("icu-pressure/fast_low_ecg_beats.csv")).Skip(1)
            .Select(double.Parse)
            .Count(ecg => peaks.Any(peak => Math.Abs(peak - ecg - 0.27) < 0.15));

        Assert.InRange(actual, 605, 614);
        Assert.InRange(peaks.Count - actual, 0, 5);
    }

    [Fact]
    public void No_beat_is_found_in_a_flat_segment()
    {
        var beats = AnalyzeReference("icu-pressure/flushes.csv")["beats"]!;

        Assert.DoesNotContain(beats["table"]!.AsArray(), beat => (double)beat!["onset"]! is (> 8 and < 20) or > 134);
        AssertNear(128, beats["systolic_mmhg"], 0.01);
        AssertNear(58, beats["diastolic_mmhg"], 0.02);
        AssertNear(59.5, beats["bpm"], 0.01);
    }

    private static JsonNode AnalyzeReference(params string[] files) =>
        AnalyzeFiles([.. files.Select(Prerequisites.GetReferenceFile)]).ToJson();

    private static void AssertFit(
        JsonNode result, string model, double r, double c, double? zc, double? l, double rms, double zcAndL = 0.08)
    {
        var fit = result["fits"]![model]!;
        AssertNear(r, fit["r"], 0.03);
        AssertNear(c, fit["c"], 0.03);
        AssertNear(zc ?? 0, fit["zc"] ?? 0.0, zcAndL);
        AssertNear(l ?? 0, fit["l"] ?? 0.0, zcAndL);
        Assert.InRange((double)fit["rms_mmhg"]!, 0.95 * rms, 1.01 * rms);
    }
}
