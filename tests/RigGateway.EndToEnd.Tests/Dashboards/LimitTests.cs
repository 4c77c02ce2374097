using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Dashboards;

/// <summary>The page takes its fields' limits from the API documents, so those must be the gateway's own.</summary>
public class LimitTests
{
    [Fact]
    public async Task A_number_beyond_its_described_range_is_rejected_with_that_range()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var rig = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient();
        var (channels, paths) =
            (ApiDocument.ReadDocument("asyncapi.yaml")["channels"]!,
                ApiDocument.ReadDocument("openapi.yaml")["paths"]!);

        foreach (var command in (string[])["demo", "calibrate", "reflex", "record"])
        {
            await AssertRangesAsync(
                channels[$"cmd-{command}"]!["messages"]![command]!["payload"]!["properties"]!.AsObject(),
                async (name, value) => await rig.SendCommandAsync(command, new JsonObject { [name] = value }));
        }

        foreach (var route in (string[])["/api/lab", "/api/cuff"])
        {
            await AssertRangesAsync(
                paths[route]!["get"]!["parameters"]!.AsArray().SelectMany(parameter =>
                    parameter!["schema"]!["properties"]?.AsObject().AsEnumerable()
                    ?? [new(parameter.GetString("name")!, parameter["schema"])]),
                async (name, value) =>
                    await (await http.GetAsync($"{route}?{name}={value}")).Content.ReadFromJsonAsync<JsonNode>());
        }
    }

    private static async Task AssertRangesAsync(
        IEnumerable<KeyValuePair<string, JsonNode?>> fields, Func<string, long, Task<JsonNode?>> sendValue)
    {
        var ranged = fields.Where(field => field.Value!["maximum"] is not null).ToList();
        Assert.NotEmpty(ranged);
        foreach (var (name, schema) in ranged)
        {
            var (min, max) = (schema!.GetNumber("minimum"), schema!.GetNumber("maximum"));
            var values = (await sendValue(name, (long)max + 1))!["values"];
            Assert.Equal((name, min, max), (name, values?.GetNumber("least"), values?.GetNumber("most")));
        }
    }
}
