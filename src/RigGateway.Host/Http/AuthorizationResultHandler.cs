using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Http;

/// <summary>Responds to a request that fails its policy: 403 if it needs TLS, and otherwise a challenge.</summary>
internal sealed class AuthorizationResultHandler(HttpAuthentication authentication, GatewaySettings settings)
    : IAuthorizationMiddlewareResultHandler
{
    public async Task HandleAsync(
        RequestDelegate next, HttpContext context, AuthorizationPolicy policy,
        PolicyAuthorizationResult authorizeResult)
    {
        if (authorizeResult.Succeeded)
        {
            await next(context);
            return;
        }

        var needsTls = policy.Requirements.OfType<ConfidentialityRequirement>().Any() && !context.IsConfidential();
        var problem = needsTls && context.GetCaller().Role is not null
            ? CreateTlsRequiredProblem()
            : await authentication.ChallengeAsync(context);
        await problem.ExecuteAsync(context);
    }

    private ProblemResult CreateTlsRequiredProblem()
    {
        var message = settings.HttpsPort is { } port
            ? HttpMessages.TlsRequired(port)
            : HttpMessages.LoopbackRequired.With("https_port", settings.HttpsPort);
        return Problems.FromValidationError(new("tls-required", message), StatusCodes.Status403Forbidden);
    }
}
