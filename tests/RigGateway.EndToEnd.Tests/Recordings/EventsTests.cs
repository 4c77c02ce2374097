using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Recordings;

public sealed class EventsTests
{
    [Fact]
    public async Task A_late_mark_is_on_the_first_page_and_the_links_lead_to_every_other_event_once()
    {
        await using var gateway = new TestGateway("--demo");
        await using (var file =
            new SqliteConnection($"Data Source={gateway.CopySampleRecording("0001-long")};Pooling=False"))
        {
            file.Open();
            await using var fill = new SqliteCommand("""
                DELETE FROM events;
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 4500)
                INSERT INTO events SELECT i, 'reflex', i, NULL FROM n;
                INSERT INTO events VALUES (4501, 'mark', 'late', NULL), (4502, 'fault', 'later', NULL)
                """, file);
            fill.ExecuteNonQuery();
        }

        await gateway.StartAsync();
        using var http = gateway.CreateHttpClient();
        var pages = new List<double[]>();
        for (var next = "api/recordings/0001-long/events"; next is not null;)
        {
            using var answer = await http.GetAsync(next);
            Assert.Equal(["4502"], answer.Headers.GetValues("X-Total-Count"));
            var events = JsonNode.Parse(await answer.Content.ReadAsStringAsync())!.AsArray();
            pages.Add([.. events.Select(one => one!.GetNumber("t"))]);
            next = answer.Headers.TryGetValues("Link", out var links) ? links.Single().Split('<', '>')[1] : null;
        }

        Assert.Equal([2002, 2000, 500], pages.Select(page => page.Length));
        Assert.Equal([2000, 4501, 4502], pages[0][^3..]);
        Assert.Equal(Enumerable.Range(1, 4502), pages.SelectMany(page => page).Order().Select(time => (int)time));
    }
}
