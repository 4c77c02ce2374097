namespace RigGateway.Host.Http;

internal sealed record LocalizedJsonResult(
    object Value, int Status = StatusCodes.Status200OK, string? ContentType = null) : IResult
{
    /// <summary>An endpoint filter that wraps what a route returns, unless it is a result already.</summary>
    public static async ValueTask<object?> WrapResultAsync(
        EndpointFilterInvocationContext call, EndpointFilterDelegate next) =>
        await next(call) is var result && result is null or IResult ? result : new LocalizedJsonResult(result);

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var typeInfo = httpContext.RequestServices.GetRequiredService<JsonCodec>()
            .GetTypeInfo(Value.GetType(), httpContext.GetMessageFormatter());
        httpContext.Response.StatusCode = Status;
        return httpContext.Response.WriteAsJsonAsync(Value, typeInfo, ContentType);
    }
}
