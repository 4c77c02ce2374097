using System.Diagnostics;

namespace RigGateway.Benchmarks;

/// <summary>A busy loop on every core, until it is disposed.</summary>
internal sealed class CpuLoad : IDisposable
{
    private readonly Process[] _loops =
    [
        .. Enumerable.Range(0, Environment.ProcessorCount)
            .Select(_ => Process.Start("sh", ["-c", "while :; do :; done"])),
    ];

    public void Dispose()
    {
        foreach (var loop in _loops)
        {
            loop.Kill();
            loop.Dispose();
        }
    }
}
