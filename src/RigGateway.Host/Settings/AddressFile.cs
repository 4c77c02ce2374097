using System.Net;

namespace RigGateway.Host.Settings;

/// <summary>
/// Stores the address of the gateway that has locked a data directory, for the other commands. Flags, or a port of 0,
/// can make it differ from the settings file.
/// </summary>
internal static class AddressFile
{
    private const string Version = "2";

    /// <param name="bound">The settings, with the bound ports.</param>
    public static void WriteAddress(GatewaySettings bound)
    {
        try
        {
            File.WriteAllText(
                GetPath(bound),
                $"{Version} {bound.Scheme} {bound.Listen} {bound.HttpPort} {bound.MqttPort} {bound.HttpsPort ?? 0}\n");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The other commands then fall back to the settings.
        }
    }

    /// <summary>
    /// The settings with the running gateway's address; null if none is running on their data directory.
    /// </summary>
    public static GatewaySettings? ReadAddress(GatewaySettings settings) =>
        !DataDirectoryLock.IsLocked(settings.DataDirectory) ? null
        : ReadFields(GetPath(settings)) is [Version, var scheme, var host, var web, var mqtt, var secureWeb]
            && IPAddress.TryParse(host, out var listen)
            && ushort.TryParse(web, out var httpPort) && ushort.TryParse(mqtt, out var mqttPort)
            && ushort.TryParse(secureWeb, out var httpsPort)
            ? settings with
            {
                Listen = listen,
                HttpPort = httpPort,
                MqttPort = mqttPort,
                HttpsPort = httpsPort == 0 ? null : httpsPort,
                TlsCertificate = scheme == "https" ? settings.TlsCertificate ?? "" : null,
            }
        : settings;

    private static string[] ReadFields(string path) =>
        File.Exists(path) ? File.ReadAllText(path).Trim().Split(' ') : [];

    private static string GetPath(GatewaySettings settings) => Path.Combine(settings.DataDirectory, "gateway.address");
}
