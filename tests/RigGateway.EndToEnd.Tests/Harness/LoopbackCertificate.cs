using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace RigGateway.EndToEnd.Tests.Harness;

internal static class LoopbackCertificate
{
    /// <summary>
    /// Writes a self-signed certificate for 127.0.0.1 and its key, both as PEM, and gives their paths.
    /// </summary>
    public static (string Certificate, string Key) WriteTo(TemporaryDirectory directory)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) = (new CertificateRequest("CN=rig", key, HashAlgorithmName.SHA256),
            new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return (directory.WriteFile("rig.pem", certificate.ExportCertificatePem()),
            directory.WriteFile("rig.key", key.ExportPkcs8PrivateKeyPem()));
    }
}
