using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Dashboards;

namespace RigGateway.EndToEnd.Tests.Practice;

/// <summary>A short exam, worth 10 points, and the requests of a class.</summary>
internal static class ClassApi
{
    public const string Exam = """
        [practice]
        version: 1
        title: A short exam
        # One
        ## First
        [number volume]
        ask: How much?
        answer: 73.25
        within: 1
        points: 2
        hint: SECRET hint
        why: SECRET reason

        [choose phase]
        ask: When does it eject?
        - In diastole
        + In systole

        ## Second
        [match parts]
        ask: Match them.
        - Stores | Chamber
        - Hinders | Tap
        others: Pump
        points: 3

        [write why]
        ask: Say why.
        points: 4
        """;

    /// <summary>The same exam, whose match sorts its options in another order.</summary>
    public static readonly string Translated = Exam.Replace("In ", "En ").Replace("Stores", "Almacena")
        .Replace("Hinders", "Frena").Replace("Chamber", "Pulmón").Replace("Tap", "Llave").Replace("Pump", "Bomba");

    public static async Task UploadTextAsync(this HttpClient instructor, string text) =>
        (await instructor.PutAsync("api/practice/text", new StringContent(text, Encoding.UTF8, "text/markdown")))
            .EnsureSuccessStatusCode();

    /// <summary>The answer, or the problem.</summary>
    public static async Task<JsonNode> PostApiAsync(this HttpClient http, string path, object body) =>
        (await (await http.PostAsJsonAsync($"api/{path}", body)).Content.ReadFromJsonAsync<JsonNode>())!;

    public static async Task<JsonNode> GetApiAsync(this HttpClient http, string path) =>
        (await http.GetFromJsonAsync<JsonNode>($"api/{path}"))!;

    public static async Task PatchApiAsync(this HttpClient http, string path, object body) =>
        (await http.PatchAsJsonAsync($"api/{path}", body)).EnsureSuccessStatusCode();

    public static Task<JsonNode> SubmitAnswerAsync(
        this HttpClient http, string code, string question, object value) => http.PostApiAsync(
        "class/work", new
        {
            code,
            changes = new
            {
                answers = new Dictionary<string, object>
                { [question] = new { value, rows = new { }, options = new { } } },
                captures = new { },
            },
        });

    /// <summary>Asserts that it is what openapi.yaml describes under that name.</summary>
    public static JsonNode AssertSchema(this JsonNode answer, string schema)
    {
        ApiDocument.AssertMatchesSchema(
            ApiDocument.ReadDocument("openapi.yaml")["components"]!["schemas"]![schema]!, schema, [answer]);
        return answer;
    }
}
