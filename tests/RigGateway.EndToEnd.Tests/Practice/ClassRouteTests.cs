using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Dashboards;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Practice;

public class ClassRouteTests
{
    [Fact]
    public async Task In_a_marked_class_no_keyless_request_yields_the_key_or_the_work_of_another()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using HttpClient anyone = gateway.CreateHttpClient(), instructor = gateway.CreateHttpClient(TestGateway.Key);
        var id = (await instructor.PostApiAsync("classes", new { name = "Exam", marked = true })).GetString("id")!;
        await instructor.UploadTextAsync(ClassApi.Exam);
        var other = (await anyone.PostApiAsync("class/join", new { name = "SECRET name" })).GetString("code")!;
        await anyone.SubmitAnswerAsync(other, "why", "SECRET work");
        var student = (await instructor.GetApiAsync($"classes/{id}"))
            .AssertSchema("classOverview")["students"]![0]!.GetString("id")!;
        var code =
            (await anyone.PostApiAsync("class/join", new { name = "Eva" })).AssertSchema("seat").GetString("code")!;

        // A right answer is received just as a wrong one is.
        var (wrong, right) =
            (await anyone.SubmitAnswerAsync(code, "volume", 10), await anyone.SubmitAnswerAsync(code, "volume", 73));
        Assert.Equal(
            ["revision", "work"],
            wrong.AsObject().Where(it => !JsonNode.DeepEquals(it.Value, right[it.Key])).Select(it => it.Key));

        foreach (var state in new[] { "open", "closed" })
        {
            await instructor.PatchApiAsync($"classes/{id}", new { state });
            var routes = from path in ApiDocument.ReadDocument("openapi.yaml")["paths"]!.AsObject()
                         where path.Key.Contains("/practice") || path.Key.Contains("/class")
                         from method in path.Value!.AsObject()
                         where method.Key != "parameters"
                         select (method.Key, path.Key.Replace("{id}", id).Replace("{student}", student));
            foreach (var (method, path) in routes)
            {
                using var request = new HttpRequestMessage(HttpMethod.Parse(method), path)
                { Content = new StringContent($$"""{"code":"{{code}}"}""", Encoding.UTF8, "application/json") };
                using var answer = await anyone.SendAsync(request);

                // A capture's samples may hold the answer's digits by chance, so the pattern names its field.
                Assert.DoesNotMatch(
                    $@"SECRET|(value""|answer): ?73\.25|{other}", await answer.Content.ReadAsStringAsync());
                Assert.Equal(
                    (path, path.Contains("/classes") || path.EndsWith("/text", StringComparison.Ordinal)),
                    (path, answer.StatusCode == HttpStatusCode.Unauthorized));
            }

            foreach (var exercise in await Task.WhenAll(
                anyone.GetApiAsync("practice"), anyone.PostApiAsync("class/practice", new { code })))
            {
                var steps = exercise.AssertSchema("exercise")["parts"]![0]!["steps"]!;
                var match = steps[1]!["blocks"]![0]!;
                Assert.Empty(steps[0]!["blocks"]![1]!["right"]!.AsArray());
                Assert.All(match["rows"]!.AsArray(), row => Assert.Equal("", row!.GetString("right")));
                Assert.DoesNotContain("/3", match["option_ids"]!.ToJsonString());
            }
        }

        Assert.DoesNotContain("SECRET", gateway.Output);
        await instructor.PatchApiAsync($"classes/{id}", new { state = "released" });
        Assert.Contains("73.25", await anyone.GetStringAsync("api/practice/text"));
        var late = await anyone.SubmitAnswerAsync(code, "phase", "In systole");
        Assert.Equal((false, 2), ((bool)late["saved"]!, late["score"]!.GetNumber("points")));
        var report = (await instructor.GetApiAsync($"classes/{id}/students/{student}")).AssertSchema("studentReport");
        Assert.Equal(other, report.GetString("code"));
    }

    [Fact]
    public async Task The_shipped_models_keep_their_figures_to_themselves_in_a_marked_class()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = gateway.CreateHttpClient(TestGateway.Key);
        await instructor.PostApiAsync("classes", new { name = "Exam", marked = true });

        var models = (await instructor.GetApiAsync("practice"))["models"]!.AsObject();

        Assert.Equal(["two", "three", "four"], models.Select(model => model.Key));
        Assert.All(models, model => Assert.Empty(model.Value!["quantities"]!.AsObject()));
    }

    [Fact]
    public async Task Bad_input_is_rejected_by_its_code_and_a_deleted_class_leaves_nothing_on_the_disk()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using HttpClient anyone = gateway.CreateHttpClient(), instructor = gateway.CreateHttpClient(TestGateway.Key);
        static async Task AssertRejectedAsync(string code, Task<JsonNode> answer) =>
            Assert.Equal(code, (await answer).GetString("code"));
        async Task<string> ReadDataFiles() =>
            (await Shell.RunProgramAsync("grep", "-rl", "Zoraida", gateway.DataDirectory)).Output;

        await AssertRejectedAsync("no-open-class", anyone.PostApiAsync("class/join", new { name = "Zoraida" }));
        var id = (await instructor.PostApiAsync("classes", new { name = "Monday" })).GetString("id");
        var code = (await anyone.PostApiAsync("class/join", new { name = "Zoraida" })).GetString("code")!;
        await AssertRejectedAsync("class-is-open", instructor.PostApiAsync("classes", new { name = "Tuesday" }));
        await AssertRejectedAsync("student-exists", anyone.PostApiAsync("class/join", new { name = " zoraida " }));
        await AssertRejectedAsync("bad-name", anyone.PostApiAsync("class/join", new { name = new string('x', 121) }));
        await AssertRejectedAsync("bad-body", anyone.PostApiAsync("class/join", new { }));
        await AssertRejectedAsync("unknown-code", anyone.SubmitAnswerAsync("aaaa-aaaa", "loops", "x"));
        await AssertRejectedAsync("bad-work", anyone.SubmitAnswerAsync(code, "loops", new string('x', 4001)));
        await AssertRejectedAsync("bad-work", anyone.SubmitAnswerAsync(code, "Not a name", 1));
        var large = new { row = new string('x', 900_000) };
        await AssertRejectedAsync("unknown-question", anyone.SubmitAnswerAsync(code, "no-question", large));
        var names = (await anyone.PostApiAsync("class/practice", new { code }))["parts"]![0]!["steps"]!.AsArray()
            .SelectMany(step => step!["blocks"]!.AsArray()).Where(block => block!["ask"] is not null)
            .Select(block => block!.GetString("id")!).ToList();
        await anyone.SubmitAnswerAsync(code, names[0], large);
        await anyone.SubmitAnswerAsync(code, names[1], large);
        await AssertRejectedAsync("work-too-large", anyone.SubmitAnswerAsync(code, names[2], large));
        object[] minimalChanges =
        [
            new { }, new { answers = new { loops = new { value = "x" } } }, new { opinion = new { clear = 3 } },
        ];
        foreach (var changes in minimalChanges)
        {
            (await anyone.PostApiAsync("class/work", new { code, changes })).AssertSchema("seat");
        }

        Assert.True(
            (bool)(await anyone.SubmitAnswerAsync(code.ToUpperInvariant(), "loops", "Zoraida wrote this"))["saved"]!);

        Assert.NotEmpty(await ReadDataFiles());
        (await instructor.DeleteAsync($"api/classes/{id}")).EnsureSuccessStatusCode();
        Assert.Empty(await ReadDataFiles());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_class_of_each_version_opens_with_its_own_text_and_its_marks(int version)
    {
        await using var gateway = new TestGateway("--demo");
        Directory.CreateDirectory(gateway.DataDirectory);
        File.Copy(
            Repository.GetPath($"tests/Samples/classes-{version}/classes.sqlite"),
            Path.Combine(gateway.DataDirectory, "classes.sqlite"));
        using var instructor = (await gateway.StartAsync()).CreateHttpClient(TestGateway.Key);

        var id = (await instructor.GetApiAsync("classes"))[0]!.GetString("id");

        Assert.Equal(
            "Student,Points,Out of,Percent,To mark,media,fase,partes,mejor,notas\nGrupo 3,3.5,5,70,0,1,0,1,1,0.5\n",
            await instructor.GetStringAsync($"api/classes/{id}/marks.csv"));
        Assert.Equal("Más tiempo.", $"{(await instructor.GetApiAsync($"classes/{id}"))["comments"]![0]}");
    }
}
