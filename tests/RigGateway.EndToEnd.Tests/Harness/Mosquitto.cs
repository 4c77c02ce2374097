using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace RigGateway.EndToEnd.Tests.Harness;

/// <summary>Debian's Mosquitto on a loopback port, with the shipped configuration and access list.</summary>
internal sealed class Mosquitto(string program) : IDisposable
{
    public const string Password = "secret";

    private readonly TemporaryDirectory _directory = new();
    private Process? _process;

    public int Port { get; } = FindFreePort();

    public int ProcessId => _process!.Id;

    /// <summary>Further lines of configuration, which apply to its listener.</summary>
    public string Extra { get; init; } = "";

    /// <summary>Further lines of the access list.</summary>
    public string ExtraRules { get; init; } = "";

    /// <summary>Gives each user the same password. The instructor is always one.</summary>
    public async Task<Mosquitto> StartAsync(params IEnumerable<string> users)
    {
        if (_process is null)
        {
            var passwords = _directory.WriteFile(
                "rigs.passwords", string.Concat(users.Append("instructor").Select(user => $"{user}:{Password}\n")));
            await Shell.RunProgramAsync("mosquitto_passwd", "-U", passwords);
            _directory.WriteFile(
                "rigs.acl", $"{File.ReadAllText(Repository.GetPath("deploy/mosquitto/rigs.acl"))}\n{ExtraRules}\n");
            var shipped = File.ReadAllText(Repository.GetPath("deploy/mosquitto/rigs.conf"))
                .Replace("/etc/mosquitto", _directory.Root).Replace("\nlistener 1883", $"\nlistener {Port} 127.0.0.1");
            _directory.WriteFile("rigs.conf", $"user {Environment.UserName}\nlog_dest none\n{shipped}\n{Extra}\n");
        }

        _process?.Dispose();
        _process = Process.Start(Shell.CreateStartInfo(program, ["-c", _directory["rigs.conf"]]))!;
        while (!await IsListeningAsync())
        {
            await (_process.HasExited
                ? throw new InvalidOperationException($"Mosquitto did not start: {_process.StandardError.ReadToEnd()}")
                : Task.Delay(20));
        }

        return this;
    }

    public Task<Subscriber> ConnectInstructorAsync(string rig) => Subscriber.ConnectAsync(
        Port, $"rig/{rig}/", client => client.WithCredentials("instructor", Password));

    public void StopAsync()
    {
        _process?.Kill();
        _process?.WaitForExit();
    }

    public void Dispose()
    {
        StopAsync();
        _process?.Dispose();
        _directory.Dispose();
    }

    // Below the range that the system hands out, so that no other test is given it while the broker is stopped.
    public static int FindFreePort()
    {
        var used = System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Select(listener => listener.Port);
        return Enumerable.Range(20_000, 12_000).Except(used).Shuffle().First();
    }

    private async Task<bool> IsListeningAsync()
    {
        using var probe = new TcpClient();
        await probe.ConnectAsync(IPAddress.Loopback, Port).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return probe.Connected;
    }
}
