using RigGateway.EndToEnd.Tests.Backups;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Machine;

public sealed class SystemViewTests
{
    [Fact]
    public async Task The_instructor_is_told_of_a_rejected_archive_is_asked_of_a_calibration_and_gets_a_backup()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        File.WriteAllText(Path.Combine(gateway.DataDirectory, "calibration.json"), "ours");
        await using (var viewer = await Tab.OpenAsync($"{gateway.Url}#/system", Screen.ShortPhone))
        {
            await Expect(viewer.GetByText("need the instructor’s key")).ToBeVisibleAsync();
            await viewer.SaveScreenshotAsync("system-locked");
        }

        await using var tab = await Tab.OpenUnlockedAsync(gateway, Screen.Phone, view: "system");
        var (card, picker) = (tab.GetCard("Restore"), tab.Page.Locator("input[type=file]"));
        File.WriteAllBytes(gateway.Scratch["cut.zip"], File.ReadAllBytes(BackupTests.Sample)[..9000]);

        await picker.SetInputFilesAsync(gateway.Scratch["cut.zip"]);
        await Expect(card).ToContainTextAsync("The backup is damaged or cut short");
        await tab.SaveScreenshotAsync("system-refused");
        await picker.SetInputFilesAsync(BackupTests.Sample);
        await Expect(card).ToContainTextAsync("another calibration of pressure");
        await tab.SaveScreenshotAsync("system-asked");
        await tab.GetButton("Keep the gateway’s").ClickAsync();

        await Expect(card).ToContainTextAsync("“backup.zip” was restored.");
        await Expect(card).ToContainTextAsync("The gateway keeps its own calibration of pressure.");
        await Expect(tab.GetCard("Settings in force")).ToContainTextAsync("key = (secret)");
        await Expect(tab.GetButton("Shut down")).ToHaveCountAsync(0);
        Assert.StartsWith("rig1-backup-", (await tab.DownloadFileAsync(tab.GetButton("Download a backup"))).Name);
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("system");
    }

    /// <summary>The browser stands in for the Pi's routes, so no request for power or clock leaves it.</summary>
    [Fact]
    public async Task On_a_Pi_the_page_offers_its_time_and_says_when_the_plug_may_be_pulled()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        var (piTime, asked) = ("2025-01-01T00:00:00Z", new List<string>());
        await using var tab = await Tab.OpenUnlockedAsync(gateway, Screen.Phone, async page =>
        {
            await page.Clock.InstallAsync();
            await page.RouteAsync("**/api/system", route =>
                route.FulfillAsync(
                    new() { Json = new { installed = true, utc = piTime, network_sets_clock = false } }));
            await page.RouteAsync("**/api/system/*", route =>
            {
                asked.Add($"{route.Request.Method} {new Uri(route.Request.Url).AbsolutePath}");
                piTime = route.Request.PostDataJSON()?.GetProperty("utc").GetString() ?? piTime;
                return route.FulfillAsync(new() { Status = 204 });
            });
        });
        await tab.ShowViewAsync("system");
        await Expect(tab.GetCard("Clock")).ToContainTextAsync("The Pi’s clock differs");
        await tab.SaveScreenshotsAsync("system-pi");

        await tab.GetButton("Set the clock").ClickAsync();
        await Expect(tab.GetCard("Clock")).ToContainTextAsync("That agrees with this device.");
        tab.Page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await tab.GetButton("Shut down").ClickAsync();
        await Expect(tab.GetCard("Power")).ToContainTextAsync("Leave the plug in.");
        await gateway.StopAsync();
        await Polling.WaitUntilAsync(async () =>
        {
            await tab.Page.Clock.FastForwardAsync(10_000);
            return await tab.GetByText("You may pull the plug.").IsVisibleAsync();
        });

        Assert.Equal(["PUT /api/system/clock", "POST /api/system/shutdown"], asked);
        await tab.SaveScreenshotAsync("system-down");
    }
}
