using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using RigGateway.Host.Settings;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Uplink;

internal static class UplinkOptions
{
    /// <summary>
    /// MQTT 5 with a clean start and no session, so that the broker queues no command during a disconnection.
    /// </summary>
    public static MqttClientOptions Create(GatewaySettings settings, MqttApplicationMessage will)
    {
        var uplink = settings.Uplink;
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(uplink.Address!.DnsSafeHost, uplink.Address.Port)
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithClientId($"rig-gateway-{settings.Id}")
            .WithCleanStart()
            .WithSessionExpiryInterval(0)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(5))
            .WithWillTopic(will.Topic).WithWillPayload(will.ConvertPayloadToString()).WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        if ((uplink.Username ?? uplink.Password) is not null)
        {
            options.WithCredentials(uplink.Username ?? settings.Id, uplink.Password);
        }

        if (uplink.Address.Scheme == "mqtts")
        {
            var trusted = uplink.Authority is { } path ? LoadCertificates(path) : null;

            // A lab's own authority has no revocation list, and a rig has no internet to fetch one from.
            options.WithTlsOptions(tls =>
                (trusted is null ? tls : tls.WithTrustChain(trusted)).WithRevocationMode(X509RevocationMode.NoCheck));
        }

        return options.Build();
    }

    public static (UplinkState State, Message Detail) DescribeFailure(Exception error)
    {
        for (var cause = error; cause is not null; cause = cause.InnerException)
        {
            switch (cause)
            {
                case UplinkRefusedException refused:
                    return (UplinkState.Refused, refused.LocalizedMessage);
                case AuthenticationException:
                    return (UplinkState.Refused, UplinkMessages.UntrustedCertificate);
                case SocketException socket:
                    return (UplinkState.Unreachable, UplinkMessages.SocketError(socket.Message));
            }
        }

        return (UplinkState.Unreachable, UplinkMessages.NoAnswer);
    }

    private static X509Certificate2Collection LoadCertificates(string path)
    {
        try
        {
            var certificates = new X509Certificate2Collection();
            certificates.ImportFromPemFile(path);
            return certificates.Count > 0 ? certificates : throw new LocalizedIOException(UplinkMessages.NoCertificate);
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new ValidationException(
                "bad-certificate", UplinkMessages.BadAuthority(path, error.GetLocalizedMessage()));
        }
    }
}
