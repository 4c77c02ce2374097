using RigGateway.Host.Page;
using RigGateway.Host.Settings;
using RigGateway.Rig.Health;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Health;

/// <summary>Renews the <see cref="MachineStatus"/> every few seconds. Addresses change when Wi-Fi comes up.</summary>
internal sealed class MachineMonitor(
    GatewaySettings settings, MachineStatus status, HealthRegistry health, TimeProvider time)
    : BackgroundService
{
    private const string ThermalZone = "/sys/class/thermal/thermal_zone0/temp";

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(10), time);
        do
        {
            status.FreeDiskMb = ReadOrNull(() => new DriveInfo(settings.DataDirectory).AvailableFreeSpace / 1_000_000);
            status.CpuTemperatureC = File.Exists(ThermalZone)
                ? ReadOrNull(() => Math.Round(double.Parse(File.ReadAllText(ThermalZone)) / 1000, 1))
                : null;
            var urls = PageAddress.GetUrls(settings, new Uri(status.Urls[0]).Port);
            status.Urls = urls.SequenceEqual(status.Urls) ? status.Urls : urls;
            var servesHotspot = urls.Any(url => url.Contains($"//{Hotspot.Address}:", StringComparison.Ordinal));
            Hotspot.UpdateWarning(servesHotspot ? await Hotspot.ListStationsAsync() : "", health);
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static T? ReadOrNull<T>(Func<T> read)
        where T : struct
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException
            or ArgumentException)
        {
            return null;
        }
    }
}
