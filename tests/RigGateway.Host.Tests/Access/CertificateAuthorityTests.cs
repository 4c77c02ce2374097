using System.Net;
using System.Security.Cryptography.X509Certificates;
using RigGateway.Host.Access;
using RigGateway.Host.Settings;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Tests.Access;

public sealed class CertificateAuthorityTests : IDisposable
{
    private static readonly IPAddress Hotspot = IPAddress.Parse("10.42.0.1");

    private readonly TemporaryDirectory _data = new();
    private readonly HealthRegistry _health = new();

    [Theory]
    [InlineData("10.42.0.1", 2001)]
    [InlineData("192.168.7.20", 2027)]
    [InlineData("fd00::5", 2090)]
    public void The_first_start_s_authority_verifies_any_later_address_at_any_date(string address, int year)
    {
        OpenAuthority().Dispose();
        using var root = X509CertificateLoader.LoadCertificateFromFile(_data["ca.crt"]);
        using var restarted = OpenAuthority();
        using var chain = new X509Chain();
        chain.ChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { root },
            RevocationMode = X509RevocationMode.NoCheck,
            VerificationTime = new DateTime(year, 1, 1),
            ApplicationPolicy = { new("1.3.6.1.5.5.7.3.1") },
        };

        var certificate = restarted.GetServerContext(IPAddress.Parse(address)).TargetCertificate;

        Assert.True(chain.Build(certificate));
        Assert.True(certificate.MatchesHostname(address));
    }

    [Fact]
    public void A_restart_gives_the_same_certificate_so_that_a_browser_s_exception_lasts()
    {
        using var first = OpenAuthority();
        using var second = OpenAuthority();

        Assert.Equal(
            first.GetServerContext(Hotspot).TargetCertificate.RawData,
            second.GetServerContext(Hotspot.MapToIPv6()).TargetCertificate.RawData);
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_data["tls-keys.pem"]));
        }
    }

    [Fact]
    public void Keys_of_version_1_give_the_authority_that_users_have_stored()
    {
        File.Copy(Repository.GetPath("tests/Samples/tls-keys-1/tls-keys.pem"), _data["tls-keys.pem"]);

        using var authority = OpenAuthority();

        Assert.Equal(File.ReadAllText(Repository.GetPath("tests/Samples/tls-keys-1/ca.crt")), authority.CertificatePem);
    }

    [Theory]
    [InlineData("")]
    [InlineData("version 1\n-----BEGIN RSA PRIVATE KEY-----\nAAAA\n-----END RSA PRIVATE KEY-----\n")]
    [InlineData("version 2\n")]
    public void A_damaged_key_file_is_kept_and_temporary_keys_serve(string text)
    {
        _data.WriteFile("tls-keys.pem", text);

        using var authority = OpenAuthority();

        Assert.True(authority.GetServerContext(Hotspot).TargetCertificate.HasPrivateKey);
        Assert.Equal("tls-keys", Assert.Single(_health.Warnings).Code);
        Assert.Equal(text, File.ReadAllText(_data["tls-keys.pem"]));
    }

    public void Dispose() => _data.Dispose();

    private CertificateAuthority OpenAuthority() => new(new GatewaySettings { DataDirectory = _data.Root }, _health);
}
