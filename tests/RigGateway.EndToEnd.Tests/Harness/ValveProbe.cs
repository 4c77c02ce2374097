using System.Collections.Concurrent;
using System.Diagnostics;

namespace RigGateway.EndToEnd.Tests.Harness;

/// <param name="Seconds">On <see cref="Posix.Now"/>.</param>
internal readonly record struct Edge(double Seconds, bool High);

/// <summary>
/// Watches the valve's line from outside, as a logic analyser on a FIFO would. A real-time shell stamps each byte,
/// since a garbage collection here would delay the stamp.
/// </summary>
internal sealed class ValveProbe : IDisposable
{
    private const string Script =
        """exec <>"$0"; echo ready; while read -r -n 1 level; do echo "${EPOCHREALTIME/[.,]/} $level"; done""";

    private readonly TemporaryDirectory _directory = new();
    private readonly ConcurrentQueue<Edge> _edges = [];
    private readonly double _wallAheadBy = (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds - Posix.Now;
    private readonly Process _shell;
    private bool _disposed;

    public ValveProbe()
    {
        Posix.MakeFifo(_directory["valve"]);
        _shell = Process.Start(Shell.CreateStartInfo("bash", ["-c", Script, _directory["valve"]]))!;
        Posix.TrySetRealTimePriority(70, _shell.Id);
        _shell.StandardOutput.ReadLine();
        new Thread(ReadEdges) { IsBackground = true }.Start(_shell.StandardOutput);
    }

    /// <summary>The value for <c>--valve</c>.</summary>
    public string Address => $"file:{_directory["valve"]}";

    /// <summary>Null until the line has been written.</summary>
    public bool? High { get; private set; }

    /// <summary>Every change of level so far.</summary>
    public Edge[] Edges => [.. _edges];

    public double[] Rises => [.. _edges.Where(edge => edge.High).Select(edge => edge.Seconds)];

    /// <summary>Waits for the first change to this level after a time, or after now, and gives its time.</summary>
    public async Task<double> WaitForEdgeAsync(bool high, double? after = null)
    {
        for (var since =
            after ?? Posix.Now; Posix.Now < since + Subscriber.DefaultTimeout.TotalSeconds; await Task.Delay(5))
        {
            if (_edges.FirstOrDefault(edge => edge.High == high && edge.Seconds > since) is { Seconds: > 0 } found)
            {
                return found.Seconds;
            }
        }

        throw new TimeoutException($"The line did not go {(high ? "high" : "low")}.");
    }

    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            _shell.Kill();
            _shell.WaitForExit();
            _shell.Dispose();
            _directory.Dispose();
        }
    }

    private void ReadEdges(object? stamps)
    {
        while (((StreamReader)stamps!).ReadLine()?.Split(' ') is [var microseconds, var level])
        {
            if (level == "1" != (High ?? false))
            {
                _edges.Enqueue(new Edge(long.Parse(microseconds) / 1e6 - _wallAheadBy, level == "1"));
            }

            High = level == "1";
        }
    }
}
