using System.Net.Http.Json;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Recordings;

public sealed class RecordingsViewTests
{
    [Fact]
    public async Task An_instructor_s_phone_records_marks_overlays_zooms_downloads_renames_and_deletes()
    {
        const string Name = "<img src=x> tap open";
        await using var gateway = new TestGateway("--demo");
        gateway.CopySampleRecording("0001-old");
        await gateway.StartAsync();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}#key={TestGateway.Key}", Screen.Phone);
        await tab.ShowViewAsync("recordings");

        await tab.GetField("Name").FillAsync(Name);
        await tab.GetButton("Start recording").ClickAsync();
        await tab.EnterTextAsync("What is happening", "air up");
        using var http = gateway.CreateHttpClient();
        await http.WaitUntilWrittenAsync(seconds: 2);
        await Expect(tab.Page.GetByRole(AriaRole.Timer)).ToHaveTextAsync(new Regex(@"^(?!0:0[01])\d+:\d\d"));
        await tab.GetButton("End recording").ClickAsync();
        await Expect(tab.GetButton("Rename")).ToBeVisibleAsync();
        await Expect(tab.GetCard(Name).GetByRole(AriaRole.List, new() { Name = "Marks and faults" }))
            .ToContainTextAsync("air up");

        var (file, csv) = await tab.DownloadFileAsync(tab.GetButton("CSV"));
        Assert.StartsWith("img-src-x-tap-open-0002-", file);
        Assert.True(RecordingExtensions.ParsePressures(Encoding.UTF8.GetString(csv))[^1].Time > 1.5);

        await tab.GetButton("Overlay Version 1").ClickAsync();
        await Expect(tab.GetByText("B: Version 1").First).ToBeVisibleAsync();
        await tab.AssertAccessibleAsync();

        // The older recording is three seconds long, and a step of the zoom keeps the middle third.
        await tab.Page.GetByRole(AriaRole.Button, new() { NameRegex = new Regex("^Version 1") }).ClickAsync();
        await tab.GetButton("Zoom in").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Link, new() { Name = "Analyse this stretch" }))
            .ToHaveAttributeAsync("href", "#/analysis?recording=0001-old&from=1&to=2");

        await tab.GetButton("Rename").ClickAsync();
        await tab.EnterTextAsync("New name", "Last year");
        await tab.GetCard("Last year").GetByRole(AriaRole.Button, new() { Name = "Delete" }).ClickAsync();
        await tab.GetButton("Delete for good").ClickAsync();
        await Expect(tab.GetCard(Name)).ToBeVisibleAsync();
        Assert.Equal(Name, Assert.Single(await http.ListRecordingsAsync()).GetString("name"));
    }

    [Fact]
    public async Task An_invalid_length_starts_nothing_and_a_double_tap_marks_and_ends_once()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var rig = await gateway.ConnectViewerAsync();
        await using var tab = await Tab.OpenUnlockedAsync(gateway, Screen.ShortPhone, view: "recordings");

        await tab.GetButton("Seconds").ClickAsync();
        await tab.GetField("Length").FillAsync("1:7");
        await tab.GetButton("Start recording").ClickAsync();
        await Expect(tab.GetField("Length")).ToBeFocusedAsync();
        await tab.EnterTextAsync("Name", "Ten minutes");
        await Expect(tab.GetField("Length")).ToBeFocusedAsync();
        await Expect(tab.GetField("Length")).ToBeInViewportAsync();
        await tab.SaveScreenshotsAsync("recordings-refused");

        await tab.GetField("Length").FillAsync("10:00");
        await tab.GetButton("Start recording").ClickAsync();
        Assert.Equal(600, (await rig.WaitForMessageAsync("recording", status => (bool)status["active"]!))
            .GetNumber("planned_seconds"));
        await tab.GetButton("Mark").DblClickAsync();
        await tab.GetButton("End recording").DblClickAsync();

        await rig.WaitForRecordingEndAsync();
        Assert.Equal(["record", "mark", "record-stop"], rig.GetMessages("reply").Select(
            reply => reply.Json.GetString("command")));
        await Expect(tab.GetCard("Ten minutes")).ToContainTextAsync("simulated");
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_second_browser_follows_a_rename_a_deletion_and_a_restart_and_is_never_given_another_recording()
    {
        await using var gateway = new TestGateway("--demo");
        var oldest = gateway.CopySampleRecording("0001-oldest");
        gateway.CopySampleRecording("0002-older");
        gateway.CopySampleRecording("0003-old");
        await gateway.StartAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        await using var student = await Tab.OpenAsync($"{gateway.Url}#/recordings");
        await using var phone = await Tab.OpenUnlockedAsync(gateway, Screen.ShortPhone, view: "recordings");
        await student.GetCard("Version 1").WaitForAsync();

        await http.PatchAsJsonAsync("api/recordings/0003-old", new { name = "Tap open" });
        await Expect(student.GetCard("Tap open")).ToBeVisibleAsync();

        await phone.GetCard("Tap open").GetByRole(AriaRole.Button, new() { Name = "Delete" }).ClickAsync();
        await phone.GetButton("Delete for good").ClickAsync();
        await Expect(phone.GetByText("You deleted “Tap open”.")).ToBeInViewportAsync();
        await Expect(student.GetByText("“Tap open” has been deleted.")).ToBeVisibleAsync();
        await Expect(student.Page.Locator(".recordings-card")).ToHaveCountAsync(0);
        await student.AssertAccessibleAsync();
        await student.SaveScreenshotsAsync("recordings-gone");

        await student.Page.Locator(".recordings-pick").Last.ClickAsync();
        await Expect(student.GetByText("has been deleted")).ToHaveCountAsync(0);
        await student.GetCard("Version 1").WaitForAsync();
        await gateway.StopAsync();
        File.Delete(oldest);
        await gateway.StartAsync();
        await Expect(student.GetByText("“Version 1” has been deleted.")).ToBeVisibleAsync();
        await Expect(student.Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
    }
}
