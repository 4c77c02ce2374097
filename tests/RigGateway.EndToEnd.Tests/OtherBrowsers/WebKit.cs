using System.Diagnostics;
using OpenQA.Selenium;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.OtherBrowsers;

/// <summary>WebKitGTK, which has the engine of every browser on an iPhone. It needs a display.</summary>
internal sealed class WebKit : Browser
{
    // Its browser asks where to save in a dialog that WebDriver cannot answer, so the file is taken at the link.
    private const string CatchDownload = """
        const blobs = new Map(), create = URL.createObjectURL;
        URL.createObjectURL = blob => { const url = create(blob); blobs.set(url, blob); return url; };
        HTMLAnchorElement.prototype.click = async function () {
          window.saved = [this.download, await blobs.get(this.href).text()];
        };
        """;

    public override async Task<(string Name, string Text)> DownloadFileAsync(Func<Task> trigger)
    {
        Driver.ExecuteScript(CatchDownload);
        await trigger();
        await Polling.WaitUntilAsync(() => Task.FromResult(Driver.ExecuteScript("return 'saved' in window") is true));
        return ((string)Driver.ExecuteScript("return saved[0]")!, (string)Driver.ExecuteScript("return saved[1]")!);
    }

    protected override ProcessStartInfo CreateServerStartInfo(int port)
    {
        var start = Shell.CreateStartInfo(
            Prerequisites.FindProgram("xvfb-run"),
            ["--auto-servernum", "--server-args=-screen 0 1280x1024x24", Prerequisites.FindProgram("WebKitWebDriver"),
                $"--port={port}"]);
        start.Environment["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1";
        start.Environment["GDK_BACKEND"] = "x11";
        return start;
    }

    protected override DriverOptions CreateOptions() => new MiniBrowserOptions();

    // A display that is killed leaves its lock in /tmp. Once the driver is gone, xvfb-run ends it cleanly.
    protected override void StopServer(Process server)
    {
        using var driver = Process.GetProcessById(
            Posix.GetChildren(server.Id).Single(child => Posix.ReadCommandLine(child).Contains("WebKitWebDriver")));
        driver.Kill(entireProcessTree: true);
    }

    // With no capability asked for, the driver starts its own MiniBrowser.
    private sealed class MiniBrowserOptions : DriverOptions
    {
        public override ICapabilities ToCapabilities() =>
            GenerateDesiredCapabilities(isSpecificationCompliant: true).AsReadOnly();
    }
}
