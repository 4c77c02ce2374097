using System.Diagnostics;

namespace RigGateway.Host.CommandLine;

internal static class CurrentExecutable
{
    /// <summary>The launcher beside the program's files, also when <c>dotnet</c> or a test host loaded them.</summary>
    private static readonly string FilePath =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "rig-gateway.exe" : "rig-gateway");

    /// <summary>
    /// Starts this program again. The <c>dotnet</c> tool package has no launcher, so it uses its host.
    /// </summary>
    public static ProcessStartInfo CreateStartInfo(IEnumerable<string> arguments) =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? new(
                Environment.ProcessPath!, arguments.Prepend(Path.Combine(AppContext.BaseDirectory, "rig-gateway.dll")))
            : new(File.Exists(FilePath) ? FilePath : Environment.ProcessPath!, arguments);
}
