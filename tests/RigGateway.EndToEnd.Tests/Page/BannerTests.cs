using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public sealed class BannerTests
{
    [Theory]
    [InlineData(560)]
    [InlineData(740)]
    public async Task Manual_timing_a_fault_and_a_disconnection_stay_in_the_viewport_on_a_phone(int height)
    {
        await using var gateway = await TestGateway.StartDemoProcessAsync();
        using var script = await gateway.ConnectInstructorAsync();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.Phone with { Height = height });

        await script.ExecuteCommandAsync("stop");
        await script.ExecuteCommandAsync("demo", new { manual = true });
        await AssertPinnedAsync("manual", "manual");

        await script.ExecuteCommandAsync("pace", new { preset = "rest" });
        await script.ExecuteCommandAsync("demo", new { air = 1.5, r = 4 });
        await AssertPinnedAsync("fault", "Fault: over pressure", "Close the air");

        await gateway.KillAsync();
        await AssertPinnedAsync("lost", "Fault: over pressure", "Close the air", "No connection");

        async Task AssertPinnedAsync(string name, params string[] texts)
        {
            var pinned = phone.Page.Locator(".pinned");
            foreach (var text in texts)
            {
                var banner = pinned.Locator(".notice", new() { HasText = text }).First;
                await banner.WaitForAsync();
                await phone.Page.EvaluateAsync("scrollTo(0, document.body.scrollHeight)");
                await Expect(banner).ToBeInViewportAsync(new() { Ratio = 0.99f });
            }

            Assert.InRange((await pinned.BoundingBoxAsync())!.Height, 1, 0.4 * height);
            await phone.GetButton("Stop").ClickAsync(new() { Trial = true });
            await phone.SaveScreenshotAsync($"banners-{name}-{height}");
        }
    }

    [Fact]
    public async Task A_failed_stop_is_cleared_once_the_pump_is_reported_stopped()
    {
        using var rig = new BenchRig();
        await using var gateway = await new TestGateway(rig.Flags) { HasOwnProcess = true }.StartAsync();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.ShortPhone);
        await gateway.KillAsync();
        await phone.GetByText("No connection to the gateway").WaitForAsync();
        await phone.GetButton("Stop").TapAsync();
        await Expect(phone.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("The pump may still be running");
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotAsync("stop-failed");

        await gateway.StartAsync();

        await Expect(phone.Page.Locator(".pump-state")).ToHaveTextAsync("Stopped");
        await Expect(phone.GetByText("may still be running")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_link_with_an_old_key_leaves_the_good_key_and_stop_in_place()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.Phone);

        await phone.Page.GotoAsync("about:blank");
        await phone.Page.GotoAsync($"{gateway.Url}#key=last-years");

        await Expect(phone.GetByText("That link’s key was refused")).ToBeVisibleAsync();
        await phone.SaveScreenshotAsync("old-key");
        await phone.GetButton("Stop").TapAsync();
        await Expect(phone.Page.Locator(".pump-state")).ToHaveTextAsync("Stopped");
        Assert.Contains(TestGateway.Key, await phone.Page.Context.StorageStateAsync());
    }

    [Fact]
    public async Task A_link_with_the_new_key_replaces_an_old_one()
    {
        await using var gateway = await TestGateway.StartDemoProcessAsync();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.Phone);
        await phone.Page.GotoAsync("about:blank");
        await gateway.StopAsync();
        gateway.Environment["RIG_GATEWAY_KEY"] = "this-years";
        await gateway.StartAsync();

        await phone.Page.GotoAsync($"{gateway.Url}#key=this-years");

        await phone.GetButton("Stop").TapAsync();
        await Expect(phone.Page.Locator(".pump-state")).ToHaveTextAsync("Stopped");
        await Expect(phone.GetByText("refused")).ToHaveCountAsync(0);
    }
}
