using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Cuff;

public class CuffViewTests
{
    [Fact]
    public async Task A_student_reads_the_rig_then_stiffens_the_artery_and_moves_the_arm()
    {
        using var scratch = new TemporaryDirectory();
        await Shell.RunGatewayAsync("simulate", "wk2", "--csv", scratch["beat.csv"]);
        await using var gateway = await new TestGateway("--replay", scratch["beat.csv"]).StartAsync();
        using (var viewer = await gateway.ConnectViewerAsync())
        {
            for (var beat = 0; beat < 5; beat++)
            {
                await viewer.WaitForMessageAsync("beat");
            }
        }

        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/cuff", Screen.Phone);

        // The Windkessel's exact pressures are 129.69 and 73.74.
        await Expect(tab.GetReadout("True")).ToHaveTextAsync(new Regex("^1(29|30)/7[45]$"));
        var first = await WaitForReportAsync(() => tab.GetButton("Take a cuff reading").ClickAsync());
        Assert.Equal(129.69, (double)first["systolic_mmhg"]!, 6.0);
        Assert.Equal(73.74, (double)first["diastolic_mmhg"]!, 8.0);

        var stiff = await WaitForReportAsync(() => tab.EnterTextAsync("Stiffness", "1,8"));
        Assert.Equal((double)first["until"]!, (double)stiff["until"]!);
        Assert.InRange(GetRatioDiastolic(first) - GetRatioDiastolic(stiff), 5, 25);
        await Expect(tab.Page.GetByRole(AriaRole.Row, new() { Name = "Ratio" }))
            .ToContainTextAsync($"{Math.Floor(GetRatioDiastolic(stiff) + 0.05)}.");

        await WaitForReportAsync(() => tab.Page.GetByRole(AriaRole.Switch).ClickAsync());
        await Expect(tab.GetByText("Left out").First).ToBeVisibleAsync();
        await Expect(tab.GetByText("Adjusted (under the cuff)")).ToBeVisibleAsync();
        await Expect(tab.GetByText("Not a medical device")).ToBeVisibleAsync();
        await tab.GetButton("Measure them at rest").ClickAsync();
        await Expect(tab.GetByText("Diastolic, Bland-Altman")).ToBeVisibleAsync();
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("cuff");

        async Task<JsonNode> WaitForReportAsync(Func<Task> action) =>
            JsonNode.Parse(
                await (await tab.Page.RunAndWaitForResponseAsync(action, new Regex(@"/api/cuff\?"))).TextAsync())!;

        static double GetRatioDiastolic(JsonNode report) => (double)report["methods"]!["ratio"]!["diastolic_mmhg"]!;
    }

    [Fact]
    public async Task The_route_says_why_it_cannot_read_and_the_test_wave_needs_no_rig()
    {
        using var scratch = new TemporaryDirectory();
        await using var gateway = await new TestGateway(
            "--pressure-port", scratch["unplugged"], "--flow-port", scratch["also-unplugged"]).StartAsync();
        using var http = gateway.CreateHttpClient();

        var wave = await http.GetFromJsonAsync<JsonNode>("api/cuff?source=test-wave");

        Assert.Equal(115.79, (double)wave!["methods"]!["ratio"]!["systolic_mmhg"]!, 2.5);
        foreach (var (query, expected) in new[]
        {
            ("", "the rig sends no pressure"), ("until=100", "no longer holds"), ("until=NaN", "until is 'NaN'"),
            ("stiffness=9", "from 0.25 to 4"), ("stifness=2", "unknown field 'stifness'"),
            ("source=arm", "one of rig, test-wave"),
            ("source=test-wave&stiffness=1&stiffness=2", "stiffness is given twice"),
        })
        {
            using var response = await http.GetAsync($"api/cuff?{query}");
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
            Assert.Contains(expected, await response.Content.ReadAsStringAsync());
        }
    }
}
