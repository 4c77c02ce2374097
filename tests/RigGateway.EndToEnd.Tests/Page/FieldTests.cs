using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public sealed class FieldTests
{
    [Fact]
    public async Task An_invalid_rate_or_pressure_blocks_its_button_and_a_unit_is_parsed()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectViewerAsync();
        await script.ExecuteCommandAsync("demo", new { air = 0, r = 0.3, c = 0.3 });
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.ShortPhone);
        await phone.GetButton("Stop").TapAsync();

        await phone.GetButton("Start at 60 bpm, duty 0.4").WaitForAsync();
        await phone.AssertInputBlocksButtonAsync(
            "Rate", "200", phone.GetButton("Start at 60 bpm, duty 0.4"), "Use 30 to 180.");
        await phone.SaveScreenshotAsync("refused-rate");

        // Commands execute in order, and the gateway calibrates only a pump that is stopped.
        await phone.GetButton("Zero…").ClickAsync();
        await phone.AssertInputBlocksButtonAsync(
            "True pressure", "700", phone.GetButton("Set the zero"), "Use -99 to 300.");
        await phone.AssertInputBlocksButtonAsync(
            "True pressure", "9 kPa", phone.GetButton("Set the zero"), "Type a number in mmHg.");
        await phone.AssertInputBlocksButtonAsync("True pressure", "", phone.GetButton("Set the zero"), "Type a number");
        await Expect(phone.GetCard("Pressure calibration")).ToContainTextAsync("Steady");

        // On iOS a tap leaves the cursor in the field, and so does a click that is only dispatched.
        await phone.GetField("True pressure").FillAsync("70 mmHg");
        await phone.GetButton("Set the zero").DispatchEventAsync("click");
        await Expect(phone.GetCard("Pressure calibration")).ToContainTextAsync("Zeroed");
        await script.WaitForMessageAsync(
            "samples/pressure", samples => Math.Abs(samples.GetNumbers("v").Average() - 70) < 1);
    }

    [Fact]
    public async Task The_models_views_do_not_run_on_an_invalid_value()
    {
        var gateway = await SharedGateway.GetAsync();
        await using var phone = await Tab.OpenAsync($"{gateway.Url}#/cuff?source=test-wave", Screen.ShortPhone);
        await phone.AssertInputBlocksButtonAsync(
            "Stiffness", "9", phone.GetButton("Take a cuff reading"), "Use 0.25 to 4.");

        await phone.ShowViewAsync("lab");
        await phone.EnterTextAsync("Floor", "abc");
        await phone.GetButton("Reset").ClickAsync();
        await Expect(phone.GetField("Floor")).ToHaveValueAsync("0");

        await phone.ShowViewAsync("patient");
        await phone.GetByText("Your own experiment").ClickAsync();
        await phone.EnterTextAsync("Length", "4:10");
        await phone.AssertInputBlocksButtonAsync("Bleed", "2000", phone.GetButton("Run"), "Use 0 to 1300.");
        await phone.AssertInputBlocksButtonAsync("Bleed", "1,000", phone.GetButton("Run"), "Write 1000 or 1.000.");
        await phone.GetField("Bleed").FillAsync("500 mL");
        await phone.GetButton("Run").DispatchEventAsync("click");
        await Expect(phone.Page).ToHaveURLAsync($"{gateway.Url}#/patient?seconds=250&bleed=500");
    }

    [Fact]
    public async Task A_focused_field_is_not_overwritten_and_changing_the_rate_keeps_the_duty()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var other = await gateway.ConnectInstructorAsync();
        await using var tab = await Tab.OpenUnlockedAsync(gateway, view: "control");
        await tab.GetCard("Health").WaitForAsync();
        var state = tab.Page.Locator(".pump-state");

        await tab.GetField("Rate").FocusAsync();
        await other.ExecuteCommandAsync("pace", new { bpm = 72.4, duty = 0.35 });
        await Expect(state).ToContainTextAsync("72.4 bpm");
        await tab.Page.Keyboard.TypeAsync("9");
        await other.ExecuteCommandAsync("pace", new { bpm = 75 });
        await Expect(state).ToContainTextAsync("75 bpm");
        await tab.Page.Keyboard.TypeAsync("0\n");
        await Expect(state).ToContainTextAsync("90 bpm · 0.35");

        // After Enter the field follows the gateway again, and the next key replaces its text.
        await other.ExecuteCommandAsync("pace", new { bpm = 66.5 });
        await Expect(tab.GetField("Rate")).ToHaveValueAsync("66.5");
        await tab.Page.Keyboard.TypeAsync("80\n");
        await Expect(state).ToContainTextAsync("80 bpm · 0.35");
    }

    [Fact]
    public async Task A_double_tap_acts_once_except_on_a_step_button()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.Phone);

        await phone.Page.GetByRole(AriaRole.Switch, new() { Name = "Timing switch on manual" }).DblClickAsync();
        await phone.GetButton("Raise the rate").DblClickAsync();

        await Expect(phone.GetField("Rate")).ToHaveValueAsync("70");
        await phone.Page.ReloadAsync();
        await Expect(phone.GetField("Manual rate")).ToBeVisibleAsync();
    }
}
