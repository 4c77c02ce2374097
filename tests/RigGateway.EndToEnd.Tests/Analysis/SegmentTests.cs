using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;
using static RigGateway.EndToEnd.Tests.Analysis.Recordings;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Analysis;

/// <summary>The segments of a recording whose state changes can be analysed and compared.</summary>
public sealed class SegmentTests : IDisposable
{
    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public async Task The_command_lists_the_segments_and_compares_their_ranges()
    {
        var path = _directory.WriteFile("run@home.csv", CreateTwoStates());
        var copy = _directory.WriteFile("copy.csv", CreateTwoStates());

        var analysis = JsonNode.Parse((await Shell.RunGatewayAsync("analyze", path, "--json")).Output)!;
        var comparison = JsonNode.Parse((await Shell.RunGatewayAsync(
            "compare", "--group", $"before={path}@..10,{copy}", "--group", $"after={path}@10..", "--file-option",
            $"{copy}:to=10", "--json")).Output)!;
        var reversed = await Shell.RunGatewayAsync("compare", "--group", $"a={path}@9..3", "--group", $"b={copy}");

        Assert.Equal([false, true], analysis["segments"]!.AsArray().Select(each => (bool)each!["is_analyzed"]!));
        AssertNear(0.9, analysis["fits"]!["wk3"]!["c"], 0.01);
        AssertMeans(comparison);
        Assert.Empty(comparison["warnings"]!.AsArray());
        Assert.Equal(2, reversed.ExitCode);
        Assert.Contains("starts at 9 s", reversed.Error);
    }

    [Fact]
    public async Task The_route_and_the_page_take_a_range_for_each_member()
    {
        var gateway = await SharedGateway.GetAsync();
        using var http = gateway.CreateHttpClient();
        http.Timeout = JobTimeout;
        using var form = new MultipartFormDataContent { { new StringContent(CreateTwoStates()), "file", "run.csv" } };
        using var response = await http.PostAsync("api/analysis/compare?group=a=1@..10&group=b=1@10..", form);
        AssertMeans(JsonNode.Parse(await response.Content.ReadAsStringAsync())!);

        var path = _directory.WriteFile("run.csv", CreateTwoStates());
        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/analysis");
        tab.Page.SetDefaultTimeout((float)JobTimeout.TotalMilliseconds);
        await ChooseFilesAsync(tab, 0, path);
        await tab.GetCard("Steady segments").WaitForAsync();
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("analysis-segments");
        await tab.Page.Locator(".analysis-segments button").First.ClickAsync();
        await tab.Page.Locator(".analysis-readouts", new() { HasText = "105.0" }).WaitForAsync();
        await Expect(tab.GetCard("Steady segments")).ToHaveCountAsync(0);

        await tab.GetButton("Compare conditions").ClickAsync();
        await ChooseFilesAsync(tab, 0, path);
        await tab.GetByText("Time range").ClickAsync();
        await tab.EnterTextAsync("To", "10");
        await ChooseFilesAsync(tab, 1, path);
        await tab.GetCard("One-way ANOVA").WaitForAsync();
        await Expect(tab.Page.Locator("tr", new() { HasText = "Mean (mmHg)" }))
            .ToContainTextAsync(new Regex(@"105\s*125"));
        await tab.SaveScreenshotsAsync("compare-ranges");
    }

    private static void AssertMeans(JsonNode comparison)
    {
        var groups = comparison["indices"]!["mean_mmhg"]!["groups"]!;
        AssertNear(105, groups[0]!["mean"], 0.001);
        AssertNear(125, groups[1]!["mean"], 0.001);
    }

    /// <summary>A mean of 105 mmHg for 10 s, and then one of 125 mmHg, with a C of 0.9, for 15 s.</summary>
    private static string CreateTwoStates() => string.Join(
        '\n', [.. CreateCsv().Split('\n'), .. CreateCsv(r: 1.2, c: 0.9, seconds: 25).Split('\n').Skip(1001)]);
}
