using System.Net;
using System.Net.Http.Json;
using System.Text;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>Thirty browsers behind one address, which ask what the page would.</summary>
internal sealed class StudentClients(TestGateway gateway) : IDisposable
{
    public const int Count = 30;

    // The page asks again this soon after its last request, while a slider moves.
    private const double DragGap = 0.05;

    private readonly HttpClient[] _browsers = [.. Enumerable.Range(0, Count).Select(number => new HttpClient
    {
        BaseAddress = gateway.Url,
        Timeout = TimeSpan.FromMinutes(10),
        DefaultRequestHeaders = { { "Rig-Client", $"student-{number}" } },
    })];

    /// <returns>How long the last of them waits, in seconds. So do the next four.</returns>
    public Task<double> RunPatientsAsync(int round) => TimeAllAsync((http, number) =>
        http.PostAsJsonAsync("api/patient", new { bleed = 100 + 20 * number + round }));

    public Task<double> AnalyzeRecordingAsync(string recording) => TimeAllAsync((http, number) =>
        http.GetAsync($"api/analysis?recording={recording}&from={number}&to={number + 30}&view=sections"));

    public Task<double> AnalyzeUploadsAsync() => TimeAllAsync((http, number) => http.PostAsync(
        "api/analysis?view=sections",
        new MultipartFormDataContent
        { { new ByteArrayContent(CreateInflowCsv(1 + number / 50.0)), "file", "run.csv" } }));

    public Task<double> ListRecordingsAsync() => TimeAllAsync((http, _) => http.GetAsync("api/recordings"));

    /// <param name="until">Where the rig's beats end.</param>
    public Task<double> TakeCuffReadingsAsync(double until) =>
        TimeAllAsync((http, number) => http.GetAsync($"api/cuff?until={until - number / 10.0:0.00}"));

    /// <summary>The delay of each answer, and how many requests were rejected.</summary>
    public async Task<(List<double> Delays, int Refused)> DragSlidersAsync(int students, Task until)
    {
        var responses = await Task.WhenAll(_browsers.Take(students).Select(async (http, number) =>
        {
            List<(double Delay, bool Refused)> own = [];
            await Task.Delay(number * 50 / Count);
            do
            {
                var requests = Posix.Now;
                using var response = await http.GetAsync($"api/lab?model=wk3&curves=beat&c={1 + own.Count / 1000.0}");
                var rejectedCount = response.StatusCode == HttpStatusCode.TooManyRequests;
                own.Add((Posix.Now - requests, rejectedCount));
                _ = rejectedCount ? response : response.EnsureSuccessStatusCode();
                await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, requests + DragGap - Posix.Now)));
            }
            while (!until.IsCompleted);

            return own;
        }));
        var all = responses.SelectMany(own => own).ToList();
        return ([.. all.Select(response => response.Delay)], all.Count(response => response.Refused));
    }

    public void Dispose() => Array.ForEach(_browsers, http => http.Dispose());

    /// <summary>30 s of a three-element Windkessel at 100 Hz, with its inflow, so that every method runs.</summary>
    private static byte[] CreateInflowCsv(double compliance)
    {
        var (csv, noise, stored) = (new StringBuilder("time_s,pressure_mmHg,flow_mL_s\n"), new Random(1), 85.0);
        for (var step = 0; step < 30_000; step++)
        {
            var flow = step % 800 < 300 ? 400 * Math.Sin(Math.PI * (step % 800) / 300) : 0;
            stored += (flow - stored) / compliance / 1000;
            if (step % 10 == 0)
            {
                csv.Append(
                    null, $"{step / 1000.0},{stored + 0.05 * flow + noise.NextBetween(-0.5, 0.5):0.0},{flow:0.0}\n");
            }
        }

        return Encoding.ASCII.GetBytes(csv.ToString());
    }

    private async Task<double> TimeAllAsync(Func<HttpClient, int, Task<HttpResponseMessage>> ask)
    {
        var began = Posix.Now;
        foreach (var response in await Task.WhenAll(_browsers.Select(ask)))
        {
            using (response)
            {
                if (!response.IsSuccessStatusCode)
                {
                    throw new IOException(await response.Content.ReadAsStringAsync());
                }
            }
        }

        return Posix.Now - began;
    }
}
