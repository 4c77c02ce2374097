using System.CommandLine;
using RigGateway.Device.Linux;
using RigGateway.Host.Page;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Access;

internal static class KeyCommand
{
    public static Command Create()
    {
        var replace = new Option<bool>("--replace")
        { Description = "Make a new key, which locks every unlocked phone" };
        var qr = new Option<bool>("--qr") { Description = "Draw the QR code even if the output is not a terminal" };
        var command = new Command("key", "Show or replace the instructor's key") { replace, qr };
        var flags = new SettingsFlags(command, "data");
        command.SetAction(parsed =>
        {
            var settings = flags.LoadSettings(parsed, fallBackToInstalled: true);
            var key = parsed.GetValue(replace)
                ? ReplaceKey(settings)
                : settings.Key ?? new KeyFile(settings.DataDirectory).ReadKey() ?? ReplaceKey(settings);
            var runningSettings = AddressFile.ReadAddress(settings) ?? settings;
            var link = PageAddress.WithKey(PageAddress.GetUrls(runningSettings, runningSettings.HttpPort)[0], key);
            Console.WriteLine(key);
            Console.Error.WriteLine(AccessMessages.InstructorLink(link).ToString());
            if (parsed.GetValue(qr) || !Console.IsErrorRedirected)
            {
                Console.Error.Write(QrCode.RenderForTerminal(link));
            }
        });
        return command;
    }

    private static string ReplaceKey(GatewaySettings settings)
    {
        if (settings.Key is not null)
        {
            throw new ValidationException("key-is-set", AccessMessages.KeyIsSet);
        }

        var file = new KeyFile(Directory.CreateDirectory(settings.DataDirectory).FullName);
        var key = file.ReplaceKey();
        if (Environment.IsPrivilegedProcess && OperatingSystem.IsLinux())
        {
            // Under sudo the file would be root's, and the service could not read it.
            Libc.CopyOwner(from: settings.DataDirectory, to: file.Path);
        }

        return key;
    }
}
