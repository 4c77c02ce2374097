using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public sealed class ControlTests
{
    [Fact]
    public async Task A_phone_unlocked_by_its_link_paces_the_valve_and_stops_it()
    {
        Prerequisites.RequireLinux();
        using var valve = new ValveProbe();
        await using var gateway = await TestGateway.StartDemoAsync("--valve", valve.Address);
        var urls = new ConcurrentQueue<string>();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.Phone, page =>
        {
            page.Request += (_, request) => urls.Enqueue(request.Url);
            page.WebSocket += (_, socket) => urls.Enqueue(socket.Url);
            return Task.CompletedTask;
        });

        await phone.Page.GetByRole(AriaRole.Button, new() { Name = "Fast" }).TapAsync();
        await WaitForBeatAsync(valve, systoleSeconds: 0.2, periodSeconds: 0.5);
        await Expect(phone.Page.GetByRole(AriaRole.Button, new() { Name = "Fast", Pressed = true })).ToBeVisibleAsync();

        await phone.EnterTextAsync("Duty", "0,8");
        await WaitForBeatAsync(valve, systoleSeconds: 0.4, periodSeconds: 0.5);

        // 125 bpm at that duty leaves 96 ms of diastole, and the pump needs 100.
        await phone.GetButton("Raise the rate").TapAsync();
        await Expect(phone.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("leaves 96 ms of diastole");
        await Expect(phone.GetField("Rate")).ToHaveValueAsync("120");
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotsAsync("control");

        await phone.Page.EvaluateAsync("scrollTo(0, document.body.scrollHeight)");
        await Expect(phone.GetButton("Stop")).ToBeInViewportAsync(new() { Ratio = 1 });
        await phone.GetButton("Stop").TapAsync();
        await Expect(phone.Page.Locator(".pump-state")).ToHaveTextAsync("Stopped");

        // While the pump is stopped a stepper edits only the draft, and the key survives a reload.
        await phone.GetButton("Lower the rate").TapAsync();
        await Expect(phone.GetButton("Start at 115 bpm, duty 0.8")).ToBeVisibleAsync();
        await phone.Page.ReloadAsync();
        await Expect(phone.GetButton("Start at 120 bpm, duty 0.8")).ToBeVisibleAsync();
        Assert.False(valve.High);
        Assert.All(urls.Append(phone.Page.Url), url => Assert.DoesNotContain(TestGateway.Key, url));
    }

    [Fact]
    public async Task A_viewer_has_only_the_demo_knobs_until_the_right_key_is_typed()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectViewerAsync();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/control", Screen.Phone);
        var controls = tab.Page.GetByRole(AriaRole.Button, new() { NameRegex = new Regex("^(Stop|Fast|Zero…)") });

        await tab.GetSlider("Resistance").FillAsync("1.5");
        await script.WaitForMessageAsync("demo", knobs => knobs.GetNumber("r") == 1.5);
        await Expect(controls).ToHaveCountAsync(0);

        await tab.EnterTextAsync("Instructor’s key", "a guess");
        await Expect(tab.GetByText("That is not this gateway’s key")).ToBeVisibleAsync();
        await Expect(tab.Page.Locator(".pump-state")).ToContainTextAsync("Pacing");
        await Expect(controls).ToHaveCountAsync(0);

        await tab.EnterTextAsync("Instructor’s key", TestGateway.Key);
        await Expect(controls).ToHaveCountAsync(3);

        await tab.GetButton("Lock").TapAsync();
        await Expect(controls).ToHaveCountAsync(0);
        Assert.DoesNotContain(TestGateway.Key, await tab.Page.Context.StorageStateAsync());
    }

    [Fact]
    public async Task A_fault_is_explained_and_is_reset_once_its_cause_is_gone()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectViewerAsync();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.Phone);
        var fault = phone.Page.GetByRole(AriaRole.Alert).Filter(new() { HasText = "Fault: over pressure" });

        // On manual timing the gateway cannot end the pulse, so the pressure stays high.
        await script.ExecuteCommandAsync("demo", new { air = 1.5, r = 4, manual = true });
        await Expect(fault).ToContainTextAsync("Lower the air pressure");
        await Expect(phone.GetButton("Raise the rate")).ToBeDisabledAsync();
        await Expect(phone.Page.Locator(".alarm")).ToContainTextAsync("Close the air");
        await phone.GetButton("Reset the fault").TapAsync();
        await Expect(fault).ToContainTextAsync("The cause of the fault remains");
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotsAsync("fault");

        script.SkipReceived();
        await phone.GetButton("Reset knobs").ClickAsync();
        await script.WaitForMessageAsync("pacing", pacing => !(bool)pacing["cause_remains"]!);
        await Expect(fault).Not.ToContainTextAsync("The cause of the fault remains");
        await phone.GetButton("Reset the fault").TapAsync();
        await Expect(phone.Page.Locator(".pump-state")).ToHaveTextAsync("Stopped");
        await Expect(fault).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Calibration_is_guided_and_an_error_is_displayed()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectViewerAsync();
        await script.ExecuteCommandAsync("demo", new { air = 0, r = 0.3, c = 0.3 });
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.Phone);
        var card = phone.GetCard("Pressure calibration");

        await phone.GetButton("Zero…").ClickAsync();
        await Expect(card).ToContainTextAsync("Stop the pump first");
        await phone.GetButton("Stop").TapAsync();
        await phone.EnterTextAsync("True pressure", "70");
        await Expect(card).ToContainTextAsync("Steady");
        await phone.SaveScreenshotsAsync("calibration");
        await phone.GetButton("Set the zero").ClickAsync();
        await Expect(card).ToContainTextAsync("Zeroed");
        await script.WaitForMessageAsync(
            "samples/pressure", samples => Math.Abs(samples.GetNumbers("v").Average() - 70) < 1);

        // The pressure has not moved between the two points, so no gain can fit them.
        // These are clicks because two quick taps on one spot would count as one.
        await phone.GetButton("Two points…").ClickAsync();
        await phone.GetButton("Take the first point").ClickAsync();
        await Expect(card).ToContainTextAsync("Point 2 of 2");
        await phone.EnterTextAsync("True pressure", "100");
        await phone.GetButton("Take the second point").ClickAsync();
        await Expect(card.GetByRole(AriaRole.Alert)).ToContainTextAsync("gain");
    }

    /// <summary>Waits for one beat of this shape on the valve's line.</summary>
    private static async Task WaitForBeatAsync(ValveProbe valve, double systoleSeconds, double periodSeconds)
    {
        var rise = await valve.WaitForEdgeAsync(high: true);
        for (var beats = 0; beats < 40; beats++)
        {
            var (fall, next) =
                (await valve.WaitForEdgeAsync(high: false, rise), await valve.WaitForEdgeAsync(high: true, rise));
            if (Math.Abs(fall - rise - systoleSeconds) < 0.02 && Math.Abs(next - rise - periodSeconds) < 0.02)
            {
                return;
            }

            rise = next;
        }

        Assert.Fail($"No beat had {systoleSeconds} s of systole in {periodSeconds} s.");
    }
}
