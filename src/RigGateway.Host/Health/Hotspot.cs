using System.Net;
using System.Net.NetworkInformation;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Health;

/// <summary>The Pi's own Wi-Fi network, whose radio accepts 7 to 10 devices and silently rejects others.</summary>
internal static class Hotspot
{
    /// <summary>As in deploy/system/hotspot.nmconnection.</summary>
    public const string Address = "10.42.0.1";

    private const string WarningCode = "hotspot-full";
    private const int WarningStationCount = 6;

    /// <summary>What <c>iw station dump</c> prints; nothing if there is no hotspot, or it cannot be asked.</summary>
    public static async Task<string> ListStationsAsync()
    {
        try
        {
            var hotspotAddress = IPAddress.Parse(Address);
            return Array.Find(
                NetworkInterface.GetAllNetworkInterfaces(),
                networkInterface => networkInterface.GetIPProperties()
                    .UnicastAddresses.Any(unicast => unicast.Address.Equals(hotspotAddress))) is { } radio
                ? await SystemProgram.RunProgramAsync("/usr/sbin/iw", "dev", radio.Name, "station", "dump")
                : "";
        }
        catch (Exception error) when (error is IOException or NetworkInformationException)
        {
            return "";
        }
    }

    public static void UpdateWarning(string stations, HealthRegistry health)
    {
        var deviceCount = stations.Split('\n').Count(line => line.StartsWith("Station ", StringComparison.Ordinal));
        if (deviceCount < WarningStationCount)
        {
            health.ClearWarning(WarningCode);
            return;
        }

        health.SetWarning(WarningCode, SystemMessages.HotspotFull(deviceCount));
    }
}
