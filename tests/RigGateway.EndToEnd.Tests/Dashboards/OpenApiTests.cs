using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Recordings;
using static RigGateway.EndToEnd.Tests.Analysis.Recordings;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Dashboards;

public class OpenApiTests
{
    private const string Lines = "application/x-ndjson";

    [Fact]
    public async Task The_document_fits_the_official_schema()
    {
        PeerPrograms.FindNodePackage("@seriousme/openapi-schema-validator");

        var run = await Shell.RunProgramAsync(
            Prerequisites.FindProgram("node"), Repository.GetPath("tests/peers/validate.js"),
            Repository.GetPath("docs/openapi.yaml"));

        Assert.True(run is { ExitCode: 0, Output: "valid\n" }, run.Output + run.Error);
    }

    [Fact]
    public async Task A_gateway_answers_as_described_and_wants_the_key_just_where_described()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var rig = await gateway.ConnectInstructorAsync();
        using HttpClient viewer = gateway.CreateHttpClient(), instructor = gateway.CreateHttpClient(TestGateway.Key);
        viewer.Timeout = JobTimeout;
        await Polling.WaitUntilAsync(async () =>
            (await viewer.GetAsync("api/lab/rig")).IsSuccessStatusCode
            && (await viewer.GetAsync("api/practice/capture?seconds=2")).IsSuccessStatusCode);
        await rig.ExecuteCommandAsync("record", new { seconds = 9 });
        await rig.ExecuteCommandAsync("mark");
        var id = (await rig.WaitForMessageAsync(
                "recording", recording => recording.GetString("recording") is not null && !(bool)recording["active"]!))
            .GetString("recording");

        var mark = (await viewer.GetJsonAsync($"api/recordings/{id}/events?kind=mark"))[0]!.GetNumber("id");

        // The protocol that is stored takes the recording's id. A gateway on loopback has no ca.crt.
        var calls = from path in ApiDocument.ReadDocument("openapi.yaml")["paths"]!.AsObject()
                    where path.Key is not ("/mqtt" or "/assets/{name}" or "/ca.crt")
                    from method in path.Value!.AsObject()
                    where method.Key != "parameters"
                    orderby path.Key == "/api/cmd/stop", method.Key == "delete", !path.Key.Contains("{mark}")
                    select new ApiCall(
                        HttpMethod.Parse(method.Key), path.Key.Replace("{mark}", $"{mark}"), path.Value!, id!);
        foreach (var call in calls)
        {
            var needsKey = call.Operation["security"] is JsonArray and [JsonObject only]
                && only.ContainsKey("instructor");
            Assert.True(
                needsKey == (await call.SendAsync(viewer) == HttpStatusCode.Unauthorized),
                $"{call.Method} {call.Path} is not guarded as described");
            if (needsKey)
            {
                Assert.NotEqual(HttpStatusCode.Unauthorized, await call.SendAsync(instructor));
            }

            if (call.Operation["tags"]!.AsArray().GetValues<string>().Contains("jobs"))
            {
                Assert.Equal(HttpStatusCode.OK, await call.SendAsync(viewer, Lines));
            }
        }

        Assert.Equal(
            File.ReadAllText(Repository.GetPath("docs/asyncapi.yaml")),
            await viewer.GetStringAsync("api/asyncapi.yaml"));
    }

    /// <param name="Item">The route's description, with all its methods.</param>
    /// <param name="Recording">The id of a recording that has beats.</param>
    private sealed record ApiCall(HttpMethod Method, string Route, JsonNode Item, string Recording)
    {
        public string Path =>
            Route.Replace("{id}", Recording).Replace("{topic}", "pacing").Replace("cmd/{name}", "cmd/pace");

        public JsonNode Operation => Item[Method.Method.ToLowerInvariant()]!;

        /// <summary>
        /// Sends the examples, and asserts that the answer is one that is described, or a call for the key.
        /// </summary>
        /// <param name="accept">The media type to ask for, if not the first that is described.</param>
        public async Task<HttpStatusCode> SendAsync(HttpClient http, string? accept = null)
        {
            using var request =
                new HttpRequestMessage(Method, $"{Path}?{BuildQuery()}") { Content = await CreateBody(http) };
            request.Headers.Accept.TryParseAdd(accept);
            using var response = await http.SendAsync(request);
            var text = await response.Content.ReadAsStringAsync();
            var described =
                Operation["responses"]![
                    response.StatusCode == HttpStatusCode.Unauthorized ? "default" : $"{(int)response.StatusCode}"];
            Assert.True(described is not null, $"{Method} {Path} gave {response.StatusCode}: {text}");

            var (type, content) = described["content"]?.AsObject().First(each => each.Key == (accept ?? each.Key))
                ?? default;
            Assert.Equal((Path, type), (Path, response.Content.Headers.ContentType?.MediaType));
            if (type == Lines)
            {
                var lines = text.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!.AsObject()).ToList();
                ApiDocument.AssertMatchesSchema(content!["schema"]!, $"{Method} {Path}", lines);
                Assert.Equal(
                    [.. Enumerable.Repeat("progress", lines.Count - 1), "result"],
                    lines.Select(line => line.First().Key));
                ApiDocument.AssertMatchesSchema(
                    described["content"]!["application/json"]!["schema"]!, $"{Method} {Path}", [lines[^1]["result"]]);
            }
            else if (content?["schema"] is { } schema)
            {
                ApiDocument.AssertMatchesSchema(schema, $"{Method} {Path}", [JsonNode.Parse(text)]);
            }

            return response.StatusCode;
        }

        /// <summary>The examples, and what no example can hold: a recording's id, or the uploads' numbers.</summary>
        private string BuildQuery() => string.Join(
            '&',
            from parameter in new[] { Item, Operation }.SelectMany(part => part["parameters"]?.AsArray() ?? [])
            let name = parameter.GetString("name")
            from value in name switch
            {
                "recording" => [Recording],
                "group" when Method == HttpMethod.Get => [$"a={Recording}", $"b={Recording}"],
                "group" => ["a=1", $"b={Recording}"],
                _ => parameter["example"] is { } example ? [$"{example}"] : Array.Empty<string>(),
            }
            select $"{name}={value}");

        /// <summary>A file to upload, the example, or else what the route gives out.</summary>
        private async Task<HttpContent?> CreateBody(HttpClient http) =>
            Operation["requestBody"]?["content"]!.AsObject().Single() switch
            {
                ("multipart/form-data", _) => new MultipartFormDataContent
                    { { new StringContent(CreateCsv()), "file", "run.csv" } },
                ("application/octet-stream", _) =>
                    new ByteArrayContent(File.ReadAllBytes(RecordingExtensions.Version1Path)),
                var (type, body) => new StringContent(
                    body!["example"]?.ToString() ?? await http.GetStringAsync(Path), Encoding.UTF8, type),
                null => null,
            };
    }
}
