using System.Diagnostics;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>The programs that are compared, which <c>run.sh</c> builds, and their use of the processor.</summary>
internal static class Programs
{
    /// <summary>Debian's, which has the peers' packages.</summary>
    public const string Python = "/usr/bin/python3";

    public static string Current => Shell.RigGatewayPath;

    public static string Release => Environment.GetEnvironmentVariable("RIG_RELEASE_PROGRAM")!;

    /// <summary>The load of these processes until the task ends, in per cent of one core.</summary>
    public static async Task<double> MeasureLoadAsync(Task until, params int[] processIds)
    {
        var (start, before) = (Posix.Now, GetCpuSeconds());
        await until;
        return 100 * (GetCpuSeconds() - before) / (Posix.Now - start);

        double GetCpuSeconds() => processIds.Sum(id => Process.GetProcessById(id).TotalProcessorTime.TotalSeconds);
    }
}
