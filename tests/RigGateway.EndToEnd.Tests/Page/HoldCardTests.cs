using RigGateway.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public class HoldCardTests
{
    [Fact]
    public async Task An_instructor_holds_a_pressure_is_told_when_it_cannot_be_and_keeps_the_rate()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var rig = await gateway.ConnectViewerAsync();
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.ShortPhone, view: "control");
        var card = phone.GetCard("Hold a pressure");

        await phone.GetButton("Hold 90 mmHg").TapAsync();
        await Expect(card).ToContainTextAsync("Holding");
        await phone.EnterTextAsync("Mean pressure", "200");
        await Expect(card).ToContainTextAsync("10 to 165");
        await phone.EnterTextAsync("Mean pressure", "100");
        await rig.WaitForMessageAsync("pacing", pacing => (double?)pacing["target_mmhg"] == 100);

        await rig.ExecuteCommandAsync("demo", new { air = 0 });
        await rig.WaitForMessageAsync("pacing", pacing => (bool)pacing["limited"]!);
        await Expect(card).ToContainTextAsync("the rate is frozen");
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotsAsync("hold");

        await phone.GetButton("Keep this rate").TapAsync();
        await Expect(phone.GetButton("Hold 100 mmHg")).ToBeVisibleAsync();
    }
}
