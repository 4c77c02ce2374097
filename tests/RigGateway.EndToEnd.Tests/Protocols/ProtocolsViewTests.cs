using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Protocols;

public class ProtocolsViewTests
{
    [Fact]
    public async Task An_instructor_uploads_corrects_and_runs_a_protocol_then_the_reflex_while_a_viewer_only_watches()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var rig = await gateway.ConnectViewerAsync();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.Phone);
        await using var viewer = await Tab.OpenAsync($"{gateway.Url}#/protocols?id=arrhythmias");
        await phone.ShowViewAsync("protocols");

        const string Steps = "name Subida <b>rápida</b>\r\nprompt Mira\r\nhold bpm=900 beats=300\r\n";
        await phone.Page.Locator("input[type=file]").SetInputFilesAsync(
            new FilePayload
            {
                Name = "climb.txt",
                MimeType = "text/plain",
                Buffer = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Steps)]
            });
        await Expect(phone.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Line 3:");
        await Expect(phone.Page.Locator(".protocols-marker.invalid")).ToHaveAttributeAsync("data-line", "3");
        await Expect(phone.GetButton("Save")).ToBeDisabledAsync();
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotsAsync("protocols-refused");

        await phone.GetField("Steps").FillAsync(Steps.Replace("900", "90"));
        await Expect(phone.GetCard("Preview")).ToContainTextAsync("300 planned beats");
        await phone.GetButton("Save").TapAsync();
        await phone.GetButton("Start Subida <b>rápida</b>").TapAsync();
        Assert.Equal("climb", (await rig.WaitForStateAsync("protocol", "running")).GetString("protocol"));
        await Expect(viewer.Page.Locator(".protocols-run"))
            .ToContainTextAsync(new Regex(@"rápida</b>0:(?!00)\d\d / 3:20Line 3: hold bpm=90"));

        await phone.GetButton("Delete").TapAsync();
        await phone.GetButton("Delete for good").TapAsync();
        await Expect(phone.Page.Locator(".protocols-list li")).ToHaveCountAsync(4);
        Assert.Empty(Directory.GetFiles(Path.Combine(gateway.DataDirectory, "protocols")));

        await phone.GetButton("Start Arrhythmias").TapAsync();
        await Expect(viewer.Page.Locator(".protocols-cues [aria-current=true]")).ToContainTextAsync("Mark: ");
        await Expect(
                viewer.Page.GetByRole(
                    AriaRole.Button, new() { NameRegex = new Regex("^(Start|Edit|Write|Upload|Delete)") }))
            .ToHaveCountAsync(0);
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotsAsync("protocols");

        await phone.GetButton("Reflex pacing").TapAsync();
        await phone.EnterTextAsync("Set point", "80");
        await phone.Page.GetByRole(AriaRole.Switch).TapAsync();
        await rig.WaitForMessageAsync("reflex", reflex => reflex.GetNumber("set_point_mmhg") == 80);
        await phone.EnterTextAsync("Gain", "2");
        await rig.WaitForMessageAsync(
            "reflex", reflex => reflex.GetNumber("gain") == 2 && reflex.GetNumber("set_point_mmhg") == 80);
        await viewer.GetButton("Reflex pacing · on").ClickAsync();
        await Expect(viewer.GetReadout("Baroreceptors")).ToHaveTextAsync(new Regex(@"^\d+\.\d$"));
        await Expect(viewer.Page.GetByRole(AriaRole.Switch).Or(viewer.GetSlider("Gain"))).ToHaveCountAsync(0);
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotsAsync("reflex");

        await phone.Page.GetByRole(AriaRole.Switch).TapAsync();
        await Expect(viewer.GetReadout("Baroreceptors")).ToHaveTextAsync("–");
    }

    [Fact]
    public async Task What_is_previewed_is_what_starts_and_a_second_browser_follows_each_change()
    {
        await using var gateway = new TestGateway("--demo");
        File.WriteAllText(
            Path.Combine(
                Directory.CreateDirectory(Path.Combine(gateway.DataDirectory, "protocols")).FullName, "mine.txt"),
            "hold bpm=40 seconds=1,200");
        await gateway.StartAsync();
        using var rig = await gateway.ConnectViewerAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        await using var viewer = await Tab.OpenAsync($"{gateway.Url}#/protocols?id=mine");
        await using var phone =
            await Tab.OpenUnlockedAsync(gateway, Screen.Phone with { Height = 560 }, view: "protocols?id=mine");
        await Expect(viewer.GetCard("mine")).ToContainTextAsync("seconds=1,200 is taken as 1.2");
        await viewer.SaveScreenshotsAsync("protocols-doubt");

        await phone.GetButton("Edit").ClickAsync();
        await Expect(phone.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Write 1200 or 1.200");
        await phone.GetField("Steps").FillAsync("hold bpm=100 beats=900");
        await Expect(phone.GetButton("Start mine")).ToBeDisabledAsync();
        await phone.GetCard("Preview").WaitForAsync();
        await phone.SaveScreenshotsAsync("protocols-editing");
        await phone.GetButton("Save and start").ClickAsync();
        await rig.WaitForMessageAsync("pacing", pacing => pacing.GetNumber("bpm") == 100);
        await Expect(phone.GetByText("You saved mine.txt.")).ToBeInViewportAsync();
        await Expect(viewer.GetCard("mine")).ToContainTextAsync("900 planned beats");

        await phone.GetButton("Edit").ClickAsync();
        await http.PutAsync("api/protocols/mine", new StringContent("hold bpm=40 beats=77"));
        await Expect(phone.GetByText("mine has been changed since you began")).ToBeVisibleAsync();
        await Expect(viewer.GetCard("mine")).ToContainTextAsync("77 planned beats");
        await Expect(viewer.GetCard("mine")).ToContainTextAsync("The pump is following an earlier one");
        await viewer.SaveScreenshotsAsync("protocols-changed");

        await phone.GetButton("Discard").ClickAsync();
        await phone.GetButton("Delete").ClickAsync();
        await phone.GetButton("Delete for good").ClickAsync();
        await Expect(phone.GetByText("You deleted mine.txt.")).ToBeInViewportAsync();
        await Expect(viewer.GetByText("mine.txt is no longer on the gateway.")).ToBeVisibleAsync();
        await Expect(viewer.Page.Locator(".protocols-plots")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task An_invalid_set_point_keeps_the_reflex_off()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var rig = await gateway.ConnectViewerAsync();
        await using var phone =
            await Tab.OpenUnlockedAsync(gateway, Screen.Phone with { Height = 560 }, view: "protocols?part=reflex");

        await phone.GetField("Set point").FillAsync("900");
        await phone.Page.GetByRole(AriaRole.Switch).ClickAsync();
        await Expect(phone.GetField("Set point")).ToBeFocusedAsync();
        await Expect(phone.GetByText("Use 1 to 300.")).ToBeInViewportAsync();
        await phone.GetField("Set point").FillAsync("90 mmHg");
        await phone.Page.GetByRole(AriaRole.Switch).ClickAsync();

        Assert.Equal(
            90, (await rig.WaitForMessageAsync("reflex", reflex => (bool)reflex["on"]!)).GetNumber("set_point_mmhg"));
    }
}
