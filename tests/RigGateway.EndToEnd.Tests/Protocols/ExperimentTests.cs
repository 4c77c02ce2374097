using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using RigGateway.EndToEnd.Tests.Recordings;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Protocols;

public class ExperimentTests
{
    [Fact]
    public async Task An_instructor_writes_a_sweep_continues_its_wait_downloads_its_table_and_adds_notes()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var rig = await gateway.ConnectViewerAsync();
        using var http = gateway.CreateHttpClient();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.ShortPhone);
        await using var viewer = await Tab.OpenAsync($"{gateway.Url}#/protocols");
        await phone.ShowViewAsync("protocols");

        await phone.GetButton("Sweep").TapAsync();
        await phone.GetField("Rates, in bpm").FillAsync("90, 120");
        await phone.GetField("Duties").FillAsync("0,4");
        await phone.EnterTextAsync("Let each settle for", "2");
        await phone.EnterTextAsync("Measure each for", "4");
        await Expect(phone.GetByText("2 steps. It will take 0:12.")).ToBeVisibleAsync();
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotAsync("sweep-form");

        var text = await phone.GetField("Steps").InputValueAsync();
        await phone.GetField("Steps").FillAsync(
            text.Replace("record-stop", "wait Cierra la <llave>.\npause seconds=8\nhold beats=6"));
        await phone.GetButton("Save and start").TapAsync();
        await rig.WaitForMessageAsync("protocol", protocol => protocol.GetString("wait") is not null);
        await Expect(viewer.Page.Locator(".wait")).ToHaveTextAsync("Cierra la <llave>.");
        await Expect(viewer.GetCard("Table of steps").Locator("tbody tr")).ToHaveCountAsync(2);
        await Expect(phone.GetButton("Continue")).ToBeInViewportAsync();
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotAsync("wait");
        await viewer.SaveScreenshotAsync("wait-viewer");

        await phone.GetButton("Continue").TapAsync();
        await Expect(viewer.Page.GetByRole(AriaRole.Timer)).ToContainTextAsync("It beats again in");
        await phone.SaveScreenshotAsync("pause");
        var id = (await rig.WaitForStateAsync("protocol", "finished")).GetString("recording");

        var table = await http.GetJsonAsync($"api/recordings/{id}/steps");
        var means = table["steps"]!.AsArray().Select(row => row!["mean_mmhg"]!.GetNumber("mean")).ToList();
        Assert.All(table["steps"]!.AsArray(), row => Assert.Empty(row!["flags"]!.AsArray()));
        var csv = Encoding.UTF8.GetString((await phone.DownloadFileAsync(phone.GetButton("Table as CSV"))).Content)
            .Split('\n');
        Assert.StartsWith(
            "label,from_s,to_s,bpm,duty,target_mmHg,beats,settled,systolic_mmHg,systolic_mmHg_sd", csv[0]);
        Assert.Equal(means, csv[1..^1].Select(line => double.Parse(line.Split(',')[^16])));
        await Expect(phone.GetCard("Table of steps")).ToContainTextAsync($"{means[1]:F2} ± ");
        await Expect(phone.GetCard("Table of steps")).ToContainTextAsync("Scroll sideways");
        await Expect(phone.GetCard("Table of steps").Locator("td").Last).Not.ToBeInViewportAsync();
        await phone.SaveScreenshotAsync("steps", fullPage: true);
        var printed = await Shell.RunGatewayAsync(
            "analyze", Path.Combine(gateway.DataDirectory, "recordings", $"{id}.sqlite"), "--steps", "--json");
        Assert.True(JsonNode.DeepEquals(table, JsonNode.Parse(printed.Output)), printed.Error);
        var figure = await phone.DownloadFileAsync(phone.GetButton("Figure as SVG"));
        Assert.Contains("Mean pressure (mmHg)", Encoding.UTF8.GetString(figure.Content));

        await phone.ShowViewAsync("recordings");
        await phone.GetButton("Add notes").TapAsync();
        await phone.GetField("Notes").FillAsync("Aire a 0,8 bar");
        await phone.Page.ReloadAsync();
        await phone.GetButton("Discard").ClickAsync();
        await phone.GetButton("Keep editing").ClickAsync();
        await phone.GetButton("Save the notes").TapAsync();
        await Expect(phone.Page.Locator(".recordings-notes")).ToHaveTextAsync("Aire a 0,8 bar");
        var marks = phone.Page.Locator(".recordings-marks button");
        await marks.First.TapAsync();
        await phone.GetField("Text of mark 1").FillAsync("Lento");
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotAsync("mark");
        await phone.GetButton("Rename the mark").TapAsync();
        await Expect(phone.GetCard("Table of steps").Locator("td").First).ToHaveTextAsync("Lento");
        await marks.Last.TapAsync();
        await phone.GetButton("Remove the mark").TapAsync();
        await Expect(marks).ToHaveCountAsync(1);
    }
}
