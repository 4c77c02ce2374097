using RigGateway.Device.Valve;

namespace RigGateway.Host.Doctor;

/// <summary>The checks that only read the system's files.</summary>
/// <param name="root">The file system root: <c>/</c>, or a test's directory.</param>
internal sealed class MachineChecks(string root)
{
    private const string TimeFormat = "yyyy-MM-dd HH:mm";

    public CheckResult DescribeMachine() => CheckResult.CreateNote(
        "machine", string.Join(
            ", ", new[]
            {
                ReadFile("proc/device-tree/model")?.TrimEnd('\0'),
                ReadFile("etc/os-release")?.Split('\n')
                    .FirstOrDefault(line => line.StartsWith("PRETTY_NAME=", StringComparison.Ordinal))?.Split('=', 2)[1]
                    .Trim('"'),
                $"Linux {ReadFile("proc/sys/kernel/osrelease")}",
            }.OfType<string>()) + ".");

    public CheckResult CheckBootConfig(GpioPin valve)
    {
        const string ConfigPath = "boot/firmware/config.txt";
        if (ReadFile(ConfigPath) is not { } text)
        {
            return CheckResult.CreateNote("boot", DoctorMessages.NoBootConfig(new VerbatimMessage(ConfigPath)));
        }

        // A line under a filter such as [pi4] does not apply to every board.
        var (lines, applies) = (new HashSet<string>(), true);
        foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries))
        {
            applies = line is ['[', ..] ? line == "[all]" : applies;
            lines.Add(applies ? line : "");
        }

        string[] missing = [.. new[] { $"gpio={valve.Number}=op,dl", "dtparam=strict_gpiod" }.Except(lines)];
        var missingText = Message.JoinWithAnd(missing.Select(line => new VerbatimMessage(line)));
        return missing is []
            ? CheckResult.CreateOk("boot", DoctorMessages.BootOk(valve.ToString()))
            : CheckResult.CreateFailure("boot", DoctorMessages.BootLacks(new VerbatimMessage(ConfigPath), missingText),
                DoctorMessages.RunSetup);
    }

    /// <summary>
    /// Pi kernels from before mid-2025 do not report its state, so it is inferred from the processes that have it open.
    /// </summary>
    public CheckResult CheckWatchdog()
    {
        const string CheckName = "watchdog", DeviceDirectory = "sys/class/watchdog/watchdog0";
        var state = ReadFile($"{DeviceDirectory}/state");
        var systemdFiles = state is null && Directory.Exists(Path.Combine(root, DeviceDirectory)) ? GetOpenFiles("1")
            : null;
        return state == "active"
                ? CheckResult.CreateOk(CheckName,
                    DoctorMessages.WatchdogActive(ReadFile($"{DeviceDirectory}/timeout") ?? "?"))
            : systemdFiles is []
                ? CheckResult.CreateNote(CheckName, DoctorMessages.WatchdogUnknown)
            : systemdFiles?.Any(file => file is "/dev/watchdog" or "/dev/watchdog0") == true
                ? CheckResult.CreateOk(CheckName, DoctorMessages.WatchdogSystemd)
            : CheckResult.CreateWarning(CheckName, DoctorMessages.NoWatchdog, DoctorMessages.RunSetup);
    }

    public CheckResult CheckClock(DateTimeOffset now, bool installed) =>
        File.Exists(Path.Combine(root, "run/systemd/timesync/synchronized"))
            ? CheckResult.CreateOk("clock", DoctorMessages.ClockSynchronized(now.ToString(TimeFormat)))
            : CheckResult.CreateNote(
                "clock", DoctorMessages.ClockLocal(now.ToString(TimeFormat)),
                installed ? DoctorMessages.SetClock : null);

    public static CheckResult CheckDisk(string directory, long freeMb) => freeMb switch
    {
        < 200 => CheckResult.CreateFailure("disk", DoctorMessages.DiskLow(freeMb, directory), DoctorMessages.FreeDisk),
        _ => CheckResult.CreateOk("disk", DoctorMessages.DiskOk(freeMb / 1000.0, directory)),
    };

    /// <param name="device">The port's real path, such as /dev/ttyUSB0.</param>
    public IEnumerable<CheckResult> CheckAdapterLatency(string device)
    {
        if (ReadFile($"sys/bus/usb-serial/devices/{Path.GetFileName(device)}/latency_timer") is { } ms && ms != "1")
        {
            yield return CheckResult.CreateWarning(
                device, DoctorMessages.AdapterLatency(ms), DoctorMessages.ReplugAdapter);
        }
    }

    /// <summary>
    /// The other programs that have these ports open, or that take new ports. Only root sees them all.
    /// </summary>
    public IEnumerable<CheckResult> CheckCompetingProcesses(IReadOnlyList<string> devices)
    {
        foreach (var process in Directory.EnumerateDirectories(Path.Combine(root, "proc")).Select(Path.GetFileName)
            .Where(name => int.TryParse(name, out _)))
        {
            var name = ReadFile($"proc/{process}/comm");
            foreach (var device in name is null or "rig-gateway" ? [] : GetOpenFiles(process!).Intersect(devices))
            {
                yield return CheckResult.CreateWarning(
                    device!, DoctorMessages.PortInUse(name, process), DoctorMessages.CloseProgram(name));
            }

            if (name == "brltty")
            {
                yield return CheckResult.CreateWarning("brltty", DoctorMessages.Brltty, DoctorMessages.RemoveBrltty);
            }
            else if (name == "ModemManager" && ReadFile("etc/udev/rules.d/90-rig-gateway.rules") is null)
            {
                yield return CheckResult.CreateWarning(
                    "ModemManager", DoctorMessages.ModemManager, DoctorMessages.RunSetup);
            }
        }
    }

    private static T? ReadOrDefault<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }

    private string?[] GetOpenFiles(string process) => ReadOrDefault(() =>
        new DirectoryInfo(Path.Combine(root, "proc", process, "fd")).EnumerateFileSystemInfos()
            .Select(link => link.LinkTarget).ToArray()) ?? [];

    private string? ReadFile(string path) => ReadOrDefault(() => File.ReadAllText(Path.Combine(root, path)).Trim());
}
