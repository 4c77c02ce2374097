using System.Text;
using Microsoft.AspNetCore.Http.Features;
using RigGateway.Host.Access;
using RigGateway.Rig.Commands;

namespace RigGateway.Host.Http;

internal enum CredentialStatus
{
    Absent,
    Checked,

    /// <summary>A correct digest whose nonce has expired or was already used. The client may sign again.</summary>
    Stale,
}

/// <param name="Role">Null if the request lacks the viewers' password.</param>
internal sealed record HttpCaller(Role? Role, CredentialStatus Credentials);

internal static class HttpCallerExtensions
{
    public static HttpCaller GetCaller(this HttpContext context) => context.Features.GetRequiredFeature<HttpCaller>();
}

/// <summary>Middleware that checks a request's credentials once, and sets its <see cref="HttpCaller"/>.</summary>
internal sealed class HttpAuthentication(Authenticator authenticator, NonceRegistry nonces)
{
    private const string ViewerCookie = "rig_viewer";

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        context.Features.Set(AuthenticateRequest(context.Request));
        if (context.Request.Headers.ContainsKey("Rig-Client"))
        {
            // The page then signs its next request without waiting for a challenge.
            context.Response.Headers["Authentication-Info"] = $"nextnonce=\"{nonces.IssueNonce()}\"";
        }

        return next(context);
    }

    /// <summary>Creates the 401 for a caller whose role is too low. A wrong key delays it.</summary>
    public async Task<ProblemResult> ChallengeAsync(HttpContext context)
    {
        var caller = context.GetCaller();
        if (caller.Credentials == CredentialStatus.Checked)
        {
            await Task.Delay(authenticator.RecordFailure(context.Connection.RemoteIpAddress), context.RequestAborted);
        }

        context.Response.Headers.WWWAuthenticate = (string[])
        [
            "Bearer",
            $"Digest realm=\"rig-gateway\", qop=\"auth\", algorithm=SHA-256, nonce=\"{nonces.IssueNonce()}\", "
            + (caller.Credentials == CredentialStatus.Stale ? "charset=UTF-8, stale=true" : "charset=UTF-8"),
        ];
        return new(
            StatusCodes.Status401Unauthorized,
            caller.Role is null ? HttpMessages.PasswordRequired : HttpMessages.KeyRequired);
    }

    private HttpCaller AuthenticateRequest(HttpRequest request)
    {
        if (GetCredentials(request, "Bearer") is { } token)
        {
            return new(authenticator.GetRole(token), CredentialStatus.Checked);
        }

        if (GetCredentials(request, "Digest") is { } parameters)
        {
            return AuthenticateDigest(request, DigestCredentials.Parse(parameters));
        }

        // Another site can make a browser send either of these, so they never give more than a viewer's role.
        if ((GetBasicPassword(request) ?? request.Cookies[ViewerCookie]) is { } password)
        {
            return new(authenticator.GetRole(password) is null ? null : Role.Viewer, CredentialStatus.Checked);
        }

        return new(authenticator.GetRole(null), CredentialStatus.Absent);
    }

    private HttpCaller AuthenticateDigest(HttpRequest request, DigestCredentials? digest)
    {
        var target = request.HttpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var secret = authenticator.Secrets.FirstOrDefault(
            candidate => digest?.VerifyResponse(candidate, request.Method, target) == true);
        if (digest is null || secret is null)
        {
            return new(authenticator.GetRole(null), CredentialStatus.Checked);
        }

        // A browser that has cached Digest credentials also sends them with another site's form, which has an Origin
        // and cannot set a header of its own.
        var mayBeForged = request.Headers.ContainsKey("Origin") && !request.Headers.ContainsKey("Rig-Client");
        var isInstructor =
            digest.UserName == Role.Instructor.ToKebabCase() && authenticator.GetRole(secret) == Role.Instructor;
        var role = isInstructor && !mayBeForged ? Role.Instructor : Role.Viewer;

        // Only the instructor's uses are recorded, so that viewers cannot evict them.
        var isFresh = role == Role.Instructor
            ? nonces.TryConsume(digest.Nonce, digest.NonceCount)
            : nonces.IsFresh(digest.Nonce);
        return isFresh ? new(role, CredentialStatus.Checked) : new(authenticator.GetRole(null), CredentialStatus.Stale);
    }

    private static string? GetBasicPassword(HttpRequest request)
    {
        Span<byte> decoded = stackalloc byte[1024];
        return GetCredentials(request, "Basic") is { } encoded
            && Convert.TryFromBase64String(encoded, decoded, out var length)
                ? Encoding.UTF8.GetString(decoded[..length]).Split(':', 2)[^1]
                : null;
    }

    private static string? GetCredentials(HttpRequest request, string scheme) =>
        $"{request.Headers.Authorization}".Split(
            ' ', 2, StringSplitOptions.TrimEntries) is [var inputScheme, var credentials]
        && inputScheme.Equals(scheme, StringComparison.OrdinalIgnoreCase) ? credentials : null;
}
