using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace RigGateway.Host.Doctor;

/// <summary>
/// Checks what iOS requires of a server's certificate, even a trusted one, before it opens the page's socket.
/// </summary>
internal static class CertificateCheck
{
    private const string CheckName = "certificate", ServerAuth = "1.3.6.1.5.5.7.3.1";
    private const string Sha1WithRsa = "1.2.840.113549.1.1.5", Sha1WithEcdsa = "1.2.840.10045.4.1";

    private const int MaxValidityDays = 825, MinRsaBits = 2048;

    public static CheckResult CheckCertificate(string path, DateTime utc)
    {
        try
        {
            using var certificate = X509Certificate2.CreateFromPem(File.ReadAllText(path));
            return FindViolations(certificate, utc).ToList() is [_, ..] violations
                ? CheckResult.CreateWarning(
                    CheckName, DoctorMessages.CertificateRejected(path, Message.JoinWithAnd(violations)),
                    DoctorMessages.RenewCertificate)
                : CheckResult.CreateOk(
                    CheckName, DoctorMessages.CertificateOk(certificate.NotAfter.ToString("yyyy-MM-dd")));
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            return CheckResult.CreateFailure(
                CheckName, DoctorMessages.CertificateUnreadable(path, error.Message), DoctorMessages.RenewCertificate);
        }
    }

    private static IEnumerable<Message> FindViolations(X509Certificate2 certificate, DateTime utc)
    {
        using var rsa = certificate.GetRSAPublicKey();
        var (notBefore, notAfter) = (certificate.NotBefore.ToUniversalTime(), certificate.NotAfter.ToUniversalTime());
        (bool IsSatisfied, Message Violation)[] rules =
        [
            (certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>()
                .Any(usage => usage.EnhancedKeyUsages[ServerAuth] is not null), DoctorMessages.NoServerAuth),
            (certificate.Extensions.OfType<X509SubjectAlternativeNameExtension>().Any(), DoctorMessages.NoAltName),
            ((notAfter - notBefore).TotalDays <= MaxValidityDays, DoctorMessages.ValidityTooLong(MaxValidityDays)),
            (utc <= notAfter, DoctorMessages.Expired(notAfter.ToString("yyyy-MM-dd"))),
            (rsa is null || rsa.KeySize >= MinRsaBits, DoctorMessages.KeyTooShort(MinRsaBits)),
            (certificate.SignatureAlgorithm.Value is not (Sha1WithRsa or Sha1WithEcdsa), DoctorMessages.Sha1),
        ];
        return [.. rules.Where(rule => !rule.IsSatisfied).Select(rule => rule.Violation)];
    }
}
