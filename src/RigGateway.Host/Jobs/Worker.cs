using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using RigGateway.Host.CommandLine;

namespace RigGateway.Host.Jobs;

/// <summary>
/// A process that runs jobs sequentially, with a low priority and a heap limit, so that its load, garbage collections
/// and crashes do not affect the rig. The process runs <see cref="WorkerProgram"/>.
/// </summary>
internal sealed class Worker : IDisposable
{
    private static readonly TimeSpan JobTimeout = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan HeartbeatTimeout = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan CancelTimeout = TimeSpan.FromSeconds(1);

    private readonly TimeProvider _time;
    private readonly Process _process;
    private bool _isBusy;

    public Worker(long heapLimitBytes, TimeProvider time)
    {
        var start = CurrentExecutable.CreateStartInfo([WorkerProgram.Verb]);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        start.StandardInputEncoding = start.StandardOutputEncoding = WorkerProgram.Encoding;
        start.Environment["DOTNET_GCHeapHardLimit"] = $"0x{heapLimitBytes:X}";
        (_time, _process) = (time, Process.Start(start)!);
        try
        {
            _process.PriorityClass = ProcessPriorityClass.BelowNormal;
            if (OperatingSystem.IsLinux())
            {
                // If memory runs out, the kernel should kill the worker and not the gateway.
                File.WriteAllText($"/proc/{_process.Id}/oom_score_adj", "1000");
            }
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or IOException
            or UnauthorizedAccessException)
        {
            // The process has already exited.
        }
    }

    /// <summary>Whether it can take another job. After any failure it cannot.</summary>
    public bool IsReady => !_isBusy && !_process.HasExited;

    /// <summary>Runs a job, and passes its JSON to <paramref name="output"/> as it arrives.</summary>
    /// <exception cref="ValidationException">The request is invalid.</exception>
    /// <exception cref="IOException">The job failed, hung, or timed out.</exception>
    public async Task RunJobAsync(
        Job job, JobOutputWriter output, Action<double> progress, CancellationToken cancellation)
    {
        _isBusy = true;
        SendLine(JobJsonContext.Codec.Serialize(job));
        var completion = ReadOutputAsync(output, progress, cancellation);
        try
        {
            await completion.WaitAsync(JobTimeout, _time, cancellation);
        }
        catch (OperationCanceledException)
        {
            SendLine(WorkerProgram.Cancel);
            await completion.WaitAsync(CancelTimeout, _time, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
        catch (TimeoutException)
        {
            throw new LocalizedIOException(completion.IsCompleted
                ? JobMessages.Hung(HeartbeatTimeout.TotalSeconds)
                : JobMessages.TimedOut(JobTimeout.TotalMinutes, JobMessages.UseALaptop));
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }

    private async Task ReadOutputAsync(JobOutputWriter output, Action<double> progress, CancellationToken cancellation)
    {
        while (true)
        {
            // A cancelled job is still read to its end, so that the worker can be reused.
            var line = await _process.StandardOutput.ReadLineAsync(CancellationToken.None).AsTask()
                .WaitAsync(HeartbeatTimeout, _time, CancellationToken.None);
            switch (line?.Split(' ', 2))
            {
                case [WorkerProgram.Progress, var fraction]:
                    progress(double.Parse(fraction));
                    break;
                case [WorkerProgram.Printed, _] when cancellation.IsCancellationRequested:
                    break;
                case [WorkerProgram.Printed, var json]:
                    output(Encoding.UTF8.GetBytes(json));
                    break;
                case [WorkerProgram.Done]:
                    _isBusy = false;
                    return;
                case [WorkerProgram.Failed, var json]:
                    var exception = JobJsonContext.Codec.Deserialize<WorkerError>(json).ToException();
                    _isBusy = exception is not ValidationException;
                    throw exception;
                default:
                    throw new LocalizedIOException(JobMessages.Killed(JobMessages.UseALaptop));
            }
        }
    }

    private void SendLine(string line)
    {
        try
        {
            _process.StandardInput.WriteLine(line);
        }
        catch (IOException)
        {
            // The process has exited, which the next read detects.
        }
    }
}
