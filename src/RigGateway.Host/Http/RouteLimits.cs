using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.RateLimiting;
using RigGateway.Host.Scheduling;

namespace RigGateway.Host.Http;

internal static class RouteLimits
{
    // Fifty students who all drag a slider, each asking twenty times a second.
    private const int RequestsPerSecond = 1000;

    /// <summary>
    /// For routes that compute or read the disk in the gateway's own process. They run one at a time, so that the rig
    /// keeps a core and Stop finds a free thread.
    /// </summary>
    public static T LimitCompute<T>(this T route)
        where T : IEndpointConventionBuilder => route.AddComputeLimiter(nameof(LimitCompute));

    /// <summary>For routes that follow a slider. They take a millisecond, so they have a queue of their own.</summary>
    public static T LimitQuickCompute<T>(this T route)
        where T : IEndpointConventionBuilder => route.AddComputeLimiter(nameof(LimitQuickCompute));

    /// <summary>For long downloads, which hold a file and some memory each.</summary>
    public static T LimitDownloads<T>(this T route)
        where T : IEndpointConventionBuilder => route.RequireRateLimiting(nameof(LimitDownloads));

    public static T LimitBody<T>(this T route, long bytes)
        where T : IEndpointConventionBuilder => route.WithMetadata(new BodyLimit(bytes));

    public static IServiceCollection AddRouteLimits(this IServiceCollection services) => services
        .AddKeyedSingleton<ComputeLimiter>(KeyedService.AnyKey)
        .AddRateLimiter(limits =>
        {
            limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, ClientIdentity>(GetRateLimitPartition);
            limits.AddConcurrencyLimiter(
                nameof(LimitDownloads), limit => (limit.PermitLimit, limit.QueueLimit) = (4, 60));
            limits.OnRejected = (rejected, _) =>
                new(Problems.CreateTooManyRequests(HttpMessages.TooManyRequests).ExecuteAsync(rejected.HttpContext));
        });

    private static T AddComputeLimiter<T>(this T route, string key)
        where T : IEndpointConventionBuilder => route.AddEndpointFilterFactory((factory, next) =>
        {
            var limiter = factory.ApplicationServices.GetRequiredKeyedService<ComputeLimiter>(key);
            return call => limiter.InvokeAsync(call, next);
        });

    /// <summary>An address has one bucket for pages and one for scripts, so a script cannot starve a class.</summary>
    private static RateLimitPartition<ClientIdentity> GetRateLimitPartition(HttpContext context)
    {
        if (!context.Request.Path.StartsWithSegments("/api"))
        {
            return RateLimitPartition.GetNoLimiter(default(ClientIdentity));
        }

        var client = ClientIdentity.FromRequest(context);
        var key = client with { Name = client.Name == "" ? "" : "page" };
        return RateLimitPartition.GetTokenBucketLimiter(key, _ => new()
        {
            TokenLimit = RequestsPerSecond,
            TokensPerPeriod = RequestsPerSecond / 10,
            ReplenishmentPeriod = TimeSpan.FromSeconds(0.1),
        });
    }

    private sealed record BodyLimit(long? MaxRequestBodySize) : IRequestSizeLimitMetadata;

    private sealed class ComputeLimiter
    {
        private const int MaxResponsesInMemory = 40, QueueCapacity = 140;

        private readonly FairQueue _responses = new(MaxResponsesInMemory, QueueCapacity, HttpMessages.TooManyRequests);
        private readonly FairQueue _work = new(concurrency: 1, MaxResponsesInMemory, HttpMessages.TooManyRequests);

        /// <summary>The work's lease ends before the response is sent, so a slow client blocks no other.</summary>
        public async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
        {
            var (context, client) = (call.HttpContext, ClientIdentity.FromRequest(call.HttpContext));
            context.Response.RegisterForDispose(
                await _responses.AcquireLeaseAsync(client, null, context.RequestAborted));
            using var lease = await _work.AcquireLeaseAsync(client, null, context.RequestAborted);
            return await next(call);
        }
    }
}
