using System.Net;

namespace RigGateway.Host.Scheduling;

/// <summary>
/// The sender of a request. A class behind one router shares an address, so the page adds a random name for its
/// browser. A client can invent names, so they only divide their address's share.
/// </summary>
internal readonly record struct ClientIdentity(IPAddress? Address, string Name = "")
{
    private const string Header = "Rig-Client";
    private const int MaxNameLength = 40;

    public static ClientIdentity FromRequest(HttpContext context) => new(
        context.Connection.RemoteIpAddress,
        $"{context.Request.Headers[Header]}" is { Length: <= MaxNameLength } name ? name : "");
}
