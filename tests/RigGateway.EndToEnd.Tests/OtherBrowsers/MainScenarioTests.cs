using OpenQA.Selenium;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Recordings;
using static RigGateway.EndToEnd.Tests.OtherBrowsers.PageDriver;

namespace RigGateway.EndToEnd.Tests.OtherBrowsers;

/// <summary>What a class does most, in a narrow window of each browser other than Chromium.</summary>
public sealed class MainScenarioTests
{
    // Pixels of a strong colour: the axes, the grid and the text are grey.
    private const string CountTracePixels = """
        const [chart] = arguments, { data } = chart.getContext('2d').getImageData(0, 0, chart.width, chart.height);
        return data.filter((red, i) => i % 4 == 0 && data[i + 3] > 200 && Math.abs(red - data[i + 2]) > 60).length;
        """;

    [Fact]
    public Task They_work_in_WebKit() => RunScenariosAsync(new WebKit());

    [Fact]
    public Task They_work_in_Firefox() => RunScenariosAsync(new Firefox());

    private static async Task RunScenariosAsync(Browser browser)
    {
        using (browser)
        {
            await browser.StartAsync();
            await using var gateway = await TestGateway.StartDemoAsync();
            var page = new PageDriver(browser);
            await browser.Driver.Navigate().GoToUrlAsync(gateway.Url);
            await WatchLiveAsync(page, browser);
            await UnlockPageAsync(page);
            await RecordAndDownloadAsync(page, browser, gateway);
            await PaceAndStopAsync(page, gateway);
            await UseLabAsync(page);
            await AnswerAndReloadAsync(page, browser);
        }
    }

    private static async Task WatchLiveAsync(PageDriver page, Browser browser)
    {
        // The demo rig gives about 130/80 mmHg at 60 bpm.
        await page.WaitForTextAsync(GetReadoutLocator("Systolic/diastolic"), @"^1[23]\d/[78]\d$");
        await page.WaitForTextAsync(GetReadoutLocator("Rate"), "^60$");
        await page.WaitUntilAsync(
            By.TagName("canvas"), chart => browser.Driver.ExecuteScript(CountTracePixels, chart) is > 200L);
        page.AssertFitsWidth("live");
    }

    private static async Task UnlockPageAsync(PageDriver page)
    {
        page.ShowView("control");
        await page.EnterTextAsync(GetFieldLocator("Instructor’s key"), TestGateway.Key);
        await page.WaitForTextAsync(GetButtonLocator("Stop"), "Stop");
    }

    private static async Task RecordAndDownloadAsync(PageDriver page, Browser browser, TestGateway gateway)
    {
        using var http = gateway.CreateHttpClient();
        page.ShowView("recordings");
        await page.ClickAsync(GetButtonLocator("Start recording"));
        await http.WaitUntilWrittenAsync(seconds: 2);
        await page.ClickAsync(GetButtonLocator("End recording"));
        await page.WaitForTextAsync(GetButtonLocator("Rename"), "Rename");
        page.AssertFitsWidth("recording");

        var (name, csv) = await browser.DownloadFileAsync(() => page.ClickAsync(GetButtonLocator("CSV")));
        Assert.EndsWith(".csv", name);
        Assert.InRange(RecordingExtensions.ParsePressures(csv).Max(sample => sample.MmHg), 120, 140);
    }

    private static async Task PaceAndStopAsync(PageDriver page, TestGateway gateway)
    {
        using var rig = await gateway.ConnectViewerAsync();
        page.ShowView("control");
        await page.ClickAsync(GetButtonLocator("Fast"));
        await rig.WaitForMessageAsync(
            "pacing", pacing => pacing.GetString("state") == "running" && pacing.GetNumber("bpm") == 120);
        page.AssertFitsWidth("control");

        await page.ClickAsync(GetButtonLocator("Stop"));
        await rig.WaitForStateAsync("pacing", "stopped");
        await page.WaitForTextAsync(By.ClassName("pump-state"), "^Stopped$");
    }

    // The pressures are from Fourier series.
    private static async Task UseLabAsync(PageDriver page)
    {
        page.ShowView("lab");
        await page.WaitForTextAsync(GetReadoutLocator("Systolic"), @"^129\.69$");
        await page.ClickAsync(By.XPath("//button[contains(., 'wk4p')]"));
        await page.EnterTextAsync(GetFieldLocator("Compliance C"), "0,5");
        await page.WaitForTextAsync(GetReadoutLocator("Systolic"), @"^155\.00$");
        page.AssertFitsWidth("lab");
    }

    private static async Task AnswerAndReloadAsync(PageDriver page, Browser browser)
    {
        var question = By.CssSelector("[data-question=pulse]");
        var answer = By.CssSelector("[data-question=pulse] input");
        page.ShowView("practice?step=1");
        await page.EnterTextAsync(answer, "56");
        await page.WaitForTextAsync(question, @"Right\.");

        await browser.Driver.Navigate().RefreshAsync();
        await page.WaitUntilAsync(answer, field => field.GetDomProperty("value") == "56");
        await page.WaitForTextAsync(question, @"Right\.");
        await page.ClickAsync(answer);
        page.AssertFitsWidth("practice");
    }
}
