using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.RegularExpressions;
using RigGateway.Host.Settings;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Access;

/// <summary>
/// The gateway's own certificate authority. It issues a server certificate for whichever local address a client
/// connects to, so a script that trusts <see cref="CertificatePem"/> keeps working when that address changes.
/// </summary>
/// <remarks>
/// A certificate depends only on the stored keys and the names, because its dates are fixed and PKCS #1 signatures are
/// deterministic. The Pi's clock may therefore be wrong, and a browser's exception for it survives a restart.
/// </remarks>
internal sealed partial class CertificateAuthority : IDisposable
{
    public const string CertificateFileName = "ca.crt";
    private const string ServerAuthOid = "1.3.6.1.5.5.7.3.1";

    // The end is RFC 5280's value for a certificate with no expiry date.
    private static readonly DateTimeOffset NotBefore = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero),
        NotAfter = new(9999, 12, 31, 23, 59, 59, TimeSpan.Zero);

    private readonly TlsKeys _keys;
    private readonly X509Certificate2 _certificate;
    private readonly ConcurrentDictionary<IPAddress, SslStreamCertificateContext> _contextByAddress = [];

    public CertificateAuthority(GatewaySettings settings, HealthRegistry health)
    {
        _keys = LoadKeys(settings.DataDirectory, health);
        _certificate = IssueAuthorityCertificate();
        try
        {
            var path = Path.Combine(settings.DataDirectory, CertificateFileName);
            if (!File.Exists(path) || File.ReadAllText(path) != CertificatePem)
            {
                AtomicFile.WriteContent(path, file => file.Write(Encoding.ASCII.GetBytes(CertificatePem)));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The file is only a copy of what /ca.crt serves, and the next start writes it again.
        }
    }

    public string CertificatePem => $"{_certificate.ExportCertificatePem()}\n";

    [GeneratedRegex("^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$")]
    private static partial Regex DnsLabel { get; }

    public SslStreamCertificateContext GetServerContext(IPAddress localAddress) => _contextByAddress.GetOrAdd(
        localAddress.IsIPv4MappedToIPv6 ? localAddress.MapToIPv4() : localAddress,
        address => SslStreamCertificateContext.Create(IssueServerCertificate(address), [_certificate], offline: true));

    public void Dispose()
    {
        _certificate.Dispose();
        _keys.Dispose();
    }

    private static TlsKeys LoadKeys(string dataDirectory, HealthRegistry health)
    {
        try
        {
            return TlsKeys.LoadOrCreate(dataDirectory);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            health.SetWarning("tls-keys", HealthMessages.TemporaryCertificate(error.GetLocalizedMessage()));
            return TlsKeys.GenerateKeys();
        }
    }

    private X509Certificate2 IssueAuthorityCertificate()
    {
        // Two gateways must not share an issuer name, or a client with both certificates may pick the wrong key.
        var keyId = Convert.ToHexStringLower(SHA256.HashData(_keys.AuthorityKey.ExportRSAPublicKey()), 0, 8);
        var request = new CertificateRequest(
            $"CN=RigGateway CA {keyId}", _keys.AuthorityKey, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return SignRequest(request, request.SubjectName);
    }

    private X509Certificate2 IssueServerCertificate(IPAddress address)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(address);
        names.AddDnsName("localhost");
        if (Environment.MachineName.ToLowerInvariant() is var hostName && DnsLabel.IsMatch(hostName))
        {
            names.AddDnsName(hostName);
            names.AddDnsName($"{hostName}.local");
        }

        var request = new CertificateRequest("CN=RigGateway", _keys.ServerKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new(ServerAuthOid)], critical: false));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
            _certificate, includeKeyIdentifier: true, includeIssuerAndSerial: false));
        using var certificate = SignRequest(request, _certificate.SubjectName);
        return ServerCertificates.CopyForTls(certificate.CopyWithPrivateKey(_keys.ServerKey));
    }

    private X509Certificate2 SignRequest(CertificateRequest request, X500DistinguishedName issuer)
    {
        // Firefox rejects two certificates with one issuer and serial number, so the number depends on the content.
        var serialNumber = SHA256.HashData([.. request.CertificateExtensions.SelectMany(item => item.RawData)])[..16];
        var signer = X509SignatureGenerator.CreateForRSA(_keys.AuthorityKey, RSASignaturePadding.Pkcs1);
        return request.Create(issuer, signer, NotBefore, NotAfter, serialNumber);
    }
}
