using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Page;

/// <summary>
/// Where the page is. It is given by IP address, since Android often cannot resolve a <c>.local</c> name.
/// </summary>
internal static class PageAddress
{
    /// <summary>Never empty, and the best address for another person's phone comes first.</summary>
    public static string[] GetUrls(GatewaySettings settings, int port)
    {
        var isWildcard = settings.Listen.Equals(IPAddress.Any) || settings.Listen.Equals(IPAddress.IPv6Any);
        IEnumerable<IPAddress> addresses = isWildcard ? [.. GetNetworkAddresses(), IPAddress.Loopback]
            : [settings.Listen];
        return [.. addresses.Select(address => $"{settings.Scheme}://{new IPEndPoint(address, port)}/")];
    }

    /// <summary>The key goes in the fragment, which a browser never sends to the server.</summary>
    public static string WithKey(string url, string key) => $"{url}#key={Uri.EscapeDataString(key)}";

    private static IPAddress[] GetNetworkAddresses()
    {
        try
        {
            return
            [
                .. from adapter in NetworkInterface.GetAllNetworkInterfaces()
                   where adapter.OperationalStatus != OperationalStatus.Down
                   let properties = adapter.GetIPProperties()
                   orderby adapter.NetworkInterfaceType != NetworkInterfaceType.Wireless80211,
                       properties.GatewayAddresses.Count == 0
                   from address in properties.UnicastAddresses.Select(unicast => unicast.Address)
                   where address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address)
                   select address,
            ];
        }
        catch (NetworkInformationException)
        {
            return [];
        }
    }
}
