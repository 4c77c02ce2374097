using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Broker;

/// <summary>A gateway that listens beyond loopback. The tests reach it only through loopback.</summary>
public sealed class OwnCertificateTests
{
    [Fact]
    public async Task Curl_and_Mosquitto_verify_the_TLS_ports_at_any_address_and_curl_proves_the_key_by_digest()
    {
        Prerequisites.RequireLinux();
        var (curl, publish) = (Prerequisites.FindProgram("curl"), Prerequisites.FindProgram("mosquitto_pub"));
        await using var gateway = await TestGateway.StartDemoOnAllInterfacesAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        using var http = gateway.CreateHttpClient();
        var authority = gateway.Scratch.WriteFile("ca.crt", await http.GetStringAsync("ca.crt"));

        await Shell.RunProgramAsync(
            publish, "-h", "127.0.0.7", "-p", $"{gateway.MqttsPort}", "--cafile", authority, "-u", "instructor",
            "-P", TestGateway.Key, "-t", $"{gateway.Prefix}cmd/pace", "-m", "75");
        await viewer.WaitForMessageAsync("pacing", pacing => pacing.GetNumber("bpm") == 75);

        Assert.Equal("200", await PostPaceAsync($"instructor:{TestGateway.Key}"));
        await viewer.WaitForMessageAsync("pacing", pacing => pacing.GetNumber("bpm") == 80);
        Assert.Equal("401", await PostPaceAsync("instructor:wrong"));
        Assert.Equal("401", await PostPaceAsync($"viewer:{TestGateway.Key}"));
        Assert.Equal("401", await PostPaceAsync($"instructor:{TestGateway.Key}", "-H", "Origin: http://other.example"));

        async Task<string> PostPaceAsync(string credentials, params string[] options) => (await Shell.RunProgramAsync(
            curl,
            [
                "--noproxy", "*", "--cacert", authority, "--digest", "-u", credentials, "-d", "bpm=80", .. options,
                "-o", "/dev/null", "-w", "%{http_code}", $"https://127.0.0.8:{gateway.HttpsPort}/api/cmd/pace",
            ])).Output;
    }

    [Fact]
    public async Task In_clear_a_bearer_token_commands_the_rig_but_gets_no_marks_and_no_backup()
    {
        await using var gateway = await TestGateway.StartDemoOnAllInterfacesAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        (await http.GetAsync("api/classes")).EnsureSuccessStatusCode();

        // This is what a proxy on the gateway's machine forwards from the network.
        http.DefaultRequestHeaders.Host = "heart-lab.local";

        (await http.PostAsync("api/cmd/stop", null)).EnsureSuccessStatusCode();
        HttpResponseMessage[] responses =
        [
            await http.GetAsync("api/classes"), await http.GetAsync("api/classes/1/marks.csv"),
            await http.GetAsync("api/backup"), await http.PostAsync("api/restore", null),
        ];
        foreach (var response in responses)
        {
            var problem = (await response.Content.ReadFromJsonAsync<JsonNode>())!;
            Assert.Equal((HttpStatusCode.Forbidden, "tls-required"), (response.StatusCode, problem.GetString("code")));
            Assert.Equal(gateway.HttpsPort, (int)problem["values"]!["https_port"]!);
        }
    }

    [Fact]
    public async Task Over_HTTPS_with_no_WebSocket_a_phone_can_stop_the_pump_and_take_a_backup()
    {
        await using var gateway = await TestGateway.StartDemoOnAllInterfacesAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        await using var phone = await Tab.OpenAsync(
            $"http://rig.localhost:{gateway.Url.Port}/#key={TestGateway.Key}", Screen.ShortPhone,
            page => page.RouteWebSocketAsync(url => url.StartsWith("wss:", StringComparison.Ordinal), RejectSocket));
        await phone.ShowViewAsync("system");
        await Expect(phone.GetButton("Open over HTTPS")).ToBeVisibleAsync();
        await Expect(phone.GetButton("Download a backup")).ToHaveCountAsync(0);
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotAsync("https-link");

        await phone.GetButton("Open over HTTPS").ClickAsync();

        await Expect(phone.Page).ToHaveURLAsync($"https://rig.localhost:{gateway.HttpsPort}/#/system");
        await Expect(phone.Page.Locator(".pump-state")).ToHaveTextAsync("No live data");
        Assert.EndsWith(".zip", (await phone.DownloadFileAsync(phone.GetButton("Download a backup"))).Name);
        await phone.AssertAccessibleAsync();
        await phone.SaveScreenshotAsync("https-only");
        await phone.GetButton("Stop").TapAsync();
        await viewer.WaitForMessageAsync("reply", reply => reply.GetString("command") == "stop" && (bool)reply["ok"]!);
        await phone.ShowViewAsync("practice?step=class");
        await Expect(phone.GetField("Name of the class")).ToBeEnabledAsync();

        await phone.Page.GetByRole(AriaRole.Link, new() { Name = "Watch the rig" }).ClickAsync();
        await Expect(phone.Page).ToHaveURLAsync(new Regex("^http://"));
        await phone.Page.Locator(".stop").WaitForAsync();
        await phone.ShowViewAsync("control");
        await phone.GetButton("Lock").ClickAsync();
        await phone.Page.GotoAsync($"https://rig.localhost:{gateway.HttpsPort}/#/system");
        await Expect(phone.GetByText("Unlock in Control")).ToBeVisibleAsync();
        Assert.DoesNotContain(TestGateway.Key, await phone.Page.Context.StorageStateAsync());

        static void RejectSocket(IWebSocketRoute socket) => socket.CloseAsync();
    }
}
