using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Practice;

public sealed class VerdictRouteTests
{
    private const string Exercise = ClassApi.Exam + """


        [capture normal]
        label: Normal
        seconds: 2

        [number top]
        ask: The systolic pressure?
        answer: normal.systolic_mmhg
        within: 3

        [number relative]
        ask: The systolic pressure again?
        answer: normal.systolic_mmhg
        within: 10 %

        [number output]
        ask: The output?
        answer: normal.flow_l_min
        within: 1

        [best-model best]
        ask: Which model?
        of: normal
        """;

    private const string Captures = """
        {"normal": {"label": "Normal", "rig": "rig1", "simulated": false, "steady": true,
          "taken_utc": "2026-03-02T10:00:00Z", "quantities": {"systolic_mmhg": 130, "flow_l_min": null},
          "pressure": {"t": [], "v": []}, "flow": {"t": [], "v": []}, "mean_beat": {"t": [], "v": []},
          "fits": [{"model": "wk2", "rms_mmhg": 1.5, "pressure_mmhg": []},
            {"model": "wk3", "rms_mmhg": 1.4, "pressure_mmhg": []},
            {"model": "wk4p", "rms_mmhg": 4, "pressure_mmhg": []}]}}
        """;

    private static readonly (string Question, string Value, string Verdict, int? RightRows)[] Cases =
    [
        ("top", "127", "right", null), ("top", "133", "right", null), ("top", "133.1", "wrong", null),
        ("top", "\"130\"", "open", null), ("relative", "117", "right", null), ("relative", "116", "wrong", null),
        ("output", "0", "unchecked", null),
        ("best", "\"wk2\"", "right", null), ("best", "\"wk3\"", "wrong", null), ("best", "\"wk4p\"", "wrong", null),
        ("parts", """{"Stores": "Chamber"}""", "open", null),
        ("parts", """{"Stores": "Tap", "Hinders": "Tap"}""", "wrong", 1),
        ("parts", """{"Stores": "Chamber", "Hinders": "Tap"}""", "right", null),
        ("phase", "\"In systole\"", "right", null), ("phase", "\"In diastole\"", "wrong", null),
        ("phase", "\"A removed option\"", "open", null), ("why", "\"Because.\"", "done", null),
    ];

    [Fact]
    public async Task Each_kind_of_answer_gets_its_verdict()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using HttpClient student = gateway.CreateHttpClient(), instructor = gateway.CreateHttpClient(TestGateway.Key);
        await instructor.UploadTextAsync(Exercise);

        foreach (var expected in Cases)
        {
            var actual = await GetVerdictAsync(student, expected.Question, expected.Value);
            Assert.Equal(expected, expected with { Verdict = actual.Verdict, RightRows = actual.RightRows });
        }

        Assert.Equal(("unchecked", null), await GetVerdictAsync(student, "top", "0", captures: "{}"));
    }

    [Fact]
    public async Task While_the_key_is_withheld_a_verdict_says_only_whether_there_is_an_answer()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using HttpClient student = gateway.CreateHttpClient(), instructor = gateway.CreateHttpClient(TestGateway.Key);
        await instructor.UploadTextAsync(Exercise);
        var id = (await instructor.PostApiAsync("classes", new { name = "Exam", marked = true })).GetString("id");
        var code = (await student.PostApiAsync("class/join", new { name = "Eva" })).GetString("code");

        foreach (var (question, value, verdict, _) in Cases)
        {
            var expected = (verdict == "open" ? "open" : "done", (int?)null);
            Assert.Equal(expected, await GetVerdictAsync(student, question, value));
            Assert.Equal(expected, await GetVerdictAsync(student, question, value, code));
        }

        await instructor.PatchApiAsync($"classes/{id}", new { state = "released" });
        Assert.Equal(("wrong", null), await GetVerdictAsync(student, "volume", "10", code));
    }

    private static async Task<(string Verdict, int? RightRows)> GetVerdictAsync(
        HttpClient http, string question, string value, string? code = null, string captures = Captures)
    {
        var work = JsonNode.Parse(
            $$"""{"answers": {"{{question}}": {"value": {{value}} } }, "captures": {{captures}} }""");
        var result = (await http.PostApiAsync("class/verdicts", new { code, work }))
            .AssertSchema("verdicts")["questions"]![question]!;
        return (result.GetString("verdict")!, (int?)result["right_rows"]);
    }
}
