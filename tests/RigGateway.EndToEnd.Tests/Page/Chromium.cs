using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Page;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace RigGateway.EndToEnd.Tests.Page;

/// <summary>The system's Chromium, started when a test first needs it and shared by all of them.</summary>
public sealed class Chromium : IAsyncDisposable
{
    /// <summary>Long enough for a loaded machine. A passing test never reaches it.</summary>
    internal const float TimeoutMs = 45_000;

    // Full Chromium loads its omnibox popups for each new context, which takes 1.5 s of CPU time. This flag replaces
    // Playwright's own, so the list repeats those of its features that affect navigation or use the network.
    private const string DisabledFeatures = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,AimEnabled,"
        + "AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect,DestroyProfileOnBrowserClose,"
        + "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,"
        + "OptimizationHints,PaintHolding,PreconnectToSearch,ThirdPartyStoragePartitioning";

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> _launch = new(LaunchBrowserAsync);

    internal static async Task<IBrowser> GetSharedAsync()
    {
        FindExecutable();
        var fixture = await TestContext.Current.GetFixture<Chromium>();
        return (await fixture!._launch.Value).Browser;
    }

    public async ValueTask DisposeAsync()
    {
        if (_launch is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, browser) = await _launch.Value;
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }

    /// <summary>Prefers the headless shell, which has no browser UI to create for each context.</summary>
    private static string FindExecutable() => Prerequisites.FindProgram("chromium") is var chromium
        && File.Exists($"{chromium}-headless-shell") ? $"{chromium}-headless-shell" : chromium;

    private static async Task<(IPlaywright, IBrowser)> LaunchBrowserAsync()
    {
        Assertions.SetDefaultExpectTimeout(TimeoutMs);
        var driver = await Playwright.CreateAsync();
        var browser = await driver.Chromium.LaunchAsync(new()
        {
            ExecutablePath = FindExecutable(),
            // Phones do not hint fonts, and hinted text is wider.
            Args = ["--disable-gpu", "--font-render-hinting=none", $"--disable-features={DisabledFeatures}"],
        });
        return (driver, browser);
    }
}
