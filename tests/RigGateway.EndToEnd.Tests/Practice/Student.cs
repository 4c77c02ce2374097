using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Practice;

internal sealed record Pressures(int Systolic, int Diastolic);

/// <summary>Answers the practice's questions, and asserts each verdict, which defaults to right.</summary>
internal sealed class Student(Tab tab)
{
    public async Task FollowLinkAsync(string link, string heading)
    {
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Heading, new() { Name = heading, Exact = true })).ToBeVisibleAsync();
    }

    public Task OpenNextStepAsync(string heading) => FollowLinkAsync("Next", heading);

    public Task AnswerTextAsync(string id, string text) => GetQuestion(id).Locator("textarea").FillAsync(text);

    public async Task AnswerNumberAsync(string id, string input, string verdict = "Right.")
    {
        await GetQuestion(id).Locator("input").FillAsync(input);
        await GetQuestion(id).Locator("input").PressAsync("Enter");
        await AssertVerdictAsync(id, verdict);
    }

    public async Task AnswerChoiceAsync(string id, string option)
    {
        await GetQuestion(id).GetByRole(AriaRole.Radio, new() { NameRegex = new Regex(option) }).CheckAsync();
        await AssertVerdictAsync(id, "Right.");
    }

    /// <param name="answers">The start of each row's answer.</param>
    public async Task AnswerMatchAsync(string id, params string[] answers)
    {
        var options = await GetQuestion(id).Locator("select").First.Locator("option").AllTextContentsAsync();
        foreach (var (row, answer) in answers.Index())
        {
            var option = options.Single(text => text.StartsWith(answer, StringComparison.Ordinal));
            await GetQuestion(id).Locator("select").Nth(row).SelectOptionAsync(option);
        }

        await AssertVerdictAsync(id, "Right.");
    }

    /// <summary>Waits for steady beats that match <paramref name="systolic"/>, and captures them.</summary>
    public async Task<Pressures> TakeCaptureAsync(string label, string systolic)
    {
        var box = tab.Page.GetByRole(AriaRole.Group, new() { Name = label });
        await Expect(box).ToContainTextAsync(new Regex($@"\D{systolic}/\d+ mmHg\s*The beats are steady"));
        var displayed = (await box.Locator("[data-readout]").InnerTextAsync()).Split('/');
        await tab.GetButton("Capture").ClickAsync();
        await Expect(tab.GetButton("Capture again")).ToBeVisibleAsync();
        return new Pressures(int.Parse(displayed[0]), int.Parse(displayed[1]));
    }

    private ILocator GetQuestion(string id) => tab.Page.Locator($"[data-question='{id}']");

    private Task AssertVerdictAsync(string id, string verdict) =>
        Expect(GetQuestion(id).GetByRole(AriaRole.Status)).ToContainTextAsync(verdict);
}
