using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Analysis;

/// <summary>The validator's diagnostics reach the terminal, the JSON, the report and the page.</summary>
public sealed class DiagnosticViewTests : IDisposable
{
    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public async Task A_delayed_pressure_is_left_out_until_the_flag_removes_the_delay()
    {
        var rows = CreateCsv().Split('\n').Select(row => row.Split(',')).ToList();
        var late = _directory.WriteFile("late.csv", string.Join('\n', rows.Skip(7)
            .Select((cells, i) => $"{cells[0]},{rows[i + 1][1]},{cells[2]}").Prepend(string.Join(',', rows[0]))));

        var plain = await Shell.RunGatewayAsync("analyze", late, "--json", "--report", _directory["late.html"]);
        var mended = await Shell.RunGatewayAsync("analyze", late, "--json", "--pressure-delay", "60");
        var compared = await Shell.RunGatewayAsync(
            "compare", "--group", $"a={late}", "--group", $"b={_directory.WriteFile("b.csv", CreateCsv())}", "--json");

        var result = JsonNode.Parse(plain.Output)!;
        var omission = result["left_out"]!.AsArray().Single(each => (string?)each!["what"] == "fits")!;
        var found = (double)omission["values"]!["delay_ms"]!;
        Assert.Equal("delayed", (string?)omission["code"]);
        Assert.Equal(60, found, 1.0);
        Assert.True((result["headline"], result["fits"]!["wk3"], result["rcr"]) is (null, null, null));
        Assert.Contains($"--pressure-delay {found}", await File.ReadAllTextAsync(_directory["late.html"]));
        AssertNear(1.3, JsonNode.Parse(mended.Output)!["fits"]!["wk3"]!["c"], 0.01);
        Assert.Null(JsonNode.Parse(compared.Output)!["indices"]!["c"]!["groups"]![0]!["mean"]);
        Assert.Contains("late.csv: The fits are left out.", compared.Output);
    }

    [Fact]
    public async Task The_page_says_why_the_twin_does_not_measure_C_in_a_long_systole()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectInstructorAsync();
        await script.ExecuteCommandAsync("pace", new { preset = "long-systole" });
        await using var tab = await Tab.OpenAsync($"{gateway.Url}", Screen.ShortPhone);
        var notice = tab.GetCard("Twin").Locator(".notice.warning");

        await script.WaitForMessageAsync("twin", twin => twin["findings"] is JsonArray);

        await Expect(notice).ToContainTextAsync("Lower the rate or the duty");
        await notice.ScrollIntoViewIfNeededAsync();
        await tab.SaveScreenshotAsync("twin-long-systole");
    }
}
