using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

/// <summary>Typed input survives navigation, and an error is scrolled into view.</summary>
public sealed class UserInputTests
{
    [Fact]
    public async Task A_rejected_Save_and_start_is_in_view_and_Discard_asks_first()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        await instructor.ExecuteCommandAsync("record");
        await using var phone =
            await Tab.OpenUnlockedAsync(gateway, Screen.Phone with { Height = 640 }, view: "protocols");

        await phone.GetButton("Sweep").TapAsync();
        await phone.GetField("Then ask for this, and sweep again").FillAsync("Open the tap.");
        await phone.GetButton("Discard").ClickAsync();
        await phone.SaveScreenshotAsync("discard");
        await phone.GetButton("Keep editing").ClickAsync();
        await Expect(phone.GetField("Steps")).ToHaveValueAsync(new Regex("wait Open the tap"));
        await phone.GetButton("Save and start").TapAsync();

        await Expect(phone.Page.GetByRole(AriaRole.Alert).GetByText("Saved, but not started")).ToBeInViewportAsync();
        await Expect(phone.GetByText("You saved")).ToHaveCountAsync(0);
        await phone.SaveScreenshotAsync("not-started");
    }

    [Fact]
    public async Task A_Save_and_start_that_is_still_saving_at_a_Stop_does_not_start()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        await using var tab = await Tab.OpenUnlockedAsync(gateway);
        var save = new TaskCompletionSource<IRoute>();
        await tab.Page.RouteAsync("**/api/protocols/sweep", route => save.SetResult(route), new() { Times = 1 });
        await tab.ShowViewAsync("protocols");
        await tab.GetButton("Sweep").ClickAsync();

        await tab.GetButton("Save and start").ClickAsync();
        var heldRequest = await save.Task;
        await tab.GetButton("Stop").ClickAsync();
        await heldRequest.ContinueAsync();

        await Expect(tab.GetByText("Stop was pressed meanwhile")).ToBeVisibleAsync();
        await Expect(tab.Page.Locator(".pump-state")).ToHaveTextAsync("Stopped");
    }

    [Fact]
    public async Task The_Lab_and_the_reflex_keep_their_values()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var rig = await gateway.ConnectViewerAsync();
        await using var tab = await Tab.OpenUnlockedAsync(
            gateway, Screen.Laptop with { Width = 1280, Height = 800 }, view: "lab?units=si");
        await Expect(tab.GetByText("Pa·s/m³").First).ToBeVisibleAsync();
        await tab.EnterTextAsync("Resistance R", "2.67×10⁸");
        await tab.EnterTextAsync("Compliance C", "5");
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Use ");
        await tab.GetByText("CGS").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);

        await tab.ShowViewAsync("protocols?part=reflex");
        var toggle = tab.Page.Locator(".protocols-reflex").GetByText("Reflex pacing");
        await tab.EnterTextAsync("Gain", "2");
        await tab.EnterTextAsync("Set point", "95");
        for (var round = 0; round < 2; round++)
        {
            await toggle.ClickAsync();
            var reflex = await rig.WaitForMessageAsync("reflex", reflex => (bool)reflex["on"]!);
            Assert.Equal((2, 95), (reflex.GetNumber("gain"), reflex.GetNumber("set_point_mmhg")));
            await Expect(tab.Page.Locator(".pump-state")).ToContainTextAsync("Reflex");
            await toggle.ClickAsync();
            await rig.WaitForMessageAsync("reflex", reflex => !(bool)reflex["on"]!);
            await Expect(tab.Page.Locator(".pump-state")).ToContainTextAsync("Pacing");
        }

        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Lab", Exact = true }).ClickAsync();
        await Expect(tab.GetField("Resistance R")).ToHaveValueAsync("2670");

        await rig.ExecuteCommandAsync("demo", new { r = 2.2 });
        await rig.WaitForMessageAsync("beat", beat => beat.GetNumber("mean_mmhg") > 125);
        await tab.GetButton("Load the rig").ClickAsync();
        await Expect(tab.GetByText("still settling")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_rejected_patient_run_is_scrolled_into_view()
    {
        await using var tab = await Tab.OpenSharedAsync(
            "patient", Screen.Laptop with { Width = 1280, Height = 800 },
            page => page.RouteAsync("**/api/patient", route => route.Request.PostData!.Contains("bleed")
                ? route.FulfillAsync(new() { Status = 400, Json = new { detail = "the run is refused." } })
                : route.ContinueAsync()));
        await tab.Page.Locator("[data-readout]").First.WaitForAsync(new() { Timeout = 300_000 });
        await tab.EnterTextAsync("Bleed", "300");
        await tab.Page.EvaluateAsync("scrollTo(0, document.body.scrollHeight)");

        await tab.GetButton("Run").EvaluateAsync("button => button.click()");

        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToBeInViewportAsync(new() { Ratio = 1 });
    }
}
