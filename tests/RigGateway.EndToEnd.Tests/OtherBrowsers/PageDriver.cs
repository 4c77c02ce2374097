using System.Text.RegularExpressions;
using OpenQA.Selenium;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.OtherBrowsers;

/// <summary>Uses the page with real clicks and keys. Each step waits until the page is ready for it.</summary>
internal sealed class PageDriver(Browser browser)
{
    private WebDriver Driver => browser.Driver;

    public static By GetButtonLocator(string prefix) =>
        By.XPath($"//button[starts-with(normalize-space(), '{prefix}') or @aria-label='{prefix}']");

    public static By GetFieldLocator(string label) => By.XPath(
        $"//input[@id=//label[normalize-space()='{label}']/@for] | //label[normalize-space()='{label}']//input");

    public static By GetReadoutLocator(string label) => By.CssSelector($"[data-readout='{label}']");

    /// <summary>Navigates without a reload.</summary>
    public void ShowView(string view) => Driver.ExecuteScript("location.hash = `#/${arguments[0]}`", view);

    public Task ClickAsync(By locator) => WaitUntilAsync(locator, element =>
    {
        if (element.Enabled)
        {
            ScrollIntoView(element).Click();
            return true;
        }

        return false;
    });

    /// <summary>Replaces a field's text, and presses Enter.</summary>
    public async Task EnterTextAsync(By field, string text)
    {
        await ClickAsync(field);
        Driver.ExecuteScript("arguments[0].select()", Driver.FindElement(field));
        Driver.FindElement(field).SendKeys(text);
        await WaitUntilAsync(field, typed => typed.GetDomProperty("value") == text);
        Driver.FindElement(field).SendKeys(Keys.Enter);
    }

    public Task WaitForTextAsync(By locator, string pattern) =>
        WaitUntilAsync(locator, element => Regex.IsMatch(element.Text, pattern));

    public async Task WaitUntilAsync(By locator, Func<IWebElement, bool> predicate)
    {
        try
        {
            await Polling.WaitUntilAsync(() => Task.FromResult(HasMatchingElement(locator, predicate)));
        }
        catch (TimeoutException)
        {
            var text = Driver.FindElement(By.TagName("body")).Text;
            Assert.Fail($"{locator} did not satisfy the predicate. The page text is:\n{text}");
        }
    }

    /// <summary>Fails if the page scrolls horizontally. Saves a screenshot if RIG_SCREENSHOTS is set.</summary>
    public void AssertFitsWidth(string name)
    {
        if (Environment.GetEnvironmentVariable("RIG_SCREENSHOTS") is { } directory)
        {
            var file = $"{browser.GetType().Name}-{name}.png".ToLowerInvariant();
            Driver.GetScreenshot().SaveAsFile(Path.Combine(directory, file));
        }

        Assert.True(Driver.ExecuteScript("return document.documentElement.scrollWidth <= innerWidth") is true, name);
    }

    private bool HasMatchingElement(By locator, Func<IWebElement, bool> predicate)
    {
        try
        {
            return Driver.FindElements(locator).Any(element => element.Displayed && predicate(element));
        }
        catch (StaleElementReferenceException)
        {
            return false;
        }
    }

    // WebDriver would scroll it to an edge, where the page's fixed bars cover it.
    private IWebElement ScrollIntoView(IWebElement element)
    {
        Driver.ExecuteScript("arguments[0].scrollIntoView({ block: 'center', behavior: 'instant' })", element);
        return element;
    }
}
