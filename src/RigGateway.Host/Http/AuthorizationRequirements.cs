using Microsoft.AspNetCore.Authorization;
using RigGateway.Rig.Commands;

namespace RigGateway.Host.Http;

internal abstract class RequestRequirement : IAuthorizationRequirement, IAuthorizationHandler
{
    public Task HandleAsync(AuthorizationHandlerContext context)
    {
        if (context.Resource is HttpContext request && IsSatisfiedBy(request))
        {
            context.Succeed(this);
        }

        return Task.CompletedTask;
    }

    protected abstract bool IsSatisfiedBy(HttpContext context);
}

/// <param name="getRequiredRole">Returns null for a request that needs no role.</param>
internal sealed class RoleRequirement(Func<HttpContext, Role?> getRequiredRole) : RequestRequirement
{
    protected override bool IsSatisfiedBy(HttpContext context) =>
        getRequiredRole(context) is not { } required || context.GetCaller().Role >= required;
}

internal sealed class ConfidentialityRequirement : RequestRequirement
{
    protected override bool IsSatisfiedBy(HttpContext context) => context.IsConfidential();
}
