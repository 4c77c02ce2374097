using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public sealed class ChannelViewTests
{
    [Fact]
    public async Task A_student_switches_on_the_second_transducer_and_sees_the_wave_speed_rise_with_stiffness()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}");

        await tab.Page.GetByRole(AriaRole.Switch, new() { Name = "Second transducer" }).ClickAsync();

        // 6 m/s at a compliance of 1.15, and as one over its root.
        await Expect(tab.GetReadout("Wave speed")).ToHaveTextAsync(new Regex(@"^(5\.[7-9]|6\.[0-3])$"));
        await tab.EnterTextAsync("Compliance", "0.8");
        await Expect(tab.GetReadout("Wave speed")).ToHaveTextAsync(new Regex(@"^(6\.[89]|7\.[0-6])$"));
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("second-pressure");
        await tab.GetButton("Pause").ClickAsync();
        Assert.Matches(
            @"simulated,distal_mmHg,distal_distance_m,resting_floor_mmHg\n(.*\n)*.*,1,\d\d+,0\.\d+,0\n$",
            Encoding.UTF8.GetString((await tab.DownloadFileAsync(tab.GetButton("CSV"))).Content));
    }

    [Fact]
    public async Task Another_rigs_channels_are_charted_calibrated_and_shown_beside_their_raw_lines()
    {
        Prerequisites.RequireLinux();
        using var rig = new BenchRig
        {
            OwnBoard = (t, mmHg, _) =>
                Encoding.ASCII.GetBytes($"P:{mmHg:0.0} Low:{mmHg / 2 + 4:0.0} T:{36 + t / 99:0.00}\n"),
        };
        using var directory = new TemporaryDirectory();
        var settings = directory.WriteFile("rig.conf", $"""
            [board uno]
            kind = lines
            port = {rig.Pressure.Path}
            [channel pressure]
            board = uno
            field = P
            [channel flow]
            board = none
            [channel low]
            board = uno
            field = Low
            unit = mmHg
            [channel bath]
            board = uno
            field = T
            quantity = other
            unit = <i>°C
            """);
        await using var gateway =
            await new TestGateway("--config", settings, "--valve", rig.Valve.Address).StartAsync();
        using var script = await gateway.ConnectInstructorAsync();
        await using var tab = await Tab.OpenUnlockedAsync(gateway);

        await tab.ShowViewAsync("control");
        await tab.Page.GetByRole(AriaRole.Switch, new() { Name = "Show what the boards send" }).ClickAsync();
        await Expect(tab.GetCard("Boards")).ToContainTextAsync(
            new Regex(@"P:0\.0 Low:4\.0 T:36\.\d+ pressure: 0 mmHg; low: 4 mmHg; bath: 36[.\d]* <i>°C"));
        await tab.GetButton("low").ClickAsync();
        await tab.GetButton("Zero…").ClickAsync();
        await Expect(tab.GetCard("Pressure calibration")).ToContainTextAsync("Steady");
        await tab.SaveScreenshotsAsync("boards");
        await tab.GetButton("Set the zero").ClickAsync();
        await script.WaitForMessageAsync("calibration/low", line => line.GetNumber("offset_mmhg") == -4);

        await script.ExecuteCommandAsync("pace", new { bpm = 72 });
        await script.ExecuteCommandAsync("record", new { seconds = 4 });
        await tab.ShowViewAsync("live");
        await Expect(tab.GetReadout("Drop")).ToHaveTextAsync(new Regex(@"^[34]\d\.\d$"));
        await Expect(tab.Page.GetByRole(AriaRole.Img, new() { Name = "bath" })).ToBeVisibleAsync();
        await Expect(tab.GetByText("flow meter")).ToHaveCountAsync(0);
        await tab.SaveScreenshotsAsync("own-channels");

        var recording = await script.WaitForMessageAsync(
            "recording", state => state["recording"] is not null && !(bool)state["active"]!);
        await tab.ShowViewAsync($"recordings?id={recording.GetString("recording")}");
        await Expect(tab.Page.GetByRole(AriaRole.Img, new() { Name = "bath" })).ToBeVisibleAsync();
        await tab.SaveScreenshotsAsync("recorded-channels");
    }
}
