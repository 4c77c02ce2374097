using System.Diagnostics;
using OpenQA.Selenium;
using OpenQA.Selenium.Firefox;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.OtherBrowsers;

internal sealed class Firefox : Browser
{
    private static readonly string[] NetworkPreferences =
    [
        "app.normandy.enabled", "browser.region.update.enabled", "browser.safebrowsing.downloads.enabled",
        "datareporting.healthreport.uploadEnabled", "datareporting.policy.dataSubmissionEnabled",
        "datareporting.usage.uploadEnabled", "dom.push.connection.enabled", "extensions.update.enabled",
        "extensions.systemAddon.update.enabled", "media.gmp-manager.updateEnabled",
        "network.captive-portal-service.enabled", "network.connectivity-service.enabled", "toolkit.telemetry.unified",
    ];

    private string Downloads => Directory.CreateDirectory(Home["saved"]).FullName;

    public override async Task<(string Name, string Text)> DownloadFileAsync(Func<Task> trigger)
    {
        await trigger();

        // The file stays empty until a `.part` beside it is complete.
        await Polling.WaitUntilAsync(() => Task.FromResult(
            new DirectoryInfo(Downloads).GetFiles() is [{ Exists: true, Extension: not ".part", Length: > 0 }]));
        var file = Directory.GetFiles(Downloads).Single();
        return (Path.GetFileName(file), await File.ReadAllTextAsync(file));
    }

    protected override ProcessStartInfo CreateServerStartInfo(int port) => Shell.CreateStartInfo(
        Prerequisites.FindProgram("geckodriver"),
        [$"--port={port}", "--websocket-port=0", $"--binary={Prerequisites.FindProgram("firefox-esr")}"]);

    protected override DriverOptions CreateOptions()
    {
        var options = new FirefoxOptions();
        options.AddArgument("--headless");
        Array.ForEach(NetworkPreferences, preference => options.SetPreference(preference, false));

        // Disabling DNS blocks any other outbound request. The gateway is reached by its IP address.
        options.SetPreference("network.dns.disabled", true);
        options.SetPreference("network.trr.mode", 5);
        options.SetPreference("network.proxy.type", 0);
        options.SetPreference("browser.download.folderList", 2);
        options.SetPreference("browser.download.dir", Downloads);
        options.SetPreference("browser.download.alwaysOpenPanel", false);
        options.SetPreference("ui.prefersReducedMotion", 1);
        return options;
    }
}
