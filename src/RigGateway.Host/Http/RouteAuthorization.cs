using System.Net;
using Microsoft.AspNetCore.Authorization;
using RigGateway.Rig.Commands;

namespace RigGateway.Host.Http;

/// <summary>The authorization policies. A route that names none is denied to everyone but the instructor.</summary>
internal static class RouteAuthorization
{
    public static readonly AuthorizationPolicy Viewer = CreatePolicy(new RoleRequirement(_ => Role.Viewer));
    private static readonly AuthorizationPolicy Instructor = CreatePolicy(new RoleRequirement(_ => Role.Instructor));

    /// <summary>A request that matches no route passes, and gets its 404 or 405.</summary>
    public static AuthorizationPolicy FallbackPolicy { get; } =
        CreatePolicy(new RoleRequirement(context => context.GetEndpoint() is RouteEndpoint ? Role.Instructor : null));

    /// <summary>Requires the viewers' password, if one is set.</summary>
    public static T RequireViewer<T>(this T route)
        where T : IEndpointConventionBuilder => route.RequireAuthorization(Viewer);

    public static T RequireInstructor<T>(this T route)
        where T : IEndpointConventionBuilder => route.RequireAuthorization(Instructor);

    public static T RequireInstructorWhile<T>(this T route, Func<bool> isRestricted)
        where T : IEndpointConventionBuilder => route.RequireAuthorization(
            CreatePolicy(new RoleRequirement(_ => isRestricted() ? Role.Instructor : Role.Viewer)));

    /// <summary>For routes that carry other people's work, marks or a backup.</summary>
    public static T RequireInstructorOverTls<T>(this T route)
        where T : IEndpointConventionBuilder =>
        route.RequireInstructor().RequireAuthorization(CreatePolicy(new ConfidentialityRequirement()));

    /// <summary>Opens a group's GET routes to viewers. Its other routes keep the fallback policy.</summary>
    public static RouteGroupBuilder AllowViewersToRead(this RouteGroupBuilder group)
    {
        ((IEndpointConventionBuilder)group).Finally(endpoint =>
        {
            if (endpoint.Metadata.OfType<IHttpMethodMetadata>().LastOrDefault()?.HttpMethods is ["GET"])
            {
                endpoint.Metadata.Add(Viewer);
            }
        });
        return group;
    }

    /// <summary>
    /// Whether the request came over TLS or never left this machine. A local proxy connects from loopback too, so the
    /// client must also have addressed loopback, or the proxy must say that it terminated TLS.
    /// </summary>
    public static bool IsConfidential(this HttpContext context)
    {
        var request = context.Request;
        if (request.IsHttps)
        {
            return true;
        }

        if (context.Connection.RemoteIpAddress is not { } remote || !IPAddress.IsLoopback(remote))
        {
            return false;
        }

        if (request.Headers["X-Forwarded-Proto"] is [{ } scheme])
        {
            return scheme == "https";
        }

        return request.Host.Host == "localhost"
            || (IPAddress.TryParse(request.Host.Host, out var host) && IPAddress.IsLoopback(host));
    }

    private static AuthorizationPolicy CreatePolicy(IAuthorizationRequirement requirement) => new([requirement], []);
}
