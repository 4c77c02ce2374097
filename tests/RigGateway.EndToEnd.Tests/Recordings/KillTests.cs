using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Recordings;

public sealed class KillTests(ITestOutputHelper output)
{
    [Fact]
    public async Task Twenty_kills_at_random_moments_each_lose_at_most_a_second()
    {
        var losses = (await Task.WhenAll(
            Enumerable.Range(1, 2).Select(seed => MeasureLossesAsync(new Random(seed), kills: 10))))
            .SelectMany(each => each).ToList();

        output.WriteLine($"Seconds lost: {string.Join(' ', losses.Order().Select(loss => $"{loss:0.00}"))}");
        Assert.Equal(20, losses.Count(loss => loss <= 1));
    }

    /// <summary>For each kill, the seconds of pressure that a subscriber was sent and the recording lacks.</summary>
    private static async Task<List<double>> MeasureLossesAsync(Random random, int kills)
    {
        await using var gateway = new TestGateway("--demo") { HasOwnProcess = true };
        await gateway.StartAsync();
        var losses = new List<double>();
        while (losses.Count < kills)
        {
            using var instructor = await gateway.ConnectInstructorAsync();
            var id = await instructor.StartRecordingAsync();
            var start = instructor.GetMessages("recording")[^1].Json.GetNumber("start_t");
            using (var before = gateway.CreateHttpClient())
            {
                await before.WaitUntilWrittenAsync(seconds: 1);
            }

            await Task.Delay(random.Next(1000));
            await gateway.KillAsync();
            await gateway.StartAsync();

            using var http = gateway.CreateHttpClient();
            var listed = await http.ListRecordingsAsync();
            var stored = RecordingExtensions.ParsePressures(await http.GetStringAsync($"api/recordings/{id}/csv"));
            var streamed = instructor.GetMessages("samples/pressure").Select(message => message.Json)
                .SelectMany(batch => batch.GetNumbers("t").Zip(
                    batch.GetNumbers("v"), (time, mmHg) => (Time: time - start, MmHg: mmHg)))
                .Where(sample => sample.Time >= 0).ToList();
            Assert.Equal(
                Enumerable.Repeat("interrupted", losses.Count + 1), listed.Select(each => each.GetString("state")));
            Assert.All(stored.Zip(streamed), pair => Assert.Equal(pair.Second.MmHg, pair.First.MmHg));
            losses.Add(streamed[^1].Time - stored.LastOrDefault().Time);
        }

        // Each has become one file again, which can be copied alone.
        Assert.Equal(kills, Directory.GetFiles(Path.Combine(gateway.DataDirectory, "recordings")).Length);
        return losses;
    }
}
