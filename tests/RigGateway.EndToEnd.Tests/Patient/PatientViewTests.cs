using System.Net.Http.Json;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Patient;

public class PatientViewTests
{
    [Fact]
    public async Task A_student_who_waits_sees_their_place_in_the_queue()
    {
        await using var gateway =
            await new TestGateway { Environment = { ["DOTNET_PROCESSOR_COUNT"] = "1" } }.StartAsync();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/patient", Screen.ShortPhone);
        await Expect(tab.GetReadout("Systolic")).ToHaveTextAsync("123");
        using var http = gateway.CreateHttpClient();
        http.DefaultRequestHeaders.Add("Accept", "application/x-ndjson");

        // Thirty others are in the queue, with the longest runs that it takes.
        var others = await Task.WhenAll(Enumerable.Range(1, 30).Select(ml => http.SendAsync(
            new(HttpMethod.Post, "api/patient")
            {
                Content = JsonContent.Create(new { seconds = 900, bleed = ml }),
                Headers = { { "Rig-Client", $"{ml}" } },
            },
            HttpCompletionOption.ResponseHeadersRead)));
        await tab.GetButton("Haemorrhage, no reflexes").ClickAsync();

        await Expect(tab.Page.GetByText(new Regex("Waiting: number [0-9]+ in the queue"))).ToBeVisibleAsync();
        await tab.SaveScreenshotAsync("patient-queue");
        Array.ForEach(others, other => other.Dispose());
    }

    [Fact]
    public async Task A_student_with_no_key_runs_a_ready_case_and_an_experiment_of_their_own()
    {
        await using var tab = await Tab.OpenSharedAsync("patient", Screen.Phone);
        await Expect(tab.GetReadout("Systolic")).ToHaveTextAsync("123");

        await tab.GetButton("Haemorrhage, no reflexes").ClickAsync();
        await Expect(tab.GetReadout("Mean")).ToHaveTextAsync("69");
        await Expect(tab.GetCard("Haemorrhage, no reflexes")).ToContainTextAsync("was 91");
        await Expect(tab.GetByText("Mean with reflexes")).ToBeVisibleAsync();
        await Expect(tab.Page.Locator(".legend", new() { HasText = "Patient" }))
            .ToContainTextAsync("Demo rig (simulated)");
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("patient");

        await tab.GetButton("At rest").ClickAsync();
        await tab.GetByText("Your own experiment").ClickAsync();
        await tab.Page.GetByLabel("Change a parameter").SelectOptionAsync("blood_volume");
        await tab.EnterTextAsync("blood volume", "4680");
        await tab.EnterTextAsync("Bleed", "1000");
        await tab.GetButton("Run").ClickAsync();
        await Expect(tab.GetByText("beyond a loss of 25 %")).ToBeVisibleAsync();

        // 1040 mL in all, for which the reference gives 62.0 mmHg.
        await tab.EnterTextAsync("Bleed", "520");
        await tab.GetButton("Run").ClickAsync();
        await Expect(tab.GetReadout("Mean")).ToHaveTextAsync("62");
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("patient-own");
    }

    [Fact]
    public async Task The_study_shows_its_loops_and_how_far_it_is_from_the_thesis()
    {
        await using var tab = await Tab.OpenSharedAsync("patient?show=rig", Screen.ShortPhone);

        await tab.GetButton("Start the study").ClickAsync();
        await tab.GetByText("19 of the 42 published figures").ClickAsync(new() { Timeout = 300_000 });

        await Expect(tab.Page.GetByRole(AriaRole.Row, new() { Name = "normal 80: Pes" })).ToContainTextAsync("81.7");
        await Expect(tab.Page.GetByRole(AriaRole.Img, new() { Name = "stiff aorta, 140 bpm" })).ToBeVisibleAsync();
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("study");
    }
}
