using System.Net;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Settings;

/// <summary>The validated settings. <see cref="SettingsTable"/> names and describes each.</summary>
internal sealed record GatewaySettings : RigSettings
{
    public IPAddress Listen { get; init; } = IPAddress.Loopback;
    public int HttpPort { get; init; } = 8080;
    public int MqttPort { get; init; } = 1883;

    /// <summary>Null if unset. In a running gateway's settings it is the bound port, if any.</summary>
    public int? HttpsPort { get; init; }

    /// <inheritdoc cref="HttpsPort"/>
    public int? MqttsPort { get; init; }

    /// <summary>Whether to open the page in a browser, so that nobody needs to know the ports beforehand.</summary>
    public bool OpenBrowser { get; init; }

    public string? TlsCertificate { get; init; }
    public string? TlsKey { get; init; }

    /// <summary>The instructor's key, if it is not the one in the data directory.</summary>
    public string? Key { get; init; }

    public string? ViewerPassword { get; init; }
    public string[] CorsOrigins { get; init; } = [];
    public UplinkSettings Uplink { get; init; } = new();

    /// <summary>The raw values, secrets included, with only the highest-precedence value of each key.</summary>
    public SettingsDocument Source { get; init; } = SettingsDocument.Empty;

    /// <summary>Whether they were read from the installed service's file, and use its data directory.</summary>
    public bool IsInstalledService { get; init; }

    public string Scheme => TlsCertificate is null ? "http" : "https";

    /// <summary>Whether TLS is served beside the plain ports, with certificates that the gateway issues.</summary>
    public bool HasOwnCertificate => TlsCertificate is null && !IPAddress.IsLoopback(Listen);

    /// <summary>The gateway's address for a program on this machine.</summary>
    public IPAddress LocalAddress =>
        Listen.Equals(IPAddress.Any) || Listen.Equals(IPAddress.IPv6Any) ? IPAddress.Loopback : Listen;

    public string TopicPrefix => $"rig/{Id}/";
}
