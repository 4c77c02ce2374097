using System.Text;
using System.Text.Json;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>The most that the settings allow: eight channels at 1 kHz, with a recording and five viewers.</summary>
internal sealed class ChannelsBenchmark : IBenchmark
{
    private const int Seconds = 120, ViewerCount = 5;

    public string Name => "channels";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        // The last field counts the lines, so a viewer can tell a lost one.
        using var rig = new BenchRig(pressureHz: 1000)
        {
            OwnBoard = (t, p, q) => Encoding.ASCII.GetBytes(
                $"{1e6 * t:0},{p:0.00},{q:0.00},{0.9 * p:0.00},{0.8 * p:0.00},{0.7 * p:0.00},{q:0.0},37,{1e3 * t:0}\n"),
        };
        string[] units = ["mmHg", "mmHg", "mmHg", "mL/s", "°C\nquantity = other", "lines\nquantity = other"];
        using var directory = new TemporaryDirectory();
        var settings = $"[board b]\nkind = lines\nport = {rig.Pressure.Path}\ntime_field = 1\ntime_unit = us\n"
            + "[channel pressure]\nboard = b\nfield = 2\n[channel flow]\nboard = b\nfield = 3\n"
            + string.Concat(units.Select((unit, i) => $"[channel c{i}]\nboard = b\nfield = {i + 4}\nunit = {unit}\n"));
        await using var gateway =
            await new TestGateway("--config", directory.WriteFile("rig.conf", settings), "--valve", rig.Valve.Address)
                .StartAsync();
        using (var instructor = await gateway.ConnectInstructorAsync())
        {
            await instructor.WaitForStateAsync("sensors/pressure", "ok");
            await instructor.ExecuteCommandAsync("pace", new { bpm = 120 });
            await instructor.ExecuteCommandAsync("record");
        }

        var viewers = await Task.WhenAll(Enumerable.Range(0, ViewerCount).Select(_ => Viewer.ConnectAsync(gateway)));
        var percent = await Programs.MeasureLoadAsync(
            Task.Delay(TimeSpan.FromSeconds(Seconds)), gateway.ProcessId, gateway.PacerId);
        var residentMb = gateway.GetResidentMb();
        Array.ForEach(viewers, viewer => viewer.Dispose());

        var (received, lost) = (viewers.Min(viewer => viewer.Lines), viewers.Sum(viewer => viewer.Lost));
        yield return new BenchmarkResult(
            $"Eight channels at 1 kHz for {Seconds / 60} minutes, recorded, with {ViewerCount} viewers",
            $"{lost} of {received} samples lost; {percent:0.0} % of a core, {residentMb:0} MB resident", "",
            "none lost; under 25 % and 200 MB",
            received > 990 * Seconds && lost == 0 && percent < 25 && residentMb < 200);
    }

    private sealed class Viewer(MinimalMqttClient client) : IDisposable
    {
        private double? _last;

        public long Lines { get; private set; }

        public long Lost { get; private set; }

        public static async Task<Viewer> ConnectAsync(TestGateway gateway)
        {
            var client = await MinimalMqttClient.ConnectAsync(gateway.Url.Port, webSocket: true);
            var viewer = new Viewer(client);
            await client.SubscribeAsync("#", (topic, payload, _) => viewer.RecordMessage(topic, payload));
            return viewer;
        }

        public void Dispose() => client.Dispose();

        private void RecordMessage(ReadOnlySpan<byte> topic, ReadOnlySpan<byte> payload)
        {
            if (topic.EndsWith("/samples/c5"u8))
            {
                foreach (var line in JsonElement.Parse(payload).GetProperty("v").EnumerateArray())
                {
                    Lost += (long)(line.GetDouble() - _last - 1 ?? 0);
                    (_last, Lines) = (line.GetDouble(), Lines + 1);
                }
            }
        }
    }
}
