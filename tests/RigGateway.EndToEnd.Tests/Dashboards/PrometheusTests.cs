using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Dashboards;

/// <summary>Prometheus scrapes a gateway, and answers the queries of the Grafana dashboard.</summary>
public class PrometheusTests
{
    private const string Resistance = "R, mmHg·s/mL (demo)", Compliance = "C, mL/mmHg (demo)";

    private static readonly JsonNode Dashboard =
        JsonNode.Parse(File.ReadAllText(Repository.GetPath("examples/grafana-dashboard.json")))!;

    private static readonly JsonNode[] Queries =
        [.. Dashboard["panels"]!.AsArray().SelectMany(panel => panel!["targets"]!.AsArray())!];

    [Fact]
    public async Task Every_query_of_the_Grafana_dashboard_finds_the_rig_s_values_and_a_gap_after_a_stop()
    {
        var program = Prerequisites.FindProgram("prometheus");
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        await instructor.ExecuteCommandAsync("demo", new { r = 1.1, c = 0.9 });
        await instructor.ExecuteCommandAsync("pace", new { bpm = 100 });
        var (rig, address) = (gateway.Url.Authority, $"127.0.0.1:{Mosquitto.FindFreePort()}");
        var configuration = gateway.Scratch.WriteFile(
            "prometheus.yml",
            File.ReadAllText(Repository.GetPath("examples/prometheus.yml"))
                .Replace("127.0.0.1:8080", rig).Replace("scrape_interval: 5s", "scrape_interval: 2s"));
        await using var prometheus = new PeerProcess(
            program, $"--config.file={configuration}", $"--storage.tsdb.path={gateway.Scratch["tsdb"]}",
            $"--web.listen-address={address}");
        await prometheus.WaitForOutputAsync("Server is ready");
        using var api = new HttpClient { BaseAddress = new Uri($"http://{address}/api/v1/") };
        Dictionary<string, double> shown = [];

        await WaitForQueriesAsync(
            () => IsNear(Resistance, 1.1) && IsNear(Compliance, 0.9) && IsNear("from the pulse (demo)", 100));

        // There is a 99th percentile only once there have been enough edges.
        shown.Remove("p99");
        Assert.Equal(
            [
                Compliance, Resistance, "diastolic (demo)", "flow", "flow (demo)", "free disk", "from the pulse (demo)",
                "gateway", "max", "mean (demo)", "p50", "paced (demo)", "pressure", "running", "simulated",
                "systolic (demo)", "warnings",
            ],
            shown.Keys.Order(StringComparer.Ordinal));
        Assert.All(["gateway", "simulated", "running", "pressure", "flow"], name => Assert.Equal(1, shown[name]));
        Assert.Equal(100, shown["paced (demo)"]);
        await instructor.WaitForMessageAsync("beat", beat => HasValues(
            beat, ("systolic (demo)", "systolic_mmhg"), ("diastolic (demo)", "diastolic_mmhg"),
            ("mean (demo)", "mean_mmhg"), ("flow (demo)", "flow_l_min"), ("from the pulse (demo)", "bpm")));
        await instructor.WaitForMessageAsync(
            "health", health => health["warnings"]!.AsArray().Count == shown["warnings"]
            && Math.Abs(health.GetNumber("free_disk_mb") - shown["free disk"] / 1e6) < 0.001
            && ((string[])["p50", "max"]).All(name =>
                Math.Abs(health["edge_lateness_us"]!.GetNumber(name) - shown[name] * 1e6) < 0.001));
        Assert.Equal("label_values(rig_info, instance)", Dashboard["templating"]!["list"]![1]!.GetString("query"));
        var rigs = await api.GetFromJsonAsync<JsonNode>("label/instance/values?match[]=rig_info");
        Assert.Equal([rig], rigs!["data"]!.AsArray().GetValues<string>());

        await instructor.ExecuteCommandAsync("stop");
        await WaitForQueriesAsync(() => shown.ContainsKey("stopped") && !shown.ContainsKey("systolic (demo)"));
        Assert.Equal(
            [Compliance, Resistance], shown.Keys.Where(name => name.EndsWith(')')).Order(StringComparer.Ordinal));

        Task WaitForQueriesAsync(Func<bool> condition) => Polling.WaitUntilAsync(async () =>
        {
            shown = await GetSeries(api, rig);
            return condition();
        });

        bool IsNear(string name, double value) => Math.Abs(shown.GetValueOrDefault(name) / value - 1) < 0.1;

        bool HasValues(JsonNode beat, params (string GetSeries, string Field)[] pairs) =>
            pairs.All(pair => Math.Abs(beat.GetNumber(pair.Field) - shown[pair.GetSeries]) < 0.01);
    }

    /// <summary>What each query gives at the last whole scrape, by the names in Grafana's legends.</summary>
    private static async Task<Dictionary<string, double>> GetSeries(HttpClient api, string rig)
    {
        Dictionary<string, double> series = [];
        foreach (var scrape in await RunQueryAsync(api, "timestamp(up)", ""))
        {
            foreach (var query in Queries)
            {
                foreach (var found in await RunQueryAsync(
                    api, query.GetString("expr")!.Replace("$rig", rig), GetValue(scrape!)))
                {
                    series.Add(
                        Regex.Replace(
                            query.GetString("legendFormat")!, "{{(.+?)}}",
                            label => found!["metric"]!.GetString(label.Groups[1].Value)!),
                        double.Parse(GetValue(found!), CultureInfo.InvariantCulture));
                }
            }
        }

        return series;

        static string GetValue(JsonNode sample) => (string)sample["value"]![1]!;
    }

    private static async Task<JsonArray> RunQueryAsync(HttpClient api, string query, string time) =>
        (await api.GetFromJsonAsync<JsonNode>($"query?query={Uri.EscapeDataString(query)}&time={time}"))!
            ["data"]!["result"]!.AsArray();
}
