using System.Text;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Jobs;

/// <summary>
/// The worker process. Each input line is a <see cref="Job"/> as JSON, or <see cref="Cancel"/>. Each output line starts
/// with one of the keywords below. It exits when its input ends, and therefore with the gateway.
/// </summary>
internal static class WorkerProgram
{
    public const string Verb = "worker", Cancel = "cancel";

    /// <summary>Sent during a job. Progress is also the heartbeat. The printed chunks form the result.</summary>
    public const string Progress = "progress", Printed = "printed";

    /// <summary>Sent at the end of a job. A cancelled job is done. A failure has a <see cref="WorkerError"/>.</summary>
    public const string Done = "done", Failed = "failed";

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.2);

    public static Encoding Encoding { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public static int ServeJobs()
    {
        using var input = new StreamReader(Console.OpenStandardInput(), Encoding);
        using var output = new StreamWriter(Console.OpenStandardOutput(), Encoding, 1 << 16) { AutoFlush = true };
        Console.SetOut(TextWriter.Null);
        Console.SetError(TextWriter.Null);
        var gateway = TextWriter.Synchronized(output);
        CancellationTokenSource? current = null;
        while (input.ReadLine() is { } line)
        {
            if (line == Cancel)
            {
                current?.Cancel();
                continue;
            }

            var cancellation = (current = new CancellationTokenSource()).Token;
            _ = Task.Run(() => ServeJobAsync(line, gateway, cancellation), CancellationToken.None);
        }

        return 0;
    }

    private static async Task ServeJobAsync(string json, TextWriter gateway, CancellationToken cancellation)
    {
        var (fraction, status, formatter) = (0.0, Done, MessageFormatter.Default);
        var heartbeat = new Timer(
            _ => gateway.WriteLine($"{Progress} {fraction:0.000}"), null, ProgressInterval, ProgressInterval);
        try
        {
            var job = JobJsonContext.Codec.Deserialize<Job>(json);
            formatter = job.Formatter;
            WriteResult(job, job.Request.ComputeResult(latest => fraction = latest, cancellation), gateway);
        }
        catch (Exception error)
        {
            status = error.GetBaseException() is OperationCanceledException
                ? Done
                : $"{Failed} {JobJsonContext.Codec.Serialize(WorkerError.FromException(error), formatter)}";
        }

        await heartbeat.DisposeAsync();
        await gateway.WriteLineAsync(status);
    }

    private static void WriteResult(Job job, ReportResult result, TextWriter gateway)
    {
        if (job.PlotPath is { } path)
        {
            result.CreateReport().TrySavePlot(path, job.Formatter);
            return;
        }

        ReportsJsonContext.Codec.SerializeInChunks(
            job.View is { } view ? result.CreateView(view, job.Formatter, job.CsvDialect) : result.Document,
            chunk => gateway.WriteLine($"{Printed} {Encoding.GetString(chunk)}"), job.Formatter);
    }
}
