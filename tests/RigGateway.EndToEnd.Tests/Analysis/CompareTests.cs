using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Recordings;
using static RigGateway.EndToEnd.Tests.Analysis.Recordings;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Analysis;

/// <summary>A comparison warns of whatever may invalidate it. Every file here has a mean of 105 mmHg.</summary>
public sealed class CompareTests : IDisposable
{
    private const double KPa = 0.133322;
    private const double CmH2O = 1.35951;

    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public async Task Groups_of_one_name_are_pooled_only_with_a_warning()
    {
        var run = await Shell.RunGatewayAsync("compare", "--group", "a=1,2", "--group", "a=8,9", "--group", "b=4,5");

        Assert.Contains("2 groups are named 'a', so they are pooled", run.Error);
    }

    [Fact]
    public async Task The_mean_beats_are_overlaid_and_a_linear_artery_has_a_constant_compliance()
    {
        var (soft, stiff) =
            (_directory.WriteFile("soft.csv", CreateCsv(c: 1.3)), _directory.WriteFile("stiff.csv", CreateCsv(c: 0.7)));

        var indices = (await Shell.RunGatewayAsync(
            "compare", "--group", $"soft={soft}", "--group", $"stiff={stiff}", "--json", "--plot", _directory["c.svg"]))
            .Json["indices"]!;

        AssertNear(1.3, GetMean("nonlinear_a", 0), 0.05);
        AssertNear(0.7, GetMean("nonlinear_a", 1), 0.05);
        Assert.Equal(0, (double)GetMean("nonlinear_b", 0), 0.0005);
        Assert.InRange((double)GetMean("nonlinear_rms_mmhg", 0), 0, 0.2);
        AssertNear(
            (double)GetMean("aix2", 1) * (double)GetMean("peak_forward_mmhg", 1), GetMean("peak_reflected_mmhg", 1),
            0.001);
        var figure = await File.ReadAllTextAsync(_directory["c.svg"]);
        Assert.All(["Mean beat", "Mean inflow", "Compliance-pressure loop"], title => Assert.Contains(title, figure));

        JsonNode GetMean(string index, int condition) => indices[index]!["groups"]![condition]!["mean"]!;
    }

    [Theory]
    [InlineData("a=79,79", "b=99,99", "are identical")]
    [InlineData("a=79", "b=99", "more than one value")]
    public async Task A_missing_p_has_its_reason(string first, string second, string reason)
    {
        var run =
            await Shell.RunGatewayAsync(
                "compare", "--group", first, "--group", second, "--report", _directory["r.html"]);
        var json = (await Shell.RunGatewayAsync("compare", "--group", first, "--group", second, "--json")).Json;

        Assert.Contains(reason, run.Output.ReplaceLineEndings(" "));
        Assert.Contains(reason, await File.ReadAllTextAsync(_directory["r.html"]));
        Assert.Contains(reason, (string)json["indices"]!["value"]!["why_no_p"]!);
    }

    [Theory]
    [InlineData("pressure_mmHg", "kPa", KPa, "which says that it is in mmHg")]
    [InlineData("pressure_mmHg", "cmH2O", CmH2O, "which says that it is in mmHg")]
    [InlineData("pressure", "kPa", KPa, "whose values fit only mmHg")]
    public async Task A_unit_that_one_file_needs_does_not_override_another(
        string heading, string unit, double scale, string reason)
    {
        var (a, b) =
            (_directory.WriteFile("a.csv", CreatePressureCsv(heading)), _directory.WriteFile(
                "b.csv", CreatePressureCsv("pressure", scale)));

        var result = await RunCompareAsync(a, b, "--pressure-unit", unit);

        AssertBothMeans(result);
        Assert.Contains(result["warnings"]!.AsArray(), warning => $"{warning}".Contains(reason));
        Assert.Equal(unit, (string)result["settings"]!["pressure_unit"]!);
    }

    [Fact]
    public async Task A_unit_of_time_that_one_file_needs_does_not_override_another()
    {
        var a = _directory.WriteFile("a.csv", CreatePressureCsv("pressure", time: "time"));
        var b = _directory.WriteFile("b.csv", CreatePressureCsv("pressure", time: "time", perSecond: 1000));

        var result = await RunCompareAsync(a, b, "--time-unit", "ms");

        Assert.All(result["indices"]!["bpm"]!["groups"]!.AsArray(), group => AssertNear(60, group!["mean"], 0.001));
    }

    [Fact]
    public async Task A_file_takes_flags_of_its_own_and_the_result_states_them()
    {
        var a = _directory.WriteFile("a.csv", CreatePressureCsv("pressure"));
        var b = _directory.WriteFile("b.csv", CreatePressureCsv("pressure_mmHg", CmH2O));

        var result = await RunCompareAsync(
            a, b, "--file-option", $"{b}:pressure-unit=cmH2O", "--from", "2", "--report", _directory["r.html"]);

        AssertBothMeans(result);
        Assert.Contains(
            "Settings: --from 2. For b.csv: --pressure-unit cmH2O.", await File.ReadAllTextAsync(_directory["r.html"]));
    }

    [Theory]
    [InlineData("c.csv:rate=100", "which is in no condition")]
    [InlineData("FILE:report=r.html", "The flags are time-column")]
    [InlineData("FILE:flow-position=middle", "inflow")]
    public async Task A_flag_for_one_file_is_checked(string option, string cause)
    {
        var file = _directory.WriteFile("a.csv", CreateCsv());

        var run = await Shell.RunGatewayAsync(
            "compare", "--group", $"a={file}", "--group", $"b={file}", "--file-option", option.Replace("FILE", file));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task The_route_rejects_one_name_twice_reads_each_file_in_its_unit_and_calls_recordings_by_name()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        var id = await instructor.StartRecordingAsync(new { name = "Open tap", seconds = 1 });
        await instructor.WaitForRecordingEndAsync();
        using var http = gateway.CreateHttpClient();
        http.Timeout = JobTimeout;
        using var form = new MultipartFormDataContent
        {
            { new StringContent(CreatePressureCsv("pressure")), "file", "a.csv" },
            { new StringContent(CreatePressureCsv("pressure", CmH2O)), "file", "b.csv" },
        };

        var result = await PostAsync("group=a=1&group=b=2,2&pressure_unit.2=cmH2O");
        AssertBothMeans(result);
        Assert.DoesNotContain("pooled", result.ToJsonString());

        var warnings = $"{(await PostAsync($"group=a=1&group=b={id},{id}"))["warnings"]}";
        Assert.Contains("Open tap is counted more than once", warnings);
        Assert.Contains("The simulated part is Open tap", warnings);
        Assert.DoesNotContain(".sqlite", warnings);

        Assert.Contains("two conditions are named 'a'", await GetErrorDetailAsync("group=a=1&group=a =2&group=b=1"));
        Assert.Equal("give from 2 to 12 groups, not 1.", await GetErrorDetailAsync("group=a=1"));
        Assert.Contains("number of an uploaded file", await GetErrorDetailAsync("group=a=1&group=b=2&rate.3=100"));
        Assert.StartsWith("Open tap has no samples", await GetErrorDetailAsync($"group=a={id}&group=b=1&from=500"));

        Assert.Equal(
            "from", (string)(await PostAsync("group=a=1&group=b=2&from=5&to=2", HttpStatusCode.BadRequest))["field"]!);

        // The worker detects this error, after the response has started.
        const string ReversedRange = "group=a=1@..2&group=b=2&from=5";
        var problem = await PostAsync(ReversedRange, HttpStatusCode.BadRequest);
        http.DefaultRequestHeaders.Accept.ParseAdd("application/x-ndjson");
        using var lines = await http.PostAsync($"api/analysis/compare?{ReversedRange}", form);
        var last = JsonNode.Parse((await lines.Content.ReadAsStringAsync()).TrimEnd().Split('\n')[^1])!;
        Assert.Equal((string)problem["detail"]!, (string)last["error"]!);
        Assert.All([problem, last], body => Assert.Equal(
            ("from-not-before-to", 5, 2),
            ((string)body["code"]!, (int)body["values"]!["from"]!, (int)body["values"]!["to"]!)));

        async Task<JsonNode> PostAsync(string query, HttpStatusCode status = HttpStatusCode.OK)
        {
            using var response = await http.PostAsync($"api/analysis/compare?{query}", form);
            Assert.True(response.StatusCode == status, await response.Content.ReadAsStringAsync());
            return (await response.Content.ReadFromJsonAsync<JsonNode>())!;
        }

        async Task<string> GetErrorDetailAsync(string query) =>
            (string)(await PostAsync(query, HttpStatusCode.BadRequest))["detail"]!;
    }

    private static async Task<JsonNode> RunCompareAsync(string a, string b, params string[] flags) =>
        (await Shell.RunGatewayAsync(["compare", "--json", "--group", $"a={a}", "--group", $"b={b}", .. flags])).Json;

    private static void AssertBothMeans(JsonNode result) =>
        Assert.All(
            result["indices"]!["mean_mmhg"]!["groups"]!.AsArray(), group => AssertNear(105, group!["mean"], 0.001));
}
