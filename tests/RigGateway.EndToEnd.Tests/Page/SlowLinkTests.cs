using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public sealed class SlowLinkTests
{
    [Fact]
    public async Task Only_a_timely_Start_starts_the_pump()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var proxy = new RecordingProxy(gateway.Url.Port);
        await using var phone =
            await Tab.OpenAsync($"http://127.0.0.1:{proxy.Port}/#key={TestGateway.Key}", Screen.Phone);
        var state = phone.Page.Locator(".pump-state");
        await Expect(state).ToContainTextAsync("Pacing");

        proxy.UpstreamDelay = TimeSpan.FromMilliseconds(500);
        foreach (var control in (string[])["Lower the rate", "Raise the duty", "Fast", "Hold 90 mmHg", "Keep this"])
        {
            await instructor.ExecuteCommandAsync(
                "pace", control == "Keep this" ? new { mean_mmhg = 90 } : new { preset = "rest" });
            await Expect(state).ToContainTextAsync(control == "Keep this" ? "Holding" : "Pacing");
            var button = await phone.Page.GetByRole(AriaRole.Button, new() { Name = control }).ElementHandleAsync();

            // Both clicks happen in one task, so the page cannot learn of the stop between them.
            await phone.GetButton("Stop").EvaluateAsync(
                "(stop, control) => { stop.click(); control.click(); }", button);

            await instructor.WaitForMessageAsync("reply", reply => reply.GetString("command") == "stop");
            await instructor.WaitForMessageAsync("reply", reply => reply.GetString("command") == "pace");
            await instructor.ExecuteCommandAsync("twin", new { mode = "fitted" });
            Assert.Equal("stopped", instructor.GetMessages("pacing")[^1].Json.GetString("state"));
            await Expect(state).ToHaveTextAsync("Stopped");
        }

        // A preset only prepares the rhythm of a stopped pump.
        await phone.Page.GetByRole(AriaRole.Button, new() { Name = "Fast" }).ClickAsync();
        proxy.UpstreamDelay = TimeSpan.FromSeconds(3.2);
        await phone.GetButton("Start at 120 bpm, duty 0.4").ClickAsync();
        var reply = await instructor.WaitForMessageAsync("reply", reply => reply.GetString("command") == "pace");
        Assert.Equal("deadline-passed", reply.GetString("code"));
        await Expect(phone.GetCard("Pump")).ToContainTextAsync("Not done.");
        await phone.SaveScreenshotAsync("late-start");

        proxy.UpstreamDelay = TimeSpan.FromMilliseconds(500);
        await phone.GetButton("Start at 120 bpm, duty 0.4").ClickAsync();
        await Expect(state).ToContainTextAsync("Pacing");
    }

    [Fact]
    public async Task On_manual_timing_every_view_says_that_Stop_has_no_effect()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        await instructor.ExecuteCommandAsync("demo", new { manual = true, manual_bpm = 120 });
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.ShortPhone);
        var warning = phone.Page.Locator(".pinned").GetByText("Stop has no effect");
        await phone.ShowViewAsync("lab");
        await Expect(warning).ToBeInViewportAsync();

        await phone.GetButton("Stop").TapAsync();

        await Expect(phone.Page.Locator(".pump-state")).ToHaveTextAsync("Manual");
        string[] views = ["live", "control", "protocols", "recordings", "analysis", "share", "practice", "system"];
        foreach (var view in views)
        {
            await phone.ShowViewAsync(view);
            await Expect(phone.Page).ToHaveTitleAsync(new Regex($"^{view}", RegexOptions.IgnoreCase));
            await Expect(warning).ToBeInViewportAsync();
        }

        await phone.SaveScreenshotAsync("manual-timing");
    }
}
