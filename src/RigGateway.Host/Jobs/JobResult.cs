using RigGateway.Host.Http;

namespace RigGateway.Host.Jobs;

/// <summary>
/// The response of a job: its JSON, or with <c>Accept: application/x-ndjson</c>, lines of progress and then the result.
/// Aborting the request cancels the job.
/// </summary>
/// <param name="runJob">Writes JSON with no line break in it.</param>
internal sealed class JobResult(Func<JobClient, ResponseSpool, Task> runJob) : IResult
{
    private const string NdjsonContentType = "application/x-ndjson";
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var (response, cancellation) = (httpContext.Response, httpContext.RequestAborted);
        var state = new JobState(null);
        using var output = new ResponseSpool();
        var job = runJob(JobClient.FromContext(httpContext) with { ReportState = latest => state = latest }, output);

        // A job that was rejected before it started gets an error status.
        if ((job.IsFaulted && state.Progress is null)
            || !$"{httpContext.Request.Headers.Accept}".Contains(NdjsonContentType, StringComparison.Ordinal))
        {
            await job;
            response.ContentType = "application/json";
            await output.CopyToAsync(response.Body, cancellation);
            return;
        }

        response.ContentType = NdjsonContentType;
        try
        {
            do
            {
                await WriteLineAsync(state);
            }
            while (await Task.WhenAny(job, Task.Delay(ProgressInterval, CancellationToken.None)) != job);

            await job;
            await response.WriteAsync("""{"result":""", cancellation);
            await output.CopyToAsync(response.Body, cancellation);
            await response.WriteAsync("}\n", cancellation);
        }
        catch (ValidationException exception)
        {
            var error = exception.Error;
            await WriteLineAsync(new JobError(error.Message, error.Code, error.Values, error.Field));
        }
        catch (IOException error) when (!cancellation.IsCancellationRequested)
        {
            var problem = httpContext.RequestServices.GetRequiredService<ErrorMiddleware>()
                .CreateProblem(httpContext, error);
            await WriteLineAsync(new JobError(problem.Detail, null, null, null));
        }
        finally
        {
            // The job may have files open that are deleted when the request ends.
            await job.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Task WriteLineAsync(object line) => response.WriteAsync(
            $"{JobJsonContext.Codec.Serialize(line, httpContext.GetMessageFormatter())}\n", cancellation);
    }
}
