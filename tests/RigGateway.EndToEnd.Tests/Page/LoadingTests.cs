using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public sealed class LoadingTests
{
    // What Chromium and WebKit say under LANG=C, and a tag that only starts well.
    [Theory]
    [InlineData("en-US@posix", "Mean")]
    [InlineData("C", "Mean")]
    [InlineData("es_ES.UTF-8", "Media")]
    public async Task The_page_starts_in_a_browser_whose_language_is_no_valid_tag(string tag, string mean)
    {
        await using var tab = await Tab.OpenSharedAsync("live", beforeLoad: page => page.AddInitScriptAsync(
            $$"""
            Object.defineProperty(Navigator.prototype, 'language', { get: () => '{{tag}}' });
            Object.defineProperty(Navigator.prototype, 'languages', { get: () => ['{{tag}}'] });
            """));

        await Expect(tab.GetReadout(mean)).ToHaveTextAsync(new Regex(@"\d"));
    }

    [Theory]
    [InlineData("**/*.js", "If this text stays")]
    [InlineData("**/start-*.js", "The page could not start")]
    [InlineData("**/cuff-*.js", "This view could not be loaded")]
    public async Task A_script_that_does_not_arrive_is_reported(string lost, string expected)
    {
        await using var phone = await Tab.OpenSharedAsync(
            "cuff", Screen.ShortPhone, page => page.RouteAsync(lost, route => route.AbortAsync()));

        await Expect(phone.GetByText(expected)).ToBeVisibleAsync();
        await phone.SaveScreenshotAsync($"loading-{expected}");
    }
}
