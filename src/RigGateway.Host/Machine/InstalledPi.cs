using RigGateway.Host.Health;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Machine;

/// <summary>
/// The power and the clock of the Pi, which systemd changes for the service as far as deploy/system/polkit.rules
/// allows. There is one only in the service that pi-setup.sh installs on a Pi, so nothing else can reach them.
/// </summary>
internal sealed class InstalledPi
{
    private const string ServiceUser = "rig-gateway", ServiceGroup = "/system.slice/rig-gateway.service";

    private InstalledPi()
    {
    }

    /// <summary>
    /// Null unless this process is that service, on a real rig. No setting, flag or variable makes one.
    /// </summary>
    /// <param name="root">The root of the file system: <c>/</c>, or a test's directory.</param>
    public static InstalledPi? TryCreate(RigSource source, string user, string root = "/")
    {
        var groups = Path.Combine(root, "proc/self/cgroup");
        if (source != RigSource.Rig || user != ServiceUser)
        {
            return null;
        }

        if (!File.Exists(Path.Combine(root, "boot/firmware/config.txt")) || !File.Exists(groups))
        {
            return null;
        }

        return File.ReadLines(groups).Any(line => line.EndsWith($":{ServiceGroup}", StringComparison.Ordinal))
            ? new InstalledPi()
            : null;
    }

#pragma warning disable CA1822 // Having an instance is the proof that these may be called.
    /// <summary>Null if the system does not say.</summary>
    public async Task<bool?> IsClockSynchronizedAsync()
    {
        try
        {
            var output =
                await SystemProgram.RunProgramAsync(
                    "/usr/bin/timedatectl", "show", "--property=NTPSynchronized", "--value");
            return output.Trim() == "yes";
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>Takes an offset, so that the duration of the call causes no error.</summary>
    public Task AdjustClockAsync(TimeSpan offset) => SystemProgram.RunProgramAsync(
        "/usr/bin/systemctl", "--no-ask-password", "start", $"rig-gateway-clock@{offset.TotalSeconds:0.000}.service");

    public async Task<bool> CanShutDownAsync(ShutdownKind kind) =>
        (await CallLogindAsync($"Can{kind}")).Trim() == "s \"yes\"";

    /// <summary>Returns once it has begun. systemd then stops the gateway as at any other time.</summary>
    public Task ShutDownAsync(ShutdownKind kind) => CallLogindAsync($"{kind}", "b", "false");
#pragma warning restore CA1822

    private static Task<string> CallLogindAsync(params string[] call) => SystemProgram.RunProgramAsync(
        "/usr/bin/busctl",
        ["call", "org.freedesktop.login1", "/org/freedesktop/login1", "org.freedesktop.login1.Manager", .. call]);
}

/// <summary>Named as systemd-logind's methods are.</summary>
internal enum ShutdownKind
{
    PowerOff,
    Reboot,
}
