using System.Diagnostics;
using RigGateway.Device.Linux;
using RigGateway.Device.Valve;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Doctor;

/// <summary>Checks that a gateway can access the resources that it needs. No check moves the valve.</summary>
internal static class AccessChecks
{
    private const string ServiceUser = "rig-gateway", StopButtonCheck = "stop button";

    public static CheckResult CheckGpio(GatewaySettings settings)
    {
        var isRequired = settings.Valve is ValveAddress.Gpio || settings.Trigger is ValveAddress.Gpio
            || settings.StopButton is not null;
        try
        {
            var (version, number, label) = GpioChips.FindChip(settings.GpioChip);
            var description = Message.Join(
                " ", DoctorMessages.GpioChip(number, label, version, settings.Valve.ToString()),
                settings.Trigger == ValveAddress.None ? null : DoctorMessages.GpioTrigger(settings.Trigger.ToString()));
            return isRequired
                ? CheckResult.CreateOk("gpio", description)
                : CheckResult.CreateNote("gpio", description, DoctorMessages.SetValve);
        }
        catch (IOException error)
        {
            return isRequired
                ? CheckResult.CreateFailure("gpio", error.GetLocalizedMessage())
                : CheckResult.CreateNote("gpio", DoctorMessages.GpioUnused(settings.Valve.ToString()));
        }
    }

    public static CheckResult CheckStopButton(GpioPin pin)
    {
        try
        {
            return StopButton.ReadIsOpen(pin)
                ? CheckResult.CreateFailure(
                    StopButtonCheck, DoctorMessages.ButtonOpen(pin.ToString()), DoctorMessages.ReleaseButton)
                : CheckResult.CreateOk(StopButtonCheck, DoctorMessages.ButtonClosed(pin.ToString()));
        }
        catch (IOException error)
        {
            return CheckResult.CreateFailure(StopButtonCheck, error.GetLocalizedMessage());
        }
    }

    /// <summary>Requests the priority on a temporary thread.</summary>
    public static bool CanUseRealTimePriority() =>
        Task.Factory.StartNew(() => Libc.TrySetRealTimePriority(priority: 1), TaskCreationOptions.LongRunning).Result;

    public static CheckResult CheckRealTimePriority(bool isGranted, Message subject) => isGranted
        ? CheckResult.CreateOk("priority", DoctorMessages.RealtimeGranted(subject))
        : CheckResult.CreateWarning("priority", DoctorMessages.RealtimeDenied(subject), DoctorMessages.RunAsService);

    /// <summary>Root may use anything, so under sudo it is the service's user who is checked.</summary>
    public static async Task<CheckResult> CheckPermissionsAsync(IEnumerable<string> paths)
    {
        var forService = Environment.IsPrivilegedProcess && File.Exists(SettingsFlags.InstalledFile);
        var (user, denied) = (forService ? ServiceUser : Environment.UserName, new List<string>());
        foreach (var path in paths.Where(Path.Exists))
        {
            string[] test =
            [
                .. forService ? ["/usr/sbin/runuser", "--user", user, "--"] : Array.Empty<string>(), "test", "-r", path,
                "-a", "-w", path,
            ];
            using var process = Process.Start(test[0], test[1..]);
            await process.WaitForExitAsync();
            denied.AddRange(process.ExitCode == 0 ? [] : [path]);
        }

        return denied is []
            ? CheckResult.CreateOk("permissions", DoctorMessages.PermissionsOk(user))
            : CheckResult.CreateFailure(
                "permissions", DoctorMessages.PermissionsDenied(user, denied),
                forService ? DoctorMessages.RunSetup : DoctorMessages.AddGroups(user));
    }
}
