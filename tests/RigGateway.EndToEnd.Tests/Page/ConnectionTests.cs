using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public sealed class ConnectionTests
{
    [Fact]
    public async Task An_open_page_survives_a_restart_and_never_sends_what_was_tapped_meanwhile()
    {
        await using var gateway = await TestGateway.StartDemoProcessAsync();
        await using var tab = await Tab.OpenUnlockedAsync(gateway);
        var state = tab.Page.Locator(".pump-state");
        await tab.EnterTextAsync("Rate", "90");
        await Expect(state).ToContainTextAsync("90 bpm");

        await gateway.KillAsync();
        await Expect(tab.GetByText("No connection to the gateway")).ToBeVisibleAsync();
        await Expect(tab.Page.Locator(".live-vitals")).ToContainClassAsync("stale");
        await Expect(tab.GetButton("Raise the rate")).ToBeDisabledAsync();
        await tab.GetButton("Stop").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Not sent");
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("offline");

        await gateway.StartAsync();
        await Expect(state).ToContainTextAsync("60 bpm");
        await Expect(tab.Page.Locator(".stale")).ToHaveCountAsync(0);
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("The pump is running: press Stop again");

        // Commands execute in order, so the old stop would have come before this one.
        await tab.GetButton("Raise the rate").ClickAsync();
        await Expect(state).ToContainTextAsync("65 bpm");
    }

    [Fact]
    public async Task A_socket_that_looks_open_but_is_dead_is_noticed_within_two_seconds_and_replaced()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        var noon = new DateTime(2030, 1, 1, 12, 0, 0, DateTimeKind.Utc);
        var (sockets, deadUpTo, lostFrames) = (0, 0, 0);
        var quiet = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var tab = await Tab.OpenUnlockedAsync(gateway, Screen.Phone, async page =>
        {
            // The page's time of day moves only when it is told to.
            await page.Clock.SetFixedTimeAsync(noon);
            await page.RouteWebSocketAsync("**/mqtt", socket =>
            {
                var number = ++sockets;
                socket.ConnectToServer().OnMessage(frame =>
                {
                    if (number > deadUpTo)
                    {
                        socket.Send(frame.Binary!);
                    }
                    else if (++lostFrames == 20)
                    {
                        quiet.SetResult();
                    }
                });
            });
        });
        var state = tab.Page.Locator(".pump-state");
        await Expect(state).ToContainTextAsync("Pacing");

        deadUpTo = sockets;
        await quiet.Task.WaitAsync(Subscriber.DefaultTimeout);
        await tab.Page.Clock.SetFixedTimeAsync(noon.AddSeconds(1.8));
        await Expect(tab.GetByText("The gateway has gone quiet")).ToBeVisibleAsync();
        await Expect(tab.Page.Locator(".control-summary")).ToContainClassAsync("stale");

        await tab.Page.Clock.SetFixedTimeAsync(noon.AddMinutes(10));
        await Expect(state).ToContainTextAsync("Pacing");
    }

    [Fact]
    public async Task Behind_its_password_a_rig_with_no_boards_names_each_and_what_to_check()
    {
        using var ports = new TemporaryDirectory();
        await using var gateway = new TestGateway("--pressure-port", ports["pressure"], "--flow-port", ports["flow"]);
        gateway.Environment["RIG_GATEWAY_VIEWER_PASSWORD"] = "aorta; año=2";
        await gateway.StartAsync();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}");

        await tab.EnterTextAsync("Viewer password", "vein");
        await Expect(tab.GetByText("That is not the viewer password")).ToBeVisibleAsync();
        await tab.SaveScreenshotsAsync("password");
        await tab.EnterTextAsync("Viewer password", "aorta; año=2");

        foreach (var board in new[] { "pressure board", "flow meter" })
        {
            await Expect(tab.Page.Locator(".notice", new() { HasText = $"The {board} was not found" }))
                .ToContainTextAsync("USB adapter");
        }

        await Expect(tab.GetReadout("Mean")).ToHaveTextAsync("–");
        await Expect(tab.GetByText("No pressure data")).ToBeVisibleAsync();
        await Expect(tab.GetByText("simulated")).ToHaveCountAsync(0);
        await tab.SaveScreenshotsAsync("no-boards");
    }
}
