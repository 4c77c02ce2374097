using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Practice;

public class PracticeViewTests
{
    [Fact]
    public async Task A_student_with_no_key_goes_through_it_and_prints_a_report_with_their_own_figures()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/practice");
        var student = new Student(tab);

        await student.FollowLinkAsync("Start", "The phases of a beat");
        await CompleteModelStepsAsync(student, tab);
        var (normal, changed) = await CompleteRigStepsAsync(student, tab);
        await CompleteComparisonStepsAsync(student, tab, normal, changed);

        await student.FollowLinkAsync("Report", "The arteries as a Windkessel");
        await tab.EnterTextAsync("Your name", "Zoë <b>&</b> partner");
        await tab.Page.ReloadAsync();
        await Expect(tab.GetByText("24 of 24 checked answers are right. 29 of 29 tasks are done.")).ToBeVisibleAsync();
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("practice-report");

        await tab.Page.EmulateMediaAsync(new() { Media = Media.Print, ColorScheme = ColorScheme.Dark });
        var printed = await tab.Page.Locator("body").InnerTextAsync();
        Assert.StartsWith("The arteries as a Windkessel", printed);
        Assert.All(
            ["Zoë <b>&</b> partner", "3.82 L/min", $"{changed.Systolic} mmHg", "Less air, smaller strokes."],
            text => Assert.Contains(text, printed));
        var captured = await tab.Page.Locator("[data-capture] [data-readout=Systolic]").AllInnerTextsAsync();
        Assert.Equal(130, double.Parse(captured[0]), 6.0);
        Assert.Equal(changed.Systolic, double.Parse(captured[1]), 3.0);
        var overlay = tab.Page.GetByRole(AriaRole.Img, new() { Name = "Pressure in both runs" }).Locator("path");
        var heights = await overlay.EvaluateAllAsync<double[]>("paths => paths.map(path => path.getBBox().y)");
        Assert.True(heights is [var high, var low] && high < low, "The normal run is drawn above the weaker one.");

        var directory = Environment.GetEnvironmentVariable("RIG_SCREENSHOTS") ?? gateway.Scratch.Root;
        var pdf =
            await tab.Page.PdfAsync(new() { Format = "A4", Path = Path.Combine(directory, "practice-report.pdf") });
        Assert.InRange(pdf.AsSpan().Count("/Type /Page\n"u8), 3, 8);
    }

    [Fact]
    public async Task An_answer_is_what_its_field_shows_whether_mistyped_cleared_or_unfinished()
    {
        await using var tab = await Tab.OpenSharedAsync("practice?step=1", Screen.ShortPhone);
        var student = new Student(tab);
        var question = tab.Page.Locator("[data-question=pulse]");
        var field = question.Locator("input");

        foreach (var text in new[] { "abc", "" })
        {
            await student.AnswerNumberAsync("pulse", "56 mmHg");
            await field.FillAsync(text);
            await field.BlurAsync();
            await Expect(question.GetByRole(AriaRole.Status)).ToBeEmptyAsync();
            await Expect(field).ToHaveValueAsync(text);
            await tab.Page.ReloadAsync();
            await Expect(field).ToHaveValueAsync("");
        }

        await field.FillAsync("55,9512");
        await tab.Page.ReloadAsync();
        await Expect(field).ToHaveValueAsync("55.9512");
        await Expect(question).ToContainTextAsync("Right.");
    }

    /// <summary>The numbers are the Fourier series' for these models.</summary>
    private static async Task CompleteModelStepsAsync(Student student, Tab tab)
    {
        await student.AnswerMatchAsync("phases", "Systole:", "The systolic", "Diastole:", "The diastolic");
        await student.AnswerNumberAsync("pulse", "130", "Not right. Take the diastolic");
        await student.AnswerNumberAsync("pulse", "56");

        await student.OpenNextStepAsync("A third and a fourth element");
        await student.AnswerNumberAsync("mean-three", "105");
        await student.AnswerChoiceAsync("adds-zc", "follows the inflow");
        await student.AnswerChoiceAsync("adds-l", "A way round Zc");

        await student.OpenNextStepAsync("A racing heart");
        await Expect(tab.GetField("Rate")).ToHaveValueAsync("180");
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("practice-lab");
        await student.AnswerNumberAsync("racing-stroke", "21.2");
        await student.AnswerNumberAsync("racing-output", "3,82");
        await student.AnswerNumberAsync("racing-systolic", "71.8");
        await student.AnswerNumberAsync("racing-diastolic", "55.9");
        await student.AnswerChoiceAsync("racing-normal", "too low");

        await student.OpenNextStepAsync("One parameter at a time");
        await student.AnswerMatchAsync(
            "effects", [.. Enumerable.Repeat("Only the pressure", 4), "Both", "Both", "Both"]);
        await student.AnswerMatchAsync(
            "diseases", "Hypertension", "Septic", "Stiff", "A narrowed", "Heart", "Tachycardia");

        await student.OpenNextStepAsync("The arteries' loop");
        await student.AnswerChoiceAsync("loop-diastole", "upright side");

        await student.OpenNextStepAsync("The ventricle's loop");
        await student.AnswerNumberAsync("loop-width", "80");
        await student.AnswerTextAsync("loops", "Both valves are shut along the sides.\nThe aorta never empties.");
    }

    private static async Task<(Pressures Normal, Pressures Changed)> CompleteRigStepsAsync(Student student, Tab tab)
    {
        await student.OpenNextStepAsync("Find its parts");
        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Compliance chamber" }).ClickAsync();
        await Expect(tab.Page.Locator(".diagram .lit")).ToContainTextAsync("chamber");
        await student.AnswerMatchAsync("parts", "Air knob", "Vacuum knob", "Resistance", "Timing switch");
        await tab.AssertAccessibleAsync();

        await student.OpenNextStepAsync("Start it safely");
        await student.AnswerChoiceAsync("start-first", "to zero");
        await student.AnswerChoiceAsync("start-together", "stays centred");

        await student.OpenNextStepAsync("Capture a normal run");
        var normal = await student.TakeCaptureAsync("Normal run", systolic: @"1[23]\d");
        await tab.AssertAccessibleAsync();

        await student.OpenNextStepAsync("Change the air pressure");
        await tab.GetButton("Capture").ClickAsync();
        await Expect(tab.GetByText("The pressure is within 3 mmHg of the earlier capture.")).ToBeVisibleAsync();
        await tab.EnterTextAsync("Air pressure", "75");
        return (normal, await student.TakeCaptureAsync("Changed air pressure", systolic: @"(9\d|10[0-2])"));
    }

    private static async Task CompleteComparisonStepsAsync(
        Student student, Tab tab, Pressures normal, Pressures changed)
    {
        await student.OpenNextStepAsync("Overlay the two runs");
        await student.AnswerNumberAsync("normal-systolic", $"{normal.Systolic}");
        await student.AnswerNumberAsync("normal-diastolic", $"{normal.Diastolic}");
        await student.AnswerNumberAsync("changed-systolic", $"{normal.Systolic}", "Not right.");
        await student.AnswerNumberAsync("changed-systolic", $"{changed.Systolic}");
        await student.AnswerNumberAsync("changed-diastolic", $"{changed.Diastolic}");
        await student.AnswerTextAsync("why-flow", "Less air, smaller strokes.");

        await student.OpenNextStepAsync("Which model is the rig?");
        await student.AnswerChoiceAsync("best", "wk2");
        await student.AnswerMatchAsync(
            "elements", "The pump", "The air", "The tap", "The tube", "The mass", "The reservoir");

        await student.OpenNextStepAsync("Beside a human pulse");
        await Expect(tab.GetCard("Cases")).ToBeVisibleAsync();
        await student.AnswerTextAsync("body", "The patient's peak is earlier, and its rate answers a bleed.");

        await student.OpenNextStepAsync("Leave the rig safe");
        await student.AnswerChoiceAsync("finish-zero", "At zero");
    }
}
