using System.Net;
using RigGateway.Files.Recordings;
using RigGateway.Models.Signals;
using RigGateway.Reports.Analysis;
using RigGateway.Reports.Requests;
using static RigGateway.Reports.Tests.RequestRunner;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.Reports.Tests.Analysis;

public sealed class AnalysisRequestTests : IDisposable
{
    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData("frequency_hz,modulus,phase_deg", 1, 180 / Math.PI)]
    [InlineData("Frecuencia (Hz);Módulo (dyn·s/cm⁵);Fase (rad)", 1333.22, 1)]
    public void A_spectrum_is_detected_by_its_headings(string heading, double perModulus, double perRadian)
    {
        var rows = Enumerable.Range(0, 16).Select(k => (Hz: 1.2 * k, Z: GetImpedance(1.2 * k, 0.9, 1.5, 0.06)))
            .Select(row => $"{row.Hz};{row.Z.Magnitude * perModulus};{row.Z.Phase * perRadian}")
            .Select(row => heading.Contains(';') ? row.Replace('.', ',') : row.Replace(';', ','));

        var result = AnalyzeFiles([_directory.WriteFile("z.csv", string.Join('\n', rows.Prepend(heading)))]).ToJson();

        AssertNear(0.06 * 1333.22, result["rcr"]!["bc_values"]!["Rp"], 0.005);
        AssertNear(1.5 / 1333.22, result["rcr"]!["bc_values"]!["C"], 0.005);
        AssertNear(1.5, result["reconstructions"]![0]!["c"], 0.01);
        Assert.Null(result["beats"]);
    }

    [Fact]
    public void A_replay_is_not_called_measured_and_a_separate_clock_gives_no_transit_time()
    {
        var rows = CreateCsv().Split('\n').Skip(1).Select(row => $"{row},,,0,0,{row.Split(',')[1]},1,1");
        var result = AnalyzeFiles([_directory.WriteFile("replay.csv", string.Join('\n', rows.Prepend(
            "time_s,pressure_mmHg,flow_mL_s,valve,model_mmHg,probe_at_outflow,simulated,"
            + "distal_mmHg,distal_separate_clock,replayed")))]);

        var (document, html) = ((AnalysisDocument)result.Document, result.RenderHtml());

        Assert.True(document.Source.Replayed);
        Assert.Equal(AnalysisMessages.SeparateClocks, document.Transit!.Reason);
        Assert.Contains("Replayed and modelled pressure", html);
        Assert.DoesNotContain("Measured", html);
    }

    [Fact]
    public void The_report_its_figures_and_its_sections_are_in_the_requested_language()
    {
        var (result, spanish) =
            (AnalyzeFiles([_directory.WriteFile("a.csv", CreateCsv())]), MessageFormatter.Create("es"));

        var html = WebUtility.HtmlDecode(result.RenderHtml("es"));
        var sections = ReportsJsonContext.Codec.Serialize(result.CreateView(ReportView.Sections, spanish), spanish);

        Assert.Contains("<html lang=\"es\">", html);
        Assert.All([html, sections], text =>
        {
            Assert.Contains(spanish.Format(ReportMessages.WindkesselFits), text);
            Assert.Contains("105,0", text);
            Assert.DoesNotMatch(@"\b([Pp]ressure [a-z]|Flow|Time|beats|bpm|the)\b", text);
        });
    }

    /// <summary>The recording has 10 s at rest at 20 mmHg, and then 30 s of beats above that floor.</summary>
    [Theory]
    [InlineData(null, null)]
    [InlineData(20.0, 35.0)]
    public void A_rest_in_a_recording_gives_the_floor_even_outside_the_analysed_range(double? from, double? to)
    {
        var beats =
            CreateCsv(seconds: 30).Split('\n').Skip(1).Select(row => Array.ConvertAll(row.Split(','), double.Parse));
        var summary = new RecordingSummary("r", "Rest", RecordingState.Recording)
        { StartedUtc = DateTime.UnixEpoch, Simulated = true, FlowPosition = FlowPosition.Inflow };
        using (var writer = new RecordingFileWriter(_directory["r.sqlite"], summary))
        {
            writer.AppendBatch(() =>
            {
                foreach (var (index, row) in Enumerable.Repeat(new double[3], 1000).Concat(beats).Index())
                {
                    writer.Add(Channel.Pressure, new Sample(index / 100.0, 20 + row[1] + 0.01 * (index % 3)));
                    writer.Add(Channel.Flow, new Sample(index / 100.0, row[2]));
                }

                writer.SetDuration(40);
            });
            writer.FinishRecording(problem: null);
        }

        var result = AnalyzeFiles([_directory["r.sqlite"]], DefaultParameters with { From = from, To = to }).ToJson();

        AssertNear(20, result["fits"]!["wk3"]!["floor_mmhg"], 0.01);
        AssertNear(1, result["fits"]!["wk3"]!["r"], 0.01);
    }
}
