using System.Runtime.InteropServices;
using RigGateway.Device.Linux;
using RigGateway.Device.Valve;

namespace RigGateway.Device.Pacing;

/// <summary>
/// The pacer process: commands on standard input, reports on standard output. It is a separate process because a
/// garbage collection in the gateway suspends every thread there, and so that each process can monitor the other.
/// </summary>
internal sealed class PacerProgram
{
    public const string Verb = "pacer";

    private const int Priority = 80;

    // A sleep can overrun by some hundreds of microseconds, so it ends this long before an edge, and a spin follows.
    private const long SpinNs = 1_000_000;

    // The pacer allocates nothing, but the GPIO library allocates about 80 bytes for each write. Collecting after this
    // many, while no edge is near, pre-empts the runtime's own collection.
    private const long BytesBetweenCollections = 100_000;
    private const long CollectionBudgetNs = 4_000_000;

    private readonly object _lock = new();
    private readonly Pacer _pacer;

    private PacerProgram(Pacer pacer) => _pacer = pacer;

    private static long Now => RigClock.GetNanoseconds(TimeProvider.System);

    public static string[] CreateArguments(ValveAddress valve, GpioPin? button, ValveAddress trigger) =>
    [
        Verb, valve.ToString(), button?.ToString() ?? "", trigger.ToString(),
        button?.Chip ?? (valve as ValveAddress.Gpio)?.Pin.Chip ?? (trigger as ValveAddress.Gpio)?.Pin.Chip ?? "",
    ];

    public static int Run(string[] arguments)
    {
        using var commands = Console.OpenStandardInput();
        using var reports = Console.OpenStandardOutput();

        // That stream has a descriptor of its own. The GPIO library prints when a signal interrupts it.
        Console.SetOut(TextWriter.Null);
        Libc.DiscardStandardOutput();
        if (arguments is not [Verb, var valve, var button, var trigger, var chipOrEmpty] || !Console.IsInputRedirected
            || !commands.TryReceiveMessage(out PacerLimits limits))
        {
            Console.Error.WriteLine("rig-gateway: the pacer is started by `rig-gateway run`, and not by hand.");
            return (int)PacerExitCode.CannotStart;
        }

        try
        {
            var chip = chipOrEmpty == "" ? null : chipOrEmpty;
            using var line = ValveAddress.Parse(valve, chip)!.OpenLine();
            using var triggerLine = ValveAddress.Parse(trigger, chip)!.OpenLine(LineRole.Trigger);
            var pacer = new Pacer(line, limits, TimeProvider.System, reports.SendMessage, triggerLine);
            return (int)new PacerProgram(pacer).Run(commands, GpioPin.Parse(button, chip));
        }
        catch (IOException error)
        {
            Console.Error.WriteLine(MessageReference.ToJson(error.GetLocalizedMessage()));
            return (int)PacerExitCode.CannotStart;
        }
    }

    private PacerExitCode Run(Stream commands, GpioPin? buttonPin)
    {
        using var signals = new ShutdownSignals(() => UpdatePacer(() => _pacer.RequestExit(PacerExitCode.Signalled)));

        // Ctrl+Z suspends the gateway, and a pacer suspended with it could not set the line low.
        using var suspend = OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(PosixSignal.SIGTSTP, signal => signal.Cancel = true);
        using var button = buttonPin is null
            ? null
            : new StopButton(
                GpioChips.OpenController(buttonPin.Chip), buttonPin.Number,
                () => UpdatePacer(() => _pacer.SetButtonState(isOpen: true)));
        new Thread(() => ReceiveCommands(commands)) { IsBackground = true, Name = "commands" }.Start();

        // When a job fills the memory, an edge must not wait for its own code to be paged in from the SD card.
        Libc.LockProcessMemory();
        lock (_lock)
        {
            if (Libc.TrySetRealTimePriority(Priority))
            {
                _pacer.SetRealTimeFlag();
            }

            try
            {
                return RunPacingLoop(button);
            }
            finally
            {
                _pacer.RequestExit(PacerExitCode.CannotStart);
            }
        }
    }

    private PacerExitCode RunPacingLoop(StopButton? button)
    {
        var collectedBytes = GC.GetAllocatedBytesForCurrentThread();
        while (_pacer.ExitCode is null)
        {
            _pacer.SetButtonState(button?.IsOpen ?? false);
            var edgeNs = _pacer.NextEdgeNs ?? long.MaxValue;
            if (edgeNs - Now < 2 * SpinNs)
            {
                SpinUntil(edgeNs);
            }

            _pacer.OnTick();
            var allocatedBytes = GC.GetAllocatedBytesForCurrentThread();
            if (allocatedBytes - collectedBytes >= BytesBetweenCollections
                && !(_pacer.NextEdgeNs - Now < CollectionBudgetNs))
            {
                collectedBytes = allocatedBytes;
                GC.Collect(0);
            }

            var wakeNs = Math.Min((_pacer.NextEdgeNs ?? long.MaxValue) - SpinNs, _pacer.NextHeartbeatNs + 1_000_000);
            Monitor.Wait(_lock, (int)Math.Max(0, (wakeNs - Now) / 1_000_000));
        }

        return _pacer.ExitCode.Value;
    }

    private static void SpinUntil(long edgeNs)
    {
        while (Now < edgeNs)
        {
            // A busy wait: any sleep could overrun the deadline.
        }
    }

    private void ReceiveCommands(Stream commands)
    {
        // At the same priority, so that a busy machine neither delays a stop nor leaves this thread holding the lock.
        Libc.TrySetRealTimePriority(Priority);
        while (commands.TryReceiveMessage(out PacerCommand command))
        {
            lock (_lock)
            {
                _pacer.ExecuteCommand(command);
                if (command.Kind != PacerCommandKind.Heartbeat)
                {
                    Monitor.Pulse(_lock);
                }
            }
        }

        UpdatePacer(() => _pacer.RequestExit(PacerExitCode.GatewayExited));
    }

    private void UpdatePacer(Action update)
    {
        lock (_lock)
        {
            update();
            Monitor.Pulse(_lock);
        }
    }
}
