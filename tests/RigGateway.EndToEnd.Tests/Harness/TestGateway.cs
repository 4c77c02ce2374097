using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Headers;

namespace RigGateway.EndToEnd.Tests.Harness;

/// <summary>
/// Runs <c>rig-gateway run</c> on free loopback ports and a temporary data directory, until it is disposed. The pacer
/// and the workers are always real processes.
/// </summary>
internal sealed class TestGateway(params string[] arguments) : IAsyncDisposable
{
    public const string Key = "test-key";

    private readonly ConcurrentQueue<string> _output = [];
    private Process? _process;
    private CancellationTokenSource? _stopping;
    private Task<int> _exit = Task.FromResult(0);

    /// <summary>Whether the gateway is a process too. Set it where that process is the subject of the test.</summary>
    public bool HasOwnProcess
    {
        get => field || !InProcessProgram.IsEnabled || Launcher is not [] || Program != Shell.RigGatewayPath
            || Environment.Count != 1 || Environment.GetValueOrDefault("RIG_GATEWAY_KEY") != Key;
        init;
    }

    public TemporaryDirectory Scratch { get; } = new();

    public Dictionary<string, string?> Environment { get; } = new() { ["RIG_GATEWAY_KEY"] = Key };

    /// <summary>A command that prepares the environment, and then runs the gateway with <c>exec</c>.</summary>
    public string[] Launcher { get; set; } = [];

    public string Program { get; init; } = Shell.RigGatewayPath;

    public string DataDirectory { get => field ?? Scratch["data"]; set; }

    public Uri Url { get; private set; } = new("http://127.0.0.1:0/");

    public int MqttPort { get; private set; }

    public int HttpsPort { get; private set; }

    public int MqttsPort { get; private set; }

    /// <summary>What every topic starts with.</summary>
    public string Prefix { get; private set; } = "";

    public int ProcessId => _process?.Id ?? throw new InvalidOperationException("Set HasOwnProcess.");

    /// <summary>Its child process that is the pacer.</summary>
    public int PacerId => Posix.GetChildren(ProcessId).Single(child => Posix.ReadCommandLine(child).Contains("pacer"));

    /// <summary>Its child processes that run jobs.</summary>
    public int[] WorkerIds =>
        [.. Posix.GetChildren(ProcessId).Where(child => Posix.ReadCommandLine(child).Contains("worker"))];

    /// <summary>Standard output and error so far.</summary>
    public string Output => string.Join('\n', _output);

    /// <summary>The demo rig, with any further flags.</summary>
    public static Task<TestGateway> StartDemoAsync(params string[] arguments) =>
        new TestGateway(["--demo", .. arguments]).StartAsync();

    /// <summary>The demo rig as a process of its own.</summary>
    public static Task<TestGateway> StartDemoProcessAsync(params string[] arguments) =>
        new TestGateway(["--demo", .. arguments]) { HasOwnProcess = true }.StartAsync();

    /// <summary>The demo rig with its own certificate. <see cref="Url"/> is still on loopback.</summary>
    public static Task<TestGateway> StartDemoOnAllInterfacesAsync() =>
        StartDemoAsync("--listen", "0.0.0.0", "--https-port", "0", "--mqtts-port", "0");

    /// <summary>
    /// Starts it and waits until it serves. After an end, it starts again on the same ports and data.
    /// </summary>
    public async Task<TestGateway> StartAsync()
    {
        string[] runArguments =
            ["run", "--data", DataDirectory, "--http-port", $"{Url.Port}", "--mqtt-port", $"{MqttPort}", .. arguments];
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _exit = HasOwnProcess
            ? RunProcessAsync([.. Launcher, Program, .. runArguments], ready)
            : RunInProcessAsync(runArguments, ready);
        if (await Task.WhenAny(ready.Task, _exit, Task.Delay(Subscriber.DefaultTimeout * 2)) != ready.Task)
        {
            _process?.Kill(entireProcessTree: true);
            throw new InvalidOperationException($"The gateway did not start: {Output}");
        }

        return this;
    }

    /// <summary>The resident memory of the gateway, the pacer and the workers together.</summary>
    public double GetResidentMb() => Posix.GetChildren(ProcessId).Append(ProcessId)
        .Sum(process => Posix.ReadStatus(process) is { Length: > 21 } status ? long.Parse(status[21]) : 0)
        * System.Environment.SystemPageSize / 1e6;

    public Task<Subscriber> ConnectViewerAsync() => Subscriber.ConnectAsync(MqttPort, Prefix);

    /// <summary>On the demo, it also waits for the first pressure, without which the pump takes no command.</summary>
    public async Task<Subscriber> ConnectInstructorAsync()
    {
        var instructor =
            await Subscriber.ConnectAsync(MqttPort, Prefix, client => client.WithCredentials("instructor", Key));
        await Polling.WaitUntilAsync(() => Task.FromResult(
            !arguments.Contains("--demo") || instructor.GetMessages("samples/pressure") is not []));
        return instructor;
    }

    public HttpClient CreateHttpClient(string? bearer = null) => new()
    {
        BaseAddress = Url,
        DefaultRequestHeaders =
            { Authorization = bearer is null ? null : new AuthenticationHeaderValue("Bearer", bearer) },
    };

    /// <summary>Returns the exit status.</summary>
    public Task<int> WaitForExitAsync() => _exit.WaitAsync(Subscriber.DefaultTimeout);

    /// <summary>Sends SIGKILL.</summary>
    public Task KillAsync()
    {
        Process.GetProcessById(ProcessId).Kill();
        return WaitForExitAsync();
    }

    /// <summary>Stops it as systemd does.</summary>
    public Task<int> StopAsync()
    {
        if (HasOwnProcess)
        {
            Posix.SendSignal(Signal.Term, ProcessId);
        }

        _stopping?.Cancel();
        return WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        using (Scratch)
        using (_process)
        using (_stopping)
        {
            _process?.Kill(entireProcessTree: true);
            _stopping?.Cancel();
            await _exit;
        }
    }

    private async Task<int> RunProcessAsync(string[] commandLine, TaskCompletionSource ready)
    {
        var start = Shell.CreateStartInfo(commandLine[0], commandLine[1..]);
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        _process?.Dispose();
        var process = _process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => ParseOutputLine(line.Data, ready);
        process.ErrorDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    private Task<int> RunInProcessAsync(
        string[] runArguments, TaskCompletionSource ready) => InProcessProgram.RunCommandAsync(
        runArguments, new LineWriter(line => ParseOutputLine(line, ready)), new LineWriter(_output.Enqueue),
        (_stopping = new()).Token);

    private void ParseOutputLine(string? line, TaskCompletionSource ready)
    {
        _output.Enqueue(line ?? "");
        switch (line?.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries))
        {
            case ["Page:", var url]:
                Url = new UriBuilder(url) { Host = "127.0.0.1" }.Uri;
                break;
            case ["TLS:", var https, var mqtts]:
                (HttpsPort, MqttsPort) = (new Uri(https).Port, new Uri(mqtts).Port);
                break;
            case ["MQTT:", var url, _, var topics]:
                (MqttPort, Prefix) = (new Uri(url).Port, topics.TrimEnd('#'));
                break;
            case ["Instructor:", ..]:
                ready.TrySetResult();
                break;
        }
    }
}
