using System.Security.Cryptography;
using System.Text;

namespace RigGateway.Host.Access;

/// <summary>
/// The private keys of the <see cref="CertificateAuthority"/>. Their file has a version line and two PEM blocks, and
/// only its owner may read it.
/// </summary>
internal sealed record TlsKeys(RSA AuthorityKey, ECDsa ServerKey) : IDisposable
{
    public const string FileName = "tls-keys.pem";
    private const string VersionLine = "version 1\n";
    private const int MaxFileBytes = 16 * 1024;

    public static TlsKeys GenerateKeys() => new(RSA.Create(2048), ECDsa.Create(ECCurve.NamedCurves.nistP256));

    /// <exception cref="IOException">The file is damaged, or cannot be read or written.</exception>
    public static TlsKeys LoadOrCreate(string dataDirectory)
    {
        var path = Path.Combine(dataDirectory, FileName);
        if (File.Exists(path))
        {
            return Parse(new FileInfo(path).Length <= MaxFileBytes ? File.ReadAllText(path) : "")
                ?? throw new LocalizedIOException(AccessMessages.TlsKeysDamaged(path));
        }

        var keys = GenerateKeys();
        var text = $"{VersionLine}{keys.AuthorityKey.ExportRSAPrivateKeyPem()}\n"
            + $"{keys.ServerKey.ExportECPrivateKeyPem()}\n";
        AtomicFile.WriteContent(path, file => file.Write(Encoding.ASCII.GetBytes(text)), ownerOnly: true);
        return keys;
    }

    public void Dispose()
    {
        AuthorityKey.Dispose();
        ServerKey.Dispose();
    }

    private static TlsKeys? Parse(string text)
    {
        if (!text.StartsWith(VersionLine, StringComparison.Ordinal))
        {
            return null;
        }

        var keys = new TlsKeys(RSA.Create(), ECDsa.Create());
        try
        {
            keys.AuthorityKey.ImportFromPem(text);
            keys.ServerKey.ImportFromPem(text);
            return keys;
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            keys.Dispose();
            return null;
        }
    }
}
