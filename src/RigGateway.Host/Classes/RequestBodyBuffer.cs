using System.Threading.RateLimiting;
using RigGateway.Host.Http;

namespace RigGateway.Host.Classes;

/// <summary>
/// Bounds the memory of the requests that carry a student's work. They are held as bytes, since parsed JSON is up to
/// eight times as large, and only a few requests at a time may hold a large one.
/// </summary>
internal static class RequestBodyBuffer
{
    private const int MaxSmallBytes = 64 * 1024;

    private static readonly ConcurrencyLimiter Limiter = new(new() { PermitLimit = 6, QueueLimit = 140 });

    /// <summary>An endpoint filter. Add it before <c>LimitCompute</c>, so that a slow upload delays nobody.</summary>
    public static async ValueTask<object?> BufferRequestAsync(
        EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        var (context, body, buffer) = (call.HttpContext, new MemoryStream(), new byte[4096]);
        while (await context.Request.Body.ReadAsync(buffer, context.RequestAborted) is > 0 and var count)
        {
            if (body.Length + count > MaxSmallBytes && !HasLease(context)
                && !TryRegisterLease(context, await Limiter.AcquireAsync(1, context.RequestAborted)))
            {
                return Problems.CreateTooManyRequests(HttpMessages.TooManyRequests);
            }

            body.Write(buffer, 0, count);
        }

        body.Position = 0;
        context.Request.Body = body;
        return await next(call);
    }

    private static bool HasLease(HttpContext context) => context.Items.ContainsKey(Limiter);

    private static bool TryRegisterLease(HttpContext context, RateLimitLease lease)
    {
        context.Response.RegisterForDispose(lease);
        context.Items[Limiter] = lease;
        return lease.IsAcquired;
    }
}
