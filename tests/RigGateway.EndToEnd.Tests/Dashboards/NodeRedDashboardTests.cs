using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Dashboards;

public class NodeRedDashboardTests
{
    private const string Package = "@flowfuse/node-red-dashboard";

    [Fact]
    public async Task The_dashboard_shows_the_rig_and_only_Start_starts_its_pump()
    {
        var package = PeerPrograms.FindNodePackage(Package);
        await using var gateway = await TestGateway.StartDemoProcessAsync("--id", "bench-2");
        using var instructor = await gateway.ConnectInstructorAsync();
        var link = gateway.Scratch[$"node_modules/{Package}"];
        Directory.CreateDirectory(Path.GetDirectoryName(link)!);
        Directory.CreateSymbolicLink(link, package);
        await using var nodeRed = PeerProcess.StartNodeRed(gateway.Scratch);
        var url = await nodeRed.WaitForOutputAsync("now running at ");
        await nodeRed.WaitForOutputAsync("Started flows");
        await ImportFlowAsync(url, gateway);
        await nodeRed.WaitForOutputAsync("Connected to broker");

        // The dashboard shows its charts only to Cypress.
        await using var tab = await Tab.OpenAsync(
            $"{url}dashboard/rig", beforeLoad: page => page.AddInitScriptAsync("window.Cypress = {}"));
        var (state, systolic) = (tab.Page.Locator("[role=status]:has(b)"), tab.GetReadout("systolic_mmhg"));

        await Expect(state).ToHaveTextAsync("The pump is running, set to 60 bpm.");
        await Expect(tab.GetByText("Simulated, not measured")).ToBeVisibleAsync();
        await AssertShowsBeatAsync(tab, instructor);
        await AssertDrawsSamplesAsync(tab, instructor);
        await tab.SaveScreenshotAsync("node-red");

        await tab.GetButton("Stop").ClickAsync();
        await Expect(state).ToHaveTextAsync("The pump is stopped, set to 60 bpm.");

        // A Start that is pressed with no connection is dropped, as the list of replies below shows.
        const string Socket = "document.querySelector('#app').__vue_app__._context.provides.$socket";
        await tab.GetButton("Start").EvaluateAsync(
            $"button => {{ {Socket}.disconnect(); button.click(); {Socket}.connect(); }}");
        await tab.Page.WaitForFunctionAsync($"{Socket}.connected");
        await tab.Page.Locator(".v-slider-track").ClickAsync();
        await Expect(state).ToHaveTextAsync("The pump is stopped, set to 105 bpm.");
        await Expect(systolic).ToHaveTextAsync("–");
        await instructor.WaitForStateAsync("pacing", "stopped");
        await tab.GetButton("Start").ClickAsync();
        Assert.Equal(105, (await instructor.WaitForStateAsync("pacing", "running")).GetNumber("bpm"));

        // The slider follows another client's rate, and sends nothing back.
        await instructor.ExecuteCommandAsync("pace", new { bpm = 120 });
        await Expect(tab.Page.GetByRole(AriaRole.Slider)).ToHaveAttributeAsync("aria-valuenow", "120");
        await instructor.ExecuteCommandAsync("demo", new { air = 1.5, r = 4, c = 0.3 });
        await Expect(state).ToContainTextAsync(
            (await instructor.WaitForStateAsync("pacing", "fault"))["fault"]!.GetString("message")!);
        await tab.GetButton("Start").ClickAsync();
        var rejection = await instructor.WaitForMessageAsync("reply", reply => reply.GetString("error") is not null);
        await Expect(state).ToContainTextAsync($"Refused start: {rejection.GetString("error")}");
        await tab.Page.SetViewportSizeAsync(Screen.Phone.Width, Screen.Phone.Height);
        await Expect(tab.GetButton("Stop")).ToBeInViewportAsync();
        await tab.SaveScreenshotAsync("node-red-fault");
        Assert.Equal(
            ["stop", "pace", "start", "pace", "demo", "start"],
            instructor.GetMessages("reply").Select(reply => reply.Json.GetString("command")));

        await instructor.ExecuteCommandAsync("demo", new { reset = true });
        await Polling.WaitUntilAsync(
            () => Task.FromResult(!(bool)instructor.GetMessages("pacing")[^1].Json["cause_remains"]!));
        await tab.GetButton("Reset").ClickAsync();
        await Expect(state).ToHaveTextAsync("The pump is stopped, set to 120 bpm.");
        await tab.GetButton("Start").ClickAsync();
        await Expect(systolic).ToHaveTextAsync(new Regex(@"\d"));
        await instructor.ExecuteCommandAsync("demo", new { manual = true });
        await tab.GetButton("Stop").ClickAsync();
        await Expect(state).ToContainTextAsync("The rig is pulsing on manual timing, so Stop has no effect.");

        // The page's message is held up for longer than its deadline allows.
        await tab.Page.EvaluateAsync(
            $"const socket = {Socket}, emit = socket.emit.bind(socket); "
            + "void (socket.emit = (...message) => setTimeout(emit, 3200, ...message))");
        await tab.GetButton("Start").ClickAsync();
        await instructor.WaitForMessageAsync("reply", reply => reply.GetString("code") == "deadline-passed");

        await gateway.KillAsync();
        await Expect(state).ToHaveTextAsync(new Regex(@"^\s*The gateway is offline"));
        await Expect(systolic).ToHaveTextAsync("–");
        await tab.Page.WaitForFunctionAsync("!uiCharts['dash-chart'].chart.getOption().series.length");
    }

    /// <summary>Deploys the flow as the editor does, with only its tab's variables changed.</summary>
    private static async Task ImportFlowAsync(string url, TestGateway gateway)
    {
        var flows = JsonNode.Parse(
            File.ReadAllText(Repository.GetPath("examples/node-red-dashboard.json"))
                .Replace("\"rig1\"", "\"bench-2\"").Replace("\"1883\"", $"\"{gateway.MqttPort}\""))!;
        flows[0]!["credentials"] = new JsonObject { ["RIG_KEY"] = TestGateway.Key };
        using var editor = new HttpClient();
        (await editor.PostAsJsonAsync($"{url}flows", flows)).EnsureSuccessStatusCode();
    }

    private static async Task AssertShowsBeatAsync(Tab tab, Subscriber viewer)
    {
        var shown = await (await tab.Page.WaitForFunctionAsync("""
            () => {
              const cells = [...document.querySelectorAll("[data-readout]")];
              return cells.every(cell => cell.innerText > 0)
                && JSON.stringify(Object.fromEntries(cells.map(cell => [cell.dataset.readout, +cell.innerText])));
            }
            """)).JsonValueAsync<string>();
        var numbers = JsonNode.Parse(shown)!.AsObject();
        Assert.Equal(6, numbers.Count);
        await viewer.WaitForMessageAsync("beat", beat => numbers.All(number =>
            Math.Abs(
                beat.GetNumber(number.Key) - (double)number.Value!) <= (number.Key == "flow_l_min" ? 0.051 : 0.51)));
    }

    private static async Task AssertDrawsSamplesAsync(Tab tab, Subscriber viewer)
    {
        const string Line = "uiCharts['dash-chart'].chart.getOption().series[0]";
        await tab.Page.WaitForFunctionAsync($"{Line}?.data.length > 200");
        var line = JsonNode.Parse(await tab.Page.EvaluateAsync<string>($"JSON.stringify({Line})"))!;
        var drawn = line["data"]!.AsArray().Where(point => point![1] is not null)
            .Select(point => ((double)point![0]!, (double)point[1]!)).ToArray();
        await viewer.WaitForMessageAsync("samples/pressure", batch => GetPoints(batch).Contains(drawn[^1]));

        Assert.Equal("Simulated", line.GetString("name"));
        Assert.Empty(drawn.Except(viewer.GetMessages("samples/pressure").SelectMany(batch => GetPoints(batch.Json))));

        static IEnumerable<(double UnixMs, double MmHg)> GetPoints(JsonNode batch) =>
            batch.GetNumbers("t").Select(t => (batch.GetNumber("epoch_s") + t) * 1000).Zip(batch.GetNumbers("v"));
    }
}
