using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using OpenQA.Selenium;
using OpenQA.Selenium.Remote;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.OtherBrowsers;

/// <summary>
/// A browser that Playwright cannot drive as Debian builds it, behind its own WebDriver server. The server is started
/// here, since Selenium would otherwise look for one on the internet.
/// </summary>
internal abstract class Browser : IDisposable
{
    private Process? _server;
    private RemoteWebDriver? _driver;

    public WebDriver Driver => _driver!;

    /// <summary>The browser's HOME and TMPDIR, which are deleted after the test.</summary>
    protected TemporaryDirectory Home { get; } = new();

    public async Task StartAsync()
    {
        var port = Mosquitto.FindFreePort();
        var start = CreateServerStartInfo(port);
        (start.Environment["HOME"], start.Environment["TMPDIR"]) = (Home.Root, Home.Root);
        start.Environment["LC_ALL"] = "en_US.UTF-8";
        _server = Process.Start(start)!;
        _server.BeginOutputReadLine();
        _server.BeginErrorReadLine();
        await Polling.WaitUntilAsync(() => IsListeningAsync(port));
        var options = CreateOptions();
        options.AcceptInsecureCertificates = true;
        _driver = new RemoteWebDriver(new Uri($"http://127.0.0.1:{port}"), options);
        _driver.Manage().Window.Size = new(500, 900);
    }

    /// <summary>Runs <paramref name="trigger"/>, and returns the name and text of the saved file.</summary>
    public abstract Task<(string Name, string Text)> DownloadFileAsync(Func<Task> trigger);

    public void Dispose()
    {
        using (Home)
        using (_server)
        {
            try
            {
                _driver?.Dispose();
            }
            finally
            {
                if (_server is { HasExited: false })
                {
                    StopServer(_server);
                    _server.WaitForExit(Subscriber.DefaultTimeout);
                }
            }
        }
    }

    protected abstract ProcessStartInfo CreateServerStartInfo(int port);

    protected abstract DriverOptions CreateOptions();

    protected virtual void StopServer(Process server) => server.Kill(entireProcessTree: true);

    private static async Task<bool> IsListeningAsync(int port)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return client.Connected;
    }
}
