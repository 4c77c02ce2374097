using System.Net;
using System.Text;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Practice;

public class CustomTextTests
{
    private const string Text = """
        [practice]
        version: 1
        title: Las arterias
        [words]
        start: Empezar
        # Uno
        ## Caudal
        [view]
        open: live
        [note]
        on: rig
        text: Abre el <i>aire</i>.
        [note]
        on: demo
        text: Ya late.
        [capture normal]
        label: Normal
        seconds: 2
        [number volumen]
        ask: ¿Cuánto sale en cada latido?
        answer: normal.stroke_ml
        within: 10 %
        """;

    [Fact]
    public async Task An_instructor_uploads_a_translation_and_a_student_with_no_key_does_it_on_a_rig()
    {
        using var rig = new BenchRig();
        await using var gateway = await new TestGateway(rig.Flags).StartAsync();
        await using var instructor = await Tab.OpenUnlockedAsync(gateway, Screen.Phone, view: "practice");

        await UploadTextAsync(instructor, Text.Replace("open: live", "open: vivo"));
        await Expect(instructor.GetByText("Line 9 of practice.md: the view is 'vivo'; it must be one of live"))
            .ToBeVisibleAsync();
        await instructor.AssertAccessibleAsync();
        await UploadTextAsync(instructor, Text + new string('\n', 70_000));
        await Expect(instructor.GetByText("practice.md is over 64 KiB. Shorten it.")).ToBeVisibleAsync();
        await UploadTextAsync(instructor, Text);
        await Expect(instructor.GetByText("Las arterias")).ToBeVisibleAsync();
        await Expect(instructor.GetByText("“mine.md” was uploaded")).ToBeVisibleAsync();

        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/practice", Screen.Phone);
        var student = new Student(tab);
        await student.FollowLinkAsync("Empezar", "Caudal");
        await tab.GetButton("Capture").ClickAsync();
        await Expect(tab.GetByText("A capture needs 2 s of unbroken beats")).ToBeVisibleAsync();
        await student.AnswerNumberAsync("volumen", $"{BenchRig.StrokeMl}", "cannot be checked");

        using var remote = await gateway.ConnectInstructorAsync();
        await remote.WaitForStateAsync("sensors/pressure", "ok");
        await remote.ExecuteCommandAsync("pace", new { preset = "rest" });
        await student.TakeCaptureAsync("Normal", systolic: @"(8[5-9]|9\d)");
        await Expect(tab.GetByText("A capture needs")).ToHaveCountAsync(0);
        await student.AnswerNumberAsync("volumen", $"{BenchRig.StrokeMl}");
        await Expect(tab.Page.Locator(".practice-text .notice"))
            .ToContainTextAsync(["Abre el <i>aire</i>.", "measured"]);
        await Expect(tab.GetByText("Ya late.")).ToHaveCountAsync(0);
        await tab.GetButton("Live").ClickAsync();
        await Expect(tab.GetReadout("Stroke")).ToBeVisibleAsync();
        await tab.AssertAccessibleAsync();

        using var anyone = gateway.CreateHttpClient();
        using var rejected = await anyone.DeleteAsync("api/practice/text", TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.Unauthorized, rejected.StatusCode);
        var asked = "";
        instructor.Page.Dialog += async (_, dialog) =>
        {
            asked = dialog.Message;
            await dialog.AcceptAsync();
        };
        await instructor.GetButton("Use the original").ClickAsync();
        await Expect(instructor.GetByText("The arteries as a Windkessel")).ToBeVisibleAsync();
        Assert.Contains("use the original?", asked);
        await Expect(tab.GetByText("The instructor has changed this practice")).ToBeVisibleAsync();
        await tab.GetButton("Instructions").ClickAsync();
        await Expect(tab.GetByText("The phases of a beat")).ToBeVisibleAsync();
    }

    private static Task UploadTextAsync(Tab tab, string text) => tab.Page.Locator("input[type=file]")
        .SetInputFilesAsync(
        new FilePayload { Name = "mine.md", MimeType = "text/markdown", Buffer = Encoding.UTF8.GetBytes(text) });
}
