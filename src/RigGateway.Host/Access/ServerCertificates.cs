using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace RigGateway.Host.Access;

internal static class ServerCertificates
{
    public static (X509Certificate2 Certificate, X509Certificate2Collection Chain) LoadPem(string path, string? keyPath)
    {
        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path);
            return (CopyForTls(X509Certificate2.CreateFromPemFile(path, keyPath)), chain);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException or IOException
            or UnauthorizedAccessException)
        {
            throw new ValidationException("bad-certificate", AccessMessages.BadCertificate(path, error.Message));
        }
    }

    /// <summary>
    /// Windows cannot serve with a key that was only ever in memory, so the certificate goes through PKCS #12. The
    /// original is disposed.
    /// </summary>
    public static X509Certificate2 CopyForTls(X509Certificate2 original)
    {
        using (original)
        {
            return X509CertificateLoader.LoadPkcs12(original.Export(X509ContentType.Pkcs12), password: null);
        }
    }
}
