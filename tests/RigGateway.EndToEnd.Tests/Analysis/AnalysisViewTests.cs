using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Dashboards;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using RigGateway.EndToEnd.Tests.Recordings;
using static Microsoft.Playwright.Assertions;
using static RigGateway.EndToEnd.Tests.Analysis.Recordings;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Analysis;

public class AnalysisViewTests
{
    [Fact]
    public async Task A_student_analyses_a_segment_of_a_recording_and_a_file_and_compares_conditions()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();

        // The rig's own timer keeps its beat on a machine that is too loaded to pace.
        await instructor.ExecuteCommandAsync("demo", new { manual = true, manual_bpm = 60 });
        var id = await instructor.StartRecordingAsync(new { name = "<b>Open tap</b>", seconds = 8 });
        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/analysis");
        tab.Page.SetDefaultTimeout((float)JobTimeout.TotalMilliseconds);
        await Expect(tab.GetByText("Choose what to analyse")).ToBeVisibleAsync();
        await tab.SaveScreenshotsAsync("analysis-empty");

        // A file with no time asks for its rate, in the page's own words.
        await ChooseFilesAsync(
            tab, 0,
            gateway.Scratch.WriteFile(
                "mine.csv", string.Join('\n', CreateCsv().Split('\n').Select(row => row.Split(',', 2)[1]))));
        await tab.GetByText("“Rate, if no time”").WaitForAsync();
        await tab.EnterTextAsync("Rate, if no time", "100");
        await tab.GetCard("Input impedance").WaitForAsync();
        await Expect(tab.GetReadout("C")).ToHaveTextAsync("1.30");
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("analysis-inflow");
        var (name, report) = await tab.DownloadFileAsync(tab.GetButton("Report"));
        Assert.Equal("mine report.html", name);
        Assert.Contains("Windkessel fits", Encoding.UTF8.GetString(report));

        await instructor.WaitForRecordingEndAsync();
        await tab.ShowViewAsync($"analysis?recording={id}&from=1&to=8");
        Assert.Contains("from 1 to 8 s", await tab.GetCard("<b>Open tap</b>").InnerTextAsync());
        await Expect(tab.GetCard("<b>Open tap</b>")).ToContainTextAsync("simulated");
        await Expect(tab.GetCard("Left out")).ToContainTextAsync("The flow probe sits at the outflow");
        Assert.Equal(60, double.Parse(await tab.GetReadout("Rate").InnerTextAsync()), 1.0);
        await tab.SaveScreenshotsAsync("analysis-outflow");

        await tab.GetButton("Last 30 s").ClickAsync();
        Assert.Contains("simulated", await tab.GetCard("The last 30 s").TextContentAsync());
        var (_, beats) = await tab.DownloadFileAsync(tab.GetButton("Beats"));
        Assert.Matches(@"\Aonset_s,period_s,systolic_mmHg,.*,simulated\n(.*,1\n)+\z", Encoding.UTF8.GetString(beats));
        Assert.Equal(1, double.Parse(Encoding.UTF8.GetString(beats).Split('\n')[^2].Split(',')[1]), 0.05);

        await tab.GetButton("Compare conditions").ClickAsync();
        await ChooseFilesAsync(
            tab, 0, gateway.Scratch.WriteFile("a.csv", CreateCsv(0.8)),
            gateway.Scratch.WriteFile("b.csv", CreateCsv(0.9)));
        await ChooseFilesAsync(
            tab, 1, gateway.Scratch.WriteFile("c.csv", CreateCsv(1.2)),
            gateway.Scratch.WriteFile("d.csv", CreateCsv(1.3)));
        await tab.GetByText("2 conditions, 4 recordings").WaitForAsync();
        Assert.Contains("130 ± 7", await tab.GetCard("One-way ANOVA").TextContentAsync());
        await tab.Page.SetViewportSizeAsync(Screen.Phone.Width, Screen.Phone.Height);
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("analysis-compare");
    }

    [Fact]
    public async Task The_routes_take_files_and_flags_but_no_path()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var http = gateway.CreateHttpClient();
        http.Timeout = JobTimeout;
        using var form = new MultipartFormDataContent { { new StringContent(CreateCsv()), "file", "../run, 1.csv" } };

        var result =
            (await (await http.PostAsync("api/analysis?zc=0.05&from=2", form)).Content.ReadFromJsonAsync<JsonNode>())!;

        AssertNear(1.3, result["fits"]!["wk3"]!["c"], 0.005);
        Assert.Equal(("run_ 1.csv", 2), ((string)result["source"]!["files"]![0]!, (double)result["source"]!["from"]!));
        await AssertRejectedAsync(
            http.PostAsync("api/analysis?report=r.html", form), HttpStatusCode.BadRequest, "no option 'report'");
        await AssertRejectedAsync(
            http.PostAsync("api/analysis?floor=high", form), HttpStatusCode.BadRequest, "must be a number");
        await AssertRejectedAsync(
            http.PostAsync("api/analysis", new StringContent(CreateCsv())), HttpStatusCode.BadRequest,
            "multipart/form-data");
        await AssertRejectedAsync(
            http.GetAsync("api/analysis?recording=../key"), HttpStatusCode.NotFound, "no recording");
        await AssertRejectedAsync(
            http.GetAsync("api/analysis/compare?group=a=run.csv&group=b=1"), HttpStatusCode.NotFound,
            "no recording 'run.csv'");

        using var large = new HttpRequestMessage(HttpMethod.Post, "api/analysis")
        {
            Content =
                new MultipartFormDataContent { { new ByteArrayContent(new byte[50_000_001]), "file", "large.csv" } },
            Headers = { ExpectContinue = true },
        };
        await AssertRejectedAsync(http.SendAsync(large), HttpStatusCode.RequestEntityTooLarge, "50 MB");
    }

    [Fact]
    public async Task A_sheet_is_as_described_and_names_a_field_by_its_label_in_the_requested_language()
    {
        var gateway = await SharedGateway.GetAsync();
        using var http = gateway.CreateHttpClient();
        http.Timeout = JobTimeout;
        http.DefaultRequestHeaders.Add("Prefer", "field-labels");
        using var form = new MultipartFormDataContent { { new StringContent(CreateCsv()), "file", "run.csv" } };

        var sheet = await PostAnalysisAsync("view=sections&from=2&locale=es");
        var report = await PostAnalysisAsync("view=report&from=2&locale=es");
        var problem = await PostAnalysisAsync("time_column=none");

        ApiDocument.AssertMatchesSchema(
            ApiDocument.ReadDocument("openapi.yaml")["components"]!["schemas"]!["sheet"]!, "sheet", [sheet]);
        Assert.Matches("Desde. 2", sheet.GetString("settings"));
        Assert.Matches("Desde. 2", WebUtility.HtmlDecode(report.GetString("html")));
        Assert.Contains(
            MessageFormatter.Create("en", FieldStyle.Label).Format(new FieldMessage("rate")),
            problem.GetString("detail"));
        var values = problem["values"]!;
        Assert.Equal(["rate", "time_column"], values["settings"]!.AsArray().Select(name => $"{name}").Order());
        Assert.Equal("[1]", values["uploads"]!.ToJsonString());

        async Task<JsonNode> PostAnalysisAsync(string query) =>
            (await (await http.PostAsync($"api/analysis?{query}", form)).Content.ReadFromJsonAsync<JsonNode>())!;
    }

    private static async Task AssertRejectedAsync(
        Task<HttpResponseMessage> request, HttpStatusCode status, string cause)
    {
        using var response = await request;
        Assert.Contains(cause, (string)(await response.Content.ReadFromJsonAsync<JsonNode>())!["detail"]!);
        Assert.Equal(status, response.StatusCode);
    }
}
