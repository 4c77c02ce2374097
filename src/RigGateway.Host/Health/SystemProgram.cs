using System.ComponentModel;
using System.Diagnostics;

namespace RigGateway.Host.Health;

internal static class SystemProgram
{
    private static readonly TimeSpan ExitTimeout = TimeSpan.FromMinutes(1);

    /// <returns>Its standard output.</returns>
    /// <exception cref="IOException">It is missing, has failed, or has not ended.</exception>
    public static async Task<string> RunProgramAsync(string path, params string[] arguments)
    {
        try
        {
            var startInfo = new ProcessStartInfo(path, arguments);
            startInfo.RedirectStandardOutput = startInfo.RedirectStandardError = true;

            // systemd's programs would report to it in the gateway's name.
            startInfo.Environment.Remove("NOTIFY_SOCKET");
            using var process = Process.Start(startInfo)!;
            using var timeout = new CancellationTokenSource(ExitTimeout);
            await using var killRegistration = timeout.Token.Register(process.Kill);
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync(CancellationToken.None);
            return process.ExitCode == 0
                ? await output
                : throw new IOException($"{Path.GetFileName(path)} failed: {(await error).Trim()}");
        }
        catch (Win32Exception error)
        {
            throw new IOException(error.Message, error);
        }
    }
}
