namespace RigGateway.Host.Http;

internal sealed record ProblemResult(int Status, Message Detail) : IResult
{
    /// <summary>Additional members. Their types must be in a JSON context.</summary>
    public IReadOnlyList<(string Name, object? Value)> Extensions { get; init; } = [];

    /// <summary>Whether to send status 200, for a client that discards the body of an error.</summary>
    public bool SuppressStatus { get; init; }

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var formatter = httpContext.GetMessageFormatter();
        var extensions = Extensions.ToDictionary(
            entry => entry.Name, entry => entry.Value is Message message ? formatter.Format(message) : entry.Value);
        var problem = TypedResults.Problem(formatter.Format(Detail), statusCode: Status, extensions: extensions);
        var result = SuppressStatus
            ? new LocalizedJsonResult(problem.ProblemDetails)
            : new LocalizedJsonResult(problem.ProblemDetails, Status, problem.ContentType);
        return result.ExecuteAsync(httpContext);
    }
}

/// <summary>Ends a request with a problem, from code that cannot return one.</summary>
internal sealed class ProblemException(int status, Message detail) : Exception($"{detail}")
{
    public ProblemResult Problem { get; } = new(status, detail);
}
