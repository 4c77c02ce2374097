using System.Text.Json;
using Microsoft.Playwright;
using MQTTnet;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Page;
using static Microsoft.Playwright.Assertions;

namespace RigGateway.EndToEnd.Tests.Uplink;

public class RigsViewTests
{
    [Fact]
    public async Task Two_hundred_rigs_are_shown_for_what_is_known_of_them()
    {
        // One user that may publish for every rig saves two hundred connections.
        using var broker = await new Mosquitto(Prerequisites.FindProgram("mosquitto"))
        { ExtraRules = "user room\ntopic write rig/#" }.StartAsync("rig1", "room");
        using var room = await Subscriber.ConnectAsync(
            broker.Port, "none/", client => client.WithCredentials("room", Mosquitto.Password));
        for (var number = 2; number <= 200; number++)
        {
            await PublishRetainedAsync(room, $"rig{number}/status", number == 5 ? "offline" : "online");
            await PublishRetainedAsync(room, $"rig{number}/summary", CreateSummary(number));
        }

        await using var gateway = await new TestGateway("--demo", "--uplink", $"mqtt://127.0.0.1:{broker.Port}")
        {
            Environment = { ["RIG_GATEWAY_UPLINK_PASSWORD"] = Mosquitto.Password },
        }.StartAsync();
        await using var tab = await Tab.OpenAsync($"{gateway.Url}#/rigs", Screen.Phone);
        ILocator GetTile(int number) => tab.Page.Locator($"[data-rig=rig{number}]");
        using var seconds = new PeriodicTimer(TimeSpan.FromSeconds(0.5));
        var publishing = PublishSummariesAsync(room, seconds, 2, 3, 4, 7, 8);

        await Expect(tab.Page.Locator("[data-rig]")).ToHaveCountAsync(200);
        await Expect(GetTile(1)).ToContainTextAsync("This rig" + "simulated");
        await Expect(GetTile(2)).ToContainTextAsync("Running" + "mmHg 122/80");
        await Expect(GetTile(2).Locator("a")).ToHaveAttributeAsync("href", "http://127.0.0.2:8080/");
        await Expect(GetTile(3)).ToContainTextAsync("Fault");
        await Expect(GetTile(4)).ToContainTextAsync("Unknown");
        await Expect(GetTile(4)).ToContainTextAsync("<b>bold</b>");
        await Expect(GetTile(4).Locator("a, b")).ToHaveCountAsync(0);
        await Expect(GetTile(5)).ToContainTextAsync("Offline");
        await Expect(GetTile(6)).ToContainTextAsync("Stale");

        await tab.Page.GetByRole(AriaRole.Searchbox).FillAsync("RIG20");
        await Expect(tab.Page.Locator("[data-rig] h2")).ToHaveTextAsync(["rig20", "rig200"]);
        await tab.AssertAccessibleAsync();

        seconds.Dispose();
        await publishing;
        broker.StopAsync();
        await Expect(tab.GetByText("This rig carries on")).ToContainTextAsync("is unreachable");
    }

    [Fact]
    public async Task A_rig_with_no_uplink_shows_itself_and_how_to_join_others()
    {
        await using var tab = await Tab.OpenSharedAsync("rigs", Screen.Phone);

        await Expect(tab.GetReadout("bpm")).ToHaveTextAsync("60");
        await Expect(tab.GetByText("uplink = mqtt://")).ToBeVisibleAsync();
        await tab.AssertAccessibleAsync();
        await tab.SaveScreenshotsAsync("rigs-alone");
    }

    private static async Task PublishSummariesAsync(Subscriber room, PeriodicTimer timer, params int[] numbers)
    {
        while (await timer.WaitForNextTickAsync())
        {
            await Task.WhenAll(
                numbers.Select(number => PublishRetainedAsync(room, $"rig{number}/summary", CreateSummary(number))));
        }
    }

    private static Task<MqttClientPublishResult> PublishRetainedAsync(Subscriber room, string topic, string text) =>
        room.Client.PublishStringAsync($"rig/{topic}", text, retain: true);

    private static string CreateSummary(int number) => number switch
    {
        3 => """{"pacing":{"state":"fault","fault":{"message":"the pressure passed 220 mmHg. Open the tap."}}}""",
        4 => """
            {"url":"javascript:void 0","pacing":7,"beat":{"bpm":"fast"},"trace":[{}],
            "warning":{"message":"<b>bold</b>","message_ref":{"id":"of-a.later-version"}}}
            """,
        _ => JsonSerializer.Serialize(
            new
            {
                url = $"http://127.0.0.{number}:8080/",
                pacing = new { state = "running", driver = number == 7 ? "protocol" : "steady" },
                beat = new { bpm = 60, systolic_mmhg = 120 + number, diastolic_mmhg = 80, flow_l_min = 5.1 },
                trace = Enumerable.Range(number, 100)
                    .Select(point => Math.Round(100 + 20 * Math.Sin(point * Math.Tau / 25))),
            }),
    };
}
