using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Recordings;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Page;

public sealed class LiveTests
{
    [Fact]
    public async Task A_new_viewer_reads_the_seconds_before_it_came_and_saves_them()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectInstructorAsync();
        await script.WaitForMessageAsync("beat", beat => beat.GetNumber("t") > 6);
        await using var tab = await Tab.OpenAsync($"{gateway.Url}");

        // The demo rig gives about 130/80 mmHg at 60 bpm.
        await Expect(tab.GetReadout("Systolic/diastolic")).ToHaveTextAsync(new Regex(@"^1[23]\d/[78]\d$"));
        await Expect(tab.GetReadout("Rate")).ToHaveTextAsync("60");
        await Expect(tab.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("simulated");

        await tab.GetButton("Pause").ClickAsync();
        await tab.GetButton("Keep beat").ClickAsync();
        await tab.Page.GetByRole(AriaRole.Img, new() { Name = "Pressure: " }).PressAsync("ArrowLeft");
        var readings = tab.Page.Locator(".readings");

        // The cursor is on the sample nearest to −3 s, and both charts read that sample.
        await Expect(readings.First).ToHaveTextAsync(new Regex(@"^−(2\.99|3\.00)\d s\s+[1-9][\d.]+ mmHg"));
        var cursorTime = (await readings.First.TextContentAsync())!.Split(' ')[0];
        await Expect(readings.Last).ToHaveTextAsync(new Regex($@"^{cursorTime} s.*\d mL/s"));
        await Expect(tab.Page.Locator(".live-vitals"))
            .ToContainTextAsync($"Ghost {await tab.GetReadout("Systolic/diastolic").InnerTextAsync()}");

        var csv = Encoding.UTF8.GetString((await tab.DownloadFileAsync(tab.GetButton("CSV"))).Content);
        Assert.StartsWith("time_s,pressure_mmHg,flow_mL_s,valve,model_mmHg", csv.TrimStart('\uFEFF'));
        var png = await tab.DownloadFileAsync(tab.GetButton("PNG"));
        Assert.Equal(("pressure-and-flow.png", "PNG"), (png.Name, Encoding.ASCII.GetString(png.Content, 1, 3)));

        await tab.GetButton("Resume").ClickAsync();
        await script.ExecuteCommandAsync("twin", new { model = "wk3", mode = "manual", r = 2, c = 0.75, zc = 0.05 });
        await Expect(tab.GetCard("Twin")).ToContainTextAsync("Three-element Windkessel, set by hand");
        await Expect(tab.GetCard("Twin").Locator(".badge")).ToHaveTextAsync(["simulated", "derived"]);
        await Expect(tab.GetByText("Pressure–volume loop")).ToContainTextAsync("simulated");
        await Expect(tab.GetReadout("Decay τ = RC")).ToHaveTextAsync("1.50");

        await script.ExecuteCommandAsync(
            "protocol",
            new { text = "version 1\nprompt Is <b>diastole</b> longer?\nhold bpm=60 duty=0.4 seconds=300" });
        await Expect(tab.Page.Locator(".prompt")).ToHaveTextAsync("Is <b>diastole</b> longer?");
        await tab.GetButton("Use the dark theme").ClickAsync();
        await tab.AssertAccessibleAsync();
    }

    [Fact]
    public async Task A_paused_view_saves_its_own_screen_even_after_a_restart()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var script = await gateway.ConnectViewerAsync();
        await script.WaitForMessageAsync("beat", beat => beat.GetNumber("t") > 4);
        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/live?seconds=3", Screen.Phone with { Height = 560 });
        await Expect(tab.GetReadout("Rate")).ToHaveTextAsync("60");
        await tab.GetButton("Pause").ClickAsync();

        async Task<string> DownloadCsvAsync(string button) =>
            Encoding.UTF8.GetString((await tab.DownloadFileAsync(tab.GetButton(button))).Content);

        var screen = await DownloadCsvAsync("CSV");
        var shown = RecordingExtensions.ParsePressures(screen);
        await script.WaitForMessageAsync("health", health => health.GetNumber("t") > shown[^1].Time + 2);
        var history = await DownloadCsvAsync("10 min CSV");
        Assert.InRange(shown[^1].Time - shown[0].Time, 1, 3);
        Assert.Equal(shown, RecordingExtensions.ParsePressures(history).Where(sample => sample.Time >= shown[0].Time));
        Assert.Equal(history.Split('\n')[0], screen.Split('\n')[0]);
        Assert.EndsWith(",1,1,0\n", screen);

        await gateway.StopAsync();
        await tab.GetByText("No connection to the gateway").WaitForAsync();
        await gateway.StartAsync();
        await Expect(tab.GetByText("No connection to the gateway")).ToHaveCountAsync(0);
        Assert.Equal(screen, await DownloadCsvAsync("CSV"));
        await tab.GetButton("10 min CSV").ClickAsync();
        await Expect(tab.GetByText("no longer holds what is paused here")).ToBeVisibleAsync();
        await tab.SaveScreenshotsAsync("live-paused");
        await tab.GetButton("Resume").ClickAsync();
        await Expect(tab.GetByText("no longer holds")).ToHaveCountAsync(0);
    }

    [Theory]
    [InlineData("en-US", "Pacing", "Demo rig")]
    [InlineData("es-ES", "Latiendo", "Maqueta virtual")]
    public async Task The_first_load_is_within_a_tenth_of_the_releases_and_from_the_gateway_alone(
        string locale, string pacing, string knobs)
    {
        const int ReleaseBytes = 206_293;
        var gateway = await SharedGateway.GetAsync();
        var requests = new ConcurrentQueue<string>();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}", Screen.Laptop with { Locale = locale }, page =>
        {
            page.Request += (_, request) => requests.Enqueue(request.Url);
            return Task.CompletedTask;
        });
        await Expect(tab.Page.Locator(".pump-state")).ToContainTextAsync(pacing);
        await Expect(tab.GetCard(knobs)).ToBeVisibleAsync();
        await tab.Page.EvaluateAsync("document.fonts.ready");
        await tab.Page.WaitForLoadStateAsync(LoadState.NetworkIdle);

        using var http = gateway.CreateHttpClient();
        http.DefaultRequestHeaders.AcceptEncoding.ParseAdd("gzip");
        Assert.All(requests, url => Assert.StartsWith($"{gateway.Url}", url));
        var files = await Task.WhenAll(
            requests.Distinct().Where(url => !url.Contains("/api/")).Select(http.GetByteArrayAsync));
        TestContext.Current.TestOutputHelper?.WriteLine($"First load: {files.Sum(file => file.Length)} bytes");
        Assert.InRange(files.Sum(file => file.Length), 100_000, ReleaseBytes * 11 / 10);
    }

    [Fact]
    public async Task The_page_comes_under_a_strict_policy_and_shares_its_address()
    {
        var gateway = await SharedGateway.GetAsync();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}");

        // A client that does not ask for gzip gets plain text.
        using var plain = gateway.CreateHttpClient();
        using var index = await plain.GetAsync("/");
        Assert.StartsWith("<!doctype html>", await index.Content.ReadAsStringAsync());
        Assert.True(index.Headers.CacheControl!.NoCache);
        var policy = Assert.Single(index.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'none'", policy);
        Assert.DoesNotContain("unsafe", policy);
        Assert.Equal(HttpStatusCode.NotFound, (await plain.GetAsync("/assets/of-an-older-version.js")).StatusCode);

        await tab.SaveScreenshotsAsync("live");
        await tab.ShowViewAsync("share");
        await Expect(tab.Page.GetByRole(AriaRole.Img, new() { Name = "QR code" })).ToHaveCountAsync(1);
        await Expect(tab.GetByText("Only this computer can open this address")).ToBeVisibleAsync();
        await tab.SaveScreenshotsAsync("share");
    }
}
