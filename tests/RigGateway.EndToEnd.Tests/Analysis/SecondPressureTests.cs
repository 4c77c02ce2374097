using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;
using static RigGateway.EndToEnd.Tests.Analysis.Recordings;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Analysis;

public class SecondPressureTests
{
    [Fact]
    public async Task The_route_and_the_page_give_the_transit_and_the_valve()
    {
        var gateway = await SharedGateway.GetAsync();
        using var directory = new TemporaryDirectory();
        using var http = gateway.CreateHttpClient();
        http.Timeout = JobTimeout;
        using var form =
            new MultipartFormDataContent { { new StringContent(CreateDuplicatorCsv()), "file", "loop.csv" } };

        using var answer = await http.PostAsync("api/analysis?distal_column=femoral&distance=0.4&density=1.1", form);

        var found = JsonNode.Parse(await answer.Content.ReadAsStringAsync())!;
        AssertNear(8, found["transit"]?["pwv_m_s"], 0.001);
        AssertNear(3, found["transit"]?["drop_mmhg"], 0.001);
        AssertNear(10, found["valve"]?["mean_gradient_mmhg"], 0.03);
        AssertNear(100, found["valve"]?["forward_ml"], 0.03);

        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/analysis");
        tab.Page.SetDefaultTimeout((float)JobTimeout.TotalMilliseconds);
        await ChooseFilesAsync(tab, 0, directory.WriteFile("loop.csv", CreateDuplicatorCsv()));
        await tab.GetCard("Valve").WaitForAsync();
        await tab.GetByText("A second pressure").ClickAsync();
        await tab.EnterTextAsync("Distal column", "femoral");
        await tab.GetCard("Transit").WaitForAsync();
        await Expect(tab.GetCard("Transit")).ToContainTextAsync("50.0");
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("analysis-second-pressure");
    }

    [Fact]
    public async Task A_WFDB_record_is_uploaded_as_its_two_files()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var http = gateway.CreateHttpClient();
        http.Timeout = JobTimeout;
        byte[] samples = [.. CreateSamples().SelectMany(row => BitConverter.GetBytes((short)Math.Round(100 * row[1])))];
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(samples), "file", "r_1.dat" },
            { new StringContent("r_1 1 100\nr_1.dat 16 100/mmHg 16 0 0 0 0 ABP\n"), "file", "r_1.hea" },
        };

        using var answer = await http.PostAsync("api/analysis", form);

        AssertNear(105, JsonNode.Parse(await answer.Content.ReadAsStringAsync())!["beats"]?["mean_mmhg"], 0.001);
    }

    private static List<double[]> CreateSamples() =>
        [.. CreateCsv().Split('\n').Skip(1).Select(row => Array.ConvertAll(row.Split(','), double.Parse))];

    /// <summary>A ventricle 10 mmHg above the artery in ejection, and an artery 50 ms later and 3 mmHg lower.</summary>
    private static string CreateDuplicatorCsv()
    {
        var rows = CreateSamples();
        return "time_s,LVP,AoP,femoral,flow_mL_s\n" + string.Concat(rows.Select((row, i) =>
            $"{row[0]},{(row[2] > 50 ? row[1] + 10 : 8)},{row[1]},{rows[(i + 95) % 100][1] - 3},{row[2]}\n"));
    }
}
