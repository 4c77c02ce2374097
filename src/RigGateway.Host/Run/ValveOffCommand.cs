using System.CommandLine;
using RigGateway.Device.Valve;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Run;

internal static class ValveOffCommand
{
    public static Command Create()
    {
        var command = new Command(
            "valve-off", "Set the valve's line low, and the trigger's, when no gateway is running");
        var flags = new SettingsFlags(command, "valve", "trigger", "gpio_chip");
        command.SetAction(parsed =>
        {
            var settings = flags.LoadSettings(parsed, fallBackToInstalled: true);
            try
            {
                SetLow(settings.Valve, LineRole.Valve);
            }
            catch (IOException) when (settings.Trigger != ValveAddress.None)
            {
                TrySetLow(settings.Trigger);
                throw;
            }

            if (settings.Trigger != ValveAddress.None)
            {
                SetLow(settings.Trigger, LineRole.Trigger);
            }
        });
        return command;
    }

    // The valve's failure is the one that the command ends with.
    private static void TrySetLow(ValveAddress trigger)
    {
        try
        {
            SetLow(trigger, LineRole.Trigger);
        }
        catch (IOException error)
        {
            Console.Error.WriteLine(error.Message);
        }
    }

    private static void SetLow(ValveAddress line, LineRole role)
    {
        using var claim = new LineLock(line, role);
        claim.SetLow();
        Console.Error.WriteLine(
            line == ValveAddress.None ? "The valve is none, so there is no line to set." : $"{line} is low.");
    }
}
