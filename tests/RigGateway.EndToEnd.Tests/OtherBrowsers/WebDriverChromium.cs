using System.Diagnostics;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.OtherBrowsers;

/// <summary>Chromium behind WebDriver, for a test that must be the same in every browser.</summary>
internal sealed class WebDriverChromium : Browser
{
    public override Task<(string Name, string Text)> DownloadFileAsync(Func<Task> trigger) =>
        throw new NotSupportedException("Chromium's downloads are tested through Playwright.");

    protected override ProcessStartInfo CreateServerStartInfo(int port) =>
        Shell.CreateStartInfo(Prerequisites.FindProgram("chromedriver"), [$"--port={port}"]);

    protected override DriverOptions CreateOptions()
    {
        var options = new ChromeOptions { BinaryLocation = Prerequisites.FindProgram("chromium") };
        options.AddArguments(
            "--headless", "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync",
            "--disable-component-update", "--force-prefers-reduced-motion", "--no-proxy-server",
            "--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (Environment.IsPrivilegedProcess)
        {
            options.AddArgument("--no-sandbox");
        }

        return options;
    }
}
