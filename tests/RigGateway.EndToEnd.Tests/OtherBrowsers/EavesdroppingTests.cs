using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Text;
using OpenQA.Selenium;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Practice;
using static RigGateway.EndToEnd.Tests.OtherBrowsers.PageDriver;

namespace RigGateway.EndToEnd.Tests.OtherBrowsers;

/// <summary>Records all bytes of an instructor's visit on the plain port, as anyone on the same Wi-Fi could.</summary>
public sealed class EavesdroppingTests
{
    private const string StudentName = "Marisol Quintero", ClassName = "Tuesday group";

    [Theory]
    [InlineData(typeof(WebDriverChromium))]
    [InlineData(typeof(Firefox))]
    [InlineData(typeof(WebKit))]
    public async Task The_bytes_hold_no_key_and_no_marks_and_replaying_them_changes_nothing(Type browserType)
    {
        using var browser = (Browser)Activator.CreateInstance(browserType)!;
        await browser.StartAsync();
        await using var gateway = await TestGateway.StartDemoOnAllInterfacesAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        using var instructor = await gateway.ConnectInstructorAsync();
        using var proxy = new RecordingProxy(gateway.Url.Port);
        await http.PostApiAsync("classes", new { name = ClassName, marked = true });
        await http.PostApiAsync("class/join", new { name = StudentName });
        await instructor.ExecuteCommandAsync("record", new { name = "Original", seconds = 0.5 });

        await VisitAsInstructorAsync(browser, $"http://rig.localhost:{proxy.Port}/#key={TestGateway.Key}", instructor);

        var traffic = string.Concat(proxy.Connections.Select(DecodeConnection));
        Assert.All(["cmd/pace", "PATCH /api/recordings/", "Renamed"], sent => Assert.Contains(sent, traffic));
        Assert.All(
            [TestGateway.Key, StudentName, "Authorization: Bearer", "Authorization: Basic", " /api/classes"],
            secret => Assert.DoesNotContain(secret, traffic, StringComparison.OrdinalIgnoreCase));

        var recordingPath = $"recordings/{(await http.GetApiAsync("recordings"))[0]!["id"]}";
        await http.PatchApiAsync(recordingPath, new { name = "Original" });
        var replyCount = instructor.GetMessages("reply").Length;
        await Task.WhenAll(proxy.Connections.Select(connection => ReplayTrafficAsync(connection, gateway.Url.Port)));
        await instructor.ExecuteCommandAsync("twin", new { mode = "fitted" });

        Assert.Equal(replyCount + 1, instructor.GetMessages("reply").Length);
        Assert.Equal("stopped", (await http.GetApiAsync("state/pacing")).GetString("state"));
        Assert.Equal("Original", (await http.GetApiAsync(recordingPath)).GetString("name"));
    }

    private static async Task VisitAsInstructorAsync(Browser browser, string url, Subscriber rig)
    {
        var page = new PageDriver(browser);
        await browser.Driver.Navigate().GoToUrlAsync(url);
        await page.ClickAsync(GetButtonLocator("Stop"));
        await rig.WaitForStateAsync("pacing", "stopped");
        page.ShowView("control");
        await page.ClickAsync(GetButtonLocator("Start at"));
        await rig.WaitForStateAsync("pacing", "running");
        await page.ClickAsync(GetButtonLocator("Stop"));
        await rig.WaitForStateAsync("pacing", "stopped");

        page.ShowView("recordings");
        await page.ClickAsync(GetButtonLocator("Rename"));
        await page.EnterTextAsync(By.CssSelector("[aria-label='New name']"), "Renamed");
        await page.WaitForTextAsync(By.TagName("h2"), "Renamed");

        page.ShowView("system");
        await page.WaitForTextAsync(GetButtonLocator("Open over HTTPS"), "HTTPS");
        page.ShowView("practice?step=class");
        await page.ClickAsync(GetButtonLocator("Open over HTTPS"));
        await page.ClickAsync(By.PartialLinkText(ClassName));
        await page.WaitForTextAsync(By.TagName("main"), StudentName);
        page.AssertFitsWidth("https-class");
    }

    /// <summary>Both directions as text. A WebSocket client masks its frames with a key that is in the frame.</summary>
    private static string DecodeConnection(RecordedConnection connection)
    {
        byte[] sent = [.. connection.FromClient.SelectMany(chunk => chunk)];
        var text = new StringBuilder(Encoding.Latin1.GetString([.. connection.FromServer.SelectMany(chunk => chunk)]))
            .Append(Encoding.Latin1.GetString(sent));
        var upgradeIndex = sent.AsSpan().IndexOf("GET /mqtt "u8);
        var frames = upgradeIndex < 0 ? [] : sent.AsSpan(upgradeIndex);
        for (frames = frames[(upgradeIndex < 0 ? 0 : frames.IndexOf("\r\n\r\n"u8) + 4)..]; !frames.IsEmpty;)
        {
            var (length, maskIndex) = (frames[1] & 0x7F) is < 126 and var shortLength
                ? (shortLength, 2)
                : (BinaryPrimitives.ReadUInt16BigEndian(frames[2..]), 4);
            for (var index = 0; index < length; index++)
            {
                text.Append((char)(frames[maskIndex + 4 + index] ^ frames[maskIndex + index % 4]));
            }

            frames = frames[(maskIndex + 4 + length)..];
        }

        return text.ToString();
    }

    private static async Task ReplayTrafficAsync(RecordedConnection connection, int port)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        var stream = client.GetStream();
        var draining = stream.CopyToAsync(Stream.Null);
        foreach (var chunk in connection.FromClient)
        {
            // The gateway may close the connection at any point.
            await stream.WriteAsync(chunk).AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(20);
        }

        await Task.WhenAny(draining, Task.Delay(TimeSpan.FromSeconds(2)));
    }
}
