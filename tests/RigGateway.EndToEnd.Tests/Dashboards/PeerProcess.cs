using System.Collections.Concurrent;
using System.Diagnostics;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Dashboards;

/// <summary>Someone else's program, running until it ends or is disposed.</summary>
internal sealed class PeerProcess : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _lines = [];
    private readonly Process _process;

    public PeerProcess(string program, params string[] arguments)
    {
        _process = Process.Start(Shell.CreateStartInfo(program, arguments))!;
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int ProcessId => _process.Id;

    /// <summary>Node-RED on a free loopback port, with its flows, settings and files in a directory.</summary>
    public static PeerProcess StartNodeRed(TemporaryDirectory home)
    {
        var (node, program) =
            (Prerequisites.FindProgram("node"), Path.Combine(PeerPrograms.FindNodePackage("node-red"), "red.js"));
        var settings = home.WriteFile(
            "settings.js", """
            module.exports = {
              uiHost: "127.0.0.1", uiPort: 0, flowFile: "flows.json", credentialSecret: false, disableEditor: true,
              fileWorkingDirectory: __dirname,
              telemetry: { enabled: false }, externalModules: { palette: { allowInstall: false } },
            };
            """);
        return new PeerProcess(node, program, "--userDir", home.Root, "--settings", settings);
    }

    /// <summary>Waits for a line with these words, and gives the rest of it.</summary>
    public async Task<string> WaitForOutputAsync(string words)
    {
        for (var deadline = Posix.Now + 4 * Subscriber.DefaultTimeout.TotalSeconds; ; await Task.Delay(20))
        {
            var over = Posix.Now > deadline;
            if (_process.HasExited)
            {
                await _process.WaitForExitAsync();
                over = true;
            }

            if (_lines.FirstOrDefault(line => line.Contains(words, StringComparison.Ordinal)) is { } found)
            {
                return found.Split(words, 2)[1];
            }

            Assert.False(over, $"'{words}' was not printed: {string.Join('\n', _lines)}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        using (_process)
        {
            _process.Kill(entireProcessTree: true);
            await _process.WaitForExitAsync();
        }
    }
}
