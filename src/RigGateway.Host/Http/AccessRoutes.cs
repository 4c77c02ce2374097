using System.Text;
using RigGateway.Host.Access;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Http;

/// <param name="Confidential">Whether this connection may carry students' work, marks and backups.</param>
/// <param name="HttpsPort">The TLS port beside the plain one; null if there is none.</param>
internal sealed record AccessInfo(bool Confidential, int? HttpsPort);

/// <summary>What a client needs to check its key, and to reach the gateway over TLS.</summary>
internal static class AccessRoutes
{
    public static void MapAccess(this IEndpointRouteBuilder root)
    {
        root.MapGet("/api/access", (HttpContext context, GatewaySettings settings) =>
            new AccessInfo(context.IsConfidential(), settings.HttpsPort)).RequireInstructor();
        root.MapGet($"/{CertificateAuthority.CertificateFileName}", GetAuthorityCertificate).AllowAnonymous();
    }

    private static IResult GetAuthorityCertificate(HttpContext context) =>
        context.RequestServices.GetService<CertificateAuthority>() is { } authority
            ? Results.File(
                Encoding.ASCII.GetBytes(authority.CertificatePem), "application/x-pem-file",
                CertificateAuthority.CertificateFileName)
            : Problems.CreateNotFound(HttpMessages.NoCertificateAuthority);
}
