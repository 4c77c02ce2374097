using System.ComponentModel;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using RigGateway.Device.Linux;
using RigGateway.Device.Valve;

namespace RigGateway.Device.Pacing;

/// <summary>Receives the pacer's reports. It is called on the supervisor thread, and must not block.</summary>
internal interface IPacerSink
{
    void OnReport(PacerReport report);

    /// <summary>The pacer process has exited. A new one is starting, in the stopped state.</summary>
    void OnPacerLost(Message reason, bool isLineLow);
}

internal interface IPacer
{
    /// <summary>Never throws. A command to a pacer that has exited is discarded.</summary>
    void SendCommand(PacerCommand command);
}

/// <summary>
/// Supervises the pacer process: starts it, kills it if it hangs, sets the lines low after its exit, and restarts it.
/// </summary>
/// <param name="createStartInfo">Creates this executable's start info for the arguments.</param>
internal sealed partial class PacerProcess(
    ValveAddress valve, GpioPin? button, SafetyLimits limits, RigClock clock,
    Func<string[], ProcessStartInfo> createStartInfo, ValveAddress? trigger = null)
    : IPacer, IDisposable
{
    private static readonly TimeSpan ExitTimeout = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SendTimeout = TimeSpan.FromMilliseconds(100);

    private readonly LineLock _valveLock = new(valve);
    private readonly LineLock _triggerLock = new(trigger ?? ValveAddress.None, LineRole.Trigger);
    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _lock = new();
    private (Process Process, PacerWatchdog Watchdog)? _running;
    private Thread? _supervisor;
    private bool _isHung;
    private bool _isDisposed;

    public ILogger Logger { get; init; } = NullLogger.Instance;

    /// <summary>Completes when the first pacer has set the line low, or fails with its reason.</summary>
    public Task StartAsync(IPacerSink sink)
    {
        _supervisor = new Thread(() => SuperviseProcess(sink)) { IsBackground = true, Name = "pacer watch" };
        _supervisor.Start();
        return _ready.Task;
    }

    public void SendCommand(PacerCommand command)
    {
        lock (_lock)
        {
            if (_running is not var (process, watchdog) || _isHung)
            {
                return;
            }

            if (watchdog.HasHung(clock.Now))
            {
                KillHungProcess(process);
                return;
            }

            if (!TrySendCommand(process, command))
            {
                KillHungProcess(process);
            }
        }
    }

    /// <summary>Call it periodically, from the thread whose hang should stop the pump.</summary>
    public void SendHeartbeat() => SendCommand(new PacerCommand(PacerCommandKind.Heartbeat));

    /// <summary>Sets the line low immediately and permanently. It is thread-safe and idempotent.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            _running?.Process.StandardInput.BaseStream.Close();
        }

        if (_supervisor?.Join(ExitTimeout) == false)
        {
            lock (_lock)
            {
                _running?.Process.Kill();
            }

            _supervisor.Join(TimeSpan.FromSeconds(2));
        }

        _valveLock.Dispose();
        _triggerLock.Dispose();
    }

    private void KillHungProcess(Process process)
    {
        _isHung = true;
        process.Kill();
    }

    private void SuperviseProcess(IPacerSink sink)
    {
        Libc.RaiseThreadPriority();
        while (!_isDisposed)
        {
            var (reason, hadStarted, isLineLow) = RunProcess(sink);
            if (!isLineLow)
            {
                isLineLow = TrySetLow(_valveLock);
                if (!TrySetLow(_triggerLock))
                {
                    reason += " " + FaultMessages.TriggerNotLow;
                }
            }

            var isFirstStart = _ready.TrySetException(new LocalizedIOException(reason));
            if (isFirstStart || _isDisposed)
            {
                return;
            }

            sink.OnPacerLost(reason, isLineLow);
            LogPacerLost(Logger, reason, isLineLow);
            Thread.Sleep(hadStarted ? 0 : 1000);
        }
    }

    private (Message Reason, bool HadStarted, bool IsLineLow) RunProcess(IPacerSink sink)
    {
        try
        {
            using var process = LaunchProcess();
            var hasReported = false;
            while (process.StandardOutput.BaseStream.TryReceiveMessage(out PacerReport report))
            {
                lock (_lock)
                {
                    _running?.Watchdog.RecordReport(report.Kind, clock.ToSeconds(report.TimeNs));
                }

                sink.OnReport(report);
                _ready.TrySetResult();
                hasReported = true;
                IgnoreIoErrors(_valveLock.KeepFifoOpen);
                IgnoreIoErrors(_triggerLock.KeepFifoOpen);
            }

            // The line is released only when the process has exited.
            if (!process.WaitForExit(ExitTimeout))
            {
                process.Kill();
                process.WaitForExit();
            }

            lock (_lock)
            {
                _running = null;
            }

            // Only a pacer that exited on request is known to have set the lines low.
            if (_isDisposed && process.ExitCode == (int)PacerExitCode.GatewayExited)
            {
                return (DescribeExit(process), hasReported, IsLineLow: true);
            }

            return (DescribeExit(process), hasReported, IsLineLow: false);
        }
        catch (Win32Exception error)
        {
            return (FaultMessages.PacerCannotStart(error.Message), false, false);
        }
    }

    private Process LaunchProcess()
    {
        var startInfo = createStartInfo(PacerProgram.CreateArguments(valve, button, trigger ?? ValveAddress.None));
        startInfo.RedirectStandardInput = startInfo.RedirectStandardOutput = startInfo.RedirectStandardError = true;

        // Recompiling hot methods would pause the pacer, and it needs no debugger's threads.
        startInfo.Environment["DOTNET_TieredCompilation"] = "0";
        startInfo.Environment["DOTNET_EnableDiagnostics"] = "0";
        var process = Process.Start(startInfo)!;
        lock (_lock)
        {
            (_running, _isHung) = ((process, new PacerWatchdog(limits, clock.Now)), false);
            IgnoreIoErrors(() => process.StandardInput.BaseStream.SendMessage(PacerLimits.FromSafetyLimits(limits)));
            if (_isDisposed)
            {
                process.Kill();
            }
        }

        return process;
    }

    private bool TrySetLow(LineLock line)
    {
        try
        {
            line.SetLow();
            return true;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            LogSetLowFailed(Logger, error);
            return false;
        }
    }

    private Message DescribeExit(Process process) => (PacerExitCode)process.ExitCode switch
    {
        PacerExitCode.GatewayHung => FaultMessages.GatewayStalled,
        _ when _isHung => FaultMessages.PacerHung,
        PacerExitCode.Signalled => FaultMessages.PacerSignalled,
        PacerExitCode.CannotStart when MessageReference.Parse(process.StandardError.ReadLine()) is { } reason => reason,
        _ => FaultMessages.PacerDied(process.ExitCode),
    };

    // A blocking write to a hung pacer's full pipe would prevent killing it.
    private static bool TrySendCommand(Process pacer, PacerCommand command)
    {
        var isSent = true;
        IgnoreIoErrors(() => isSent = pacer.StandardInput.BaseStream.TrySendMessage(command, SendTimeout));
        return isSent;
    }

    private static void IgnoreIoErrors(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // The pacer reports a broken line, and the supervisor thread detects a dead pacer.
        }
    }

    [LoggerMessage(LogLevel.Error, "The pacer process was lost: {Reason} Valve is low: {IsLineLow}")]
    private static partial void LogPacerLost(ILogger logger, Message reason, bool isLineLow);

    [LoggerMessage(LogLevel.Critical, "A line could not be set low after the pacer process exited")]
    private static partial void LogSetLowFailed(ILogger logger, Exception error);
}
