using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using RigGateway.EndToEnd.Tests.Recordings;
using static Microsoft.Playwright.Assertions;
using static RigGateway.EndToEnd.Tests.Analysis.Recordings;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Analysis;

/// <summary>The Analysis view shows a result only while its inputs are current.</summary>
public class CompareViewTests
{
    [Fact]
    public async Task A_comparison_has_its_own_settings_and_names_and_survives_a_reload_and_a_restart()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        await using var tab = await OpenViewAsync(gateway, "analysis?r=0.5&pressure_unit=psi");
        await tab.GetButton("Compare conditions").ClickAsync();
        await ChooseFilesAsync(tab, 0, gateway.Scratch.WriteFile("a.csv", CreatePressureCsv("pressure")),
            gateway.Scratch.WriteFile("b.csv", CreatePressureCsv("pressure")));
        await ChooseFilesAsync(tab, 1, gateway.Scratch.WriteFile("c.csv", CreatePressureCsv("pressure", 0.133322)));

        // The error opens the import options of the file that caused it.
        await tab.GetByText("it could be kPa").WaitForAsync();
        await tab.Page.GetByRole(AriaRole.Combobox, new() { Name = "Pressure unit" }).SelectOptionAsync("kPa");
        await AssertTableAsync();
        await Expect(tab.GetByText("Settings: the defaults. For c.csv: “Pressure unit” kPa.")).ToBeVisibleAsync();
        await Expect(tab.GetCard("One-way ANOVA")).ToContainTextAsync("are identical");
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("compare-own-settings");

        await RenameConditionAsync("Condition 1");
        await Expect(tab.GetByText("Two conditions are named “Condition 1”")).ToBeVisibleAsync();
        await Expect(tab.GetCard("One-way ANOVA")).ToHaveCountAsync(0);
        await tab.SaveScreenshotsAsync("compare-one-name");
        await RenameConditionAsync("Closed");
        await AssertTableAsync();

        await gateway.StopAsync();
        await gateway.StartAsync();
        await tab.Page.ReloadAsync();
        await tab.GetCard("Condition 1 against Closed").WaitForAsync();
        await AssertTableAsync();

        async Task RenameConditionAsync(string name)
        {
            await tab.GetField("Name of the condition").Last.FillAsync(name);
            await tab.GetField("Name of the condition").Last.PressAsync("Enter");
        }

        async Task AssertTableAsync() => Assert.Matches(
            @"105\.0 ± 0\.0\s+105\b",
            await tab.GetCard("One-way ANOVA").GetByRole(AriaRole.Row).Filter(new() { HasText = "Mean (" })
                .InnerTextAsync());
    }

    [Fact]
    public async Task Nothing_is_analysed_or_downloaded_while_a_field_is_invalid_and_that_field_comes_into_view()
    {
        var gateway = await SharedGateway.GetAsync();
        using var directory = new TemporaryDirectory();
        await using var tab = await OpenViewAsync(gateway, "analysis", Screen.ShortPhone);
        var downloads = 0;
        tab.Page.Download += (_, _) => Interlocked.Increment(ref downloads);
        await ChooseFilesAsync(tab, 0, directory.WriteFile("a.csv", CreateCsv()));
        await tab.GetByText("from 0 to 10 s").WaitForAsync();

        await tab.EnterTextAsync("To", "1,000");
        await tab.GetButton("JSON").ClickAsync();
        await Expect(tab.GetField("To")).ToBeFocusedAsync();
        await Expect(tab.GetField("To")).ToBeInViewportAsync();
        await tab.EnterTextAsync("From", "2 s");
        await Expect(tab.GetByText("Not analysed")).ToBeVisibleAsync();
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("analysis-refused");

        await tab.EnterTextAsync("To", "0:08");
        await tab.GetByText("from 2 to 8 s. Settings: “From” 2, “To” 8.").WaitForAsync();
        Assert.Equal(0, downloads);
    }

    [Fact]
    public async Task Open_pages_follow_a_recording_that_is_renamed_or_deleted_elsewhere()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        var id = await instructor.StartRecordingAsync(new { name = "Open tap", seconds = 1 });
        await instructor.WaitForRecordingEndAsync();
        await using var single = await OpenViewAsync(gateway, $"analysis?recording={id}");
        await using var compare = await OpenViewAsync(gateway, "analysis?mode=compare");
        await compare.Page.GetByLabel("Add a recording").First.SelectOptionAsync(id);
        await ChooseFilesAsync(compare, 1, gateway.Scratch.WriteFile("a.csv", CreateCsv()));
        await single.GetCard("Open tap").WaitForAsync();
        await compare.GetByText("Condition 1: Open tap, simulated").WaitForAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);

        (await http.PatchAsJsonAsync($"api/recordings/{id}", new { name = "Half open" })).EnsureSuccessStatusCode();
        await single.GetCard("Half open").WaitForAsync();
        await compare.GetByText("Condition 1: Half open, simulated").WaitForAsync();

        (await http.DeleteAsync($"api/recordings/{id}")).EnsureSuccessStatusCode();
        await instructor.StartRecordingAsync(new { name = "Open tap", seconds = 1 });
        foreach (var tab in new[] { single, compare })
        {
            await Expect(tab.Page.GetByRole(AriaRole.Option, new() { Name = "Open tap (0:01)" }).First)
                .ToBeAttachedAsync();
            await Expect(tab.GetByText("The recording “Half open” has been deleted")).ToBeVisibleAsync();
            await Expect(tab.GetCard("Input")).ToHaveCountAsync(0);
            await Expect(tab.Page.Locator(".analysis-picker option:checked").First).ToContainTextAsync("a recording…");
        }
    }

    [Fact]
    public async Task The_downloads_of_a_running_recording_hold_what_the_screen_shows()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient();
        var id = await instructor.StartRecordingAsync(new { name = "Running" });
        await WaitForRecordedSecondsAsync(1);
        await using var tab = await OpenViewAsync(gateway, $"analysis?recording={id}");
        var shown = (await tab.GetByText("Settings: the defaults").InnerTextAsync()).Split(". Settings")[0];
        await Expect(tab.GetByText("The recording has not ended")).ToBeVisibleAsync();
        var end = double.Parse(shown.Split(' ')[^2]);
        await WaitForRecordedSecondsAsync(end + 1);

        var (_, report) = await tab.DownloadFileAsync(tab.GetButton("Report"));
        var (_, json) = await tab.DownloadFileAsync(tab.GetButton("JSON"));

        Assert.Contains(shown, Encoding.UTF8.GetString(report));
        Assert.Equal(end, (double)JsonNode.Parse(json)!["source"]!["to"]!, 0.006);
        await instructor.ExecuteCommandAsync("record-stop");
        await tab.GetCard("Running").Filter(new() { HasNotText = "has not ended" }).WaitForAsync();

        async Task WaitForRecordedSecondsAsync(double seconds)
        {
            while (!((double?)(await http.ListRecordingsAsync()).FirstOrDefault()?["seconds"] > seconds))
            {
                await instructor.WaitForMessageAsync("health");
            }
        }
    }

    private static async Task<Tab> OpenViewAsync(TestGateway gateway, string view, Screen? screen = null)
    {
        var tab = await Tab.OpenAsync($"{gateway.Url}#/{view}", screen);
        tab.Page.SetDefaultTimeout((float)JobTimeout.TotalMilliseconds);
        return tab;
    }
}
