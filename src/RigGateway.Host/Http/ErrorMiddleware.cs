using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using RigGateway.Host.Scheduling;

namespace RigGateway.Host.Http;

/// <summary>Turns exceptions and empty error responses into problems, and logs the unexpected exceptions.</summary>
internal sealed partial class ErrorMiddleware(ILogger<ErrorMiddleware> logger)
{
    // ENOSPC, and Windows' ERROR_DISK_FULL.
    private const int NoSpace = 28, NoSpaceOnWindows = unchecked((int)0x80070070);

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
            {
                await new ProblemResult(status, DescribeStatus(context, status)).ExecuteAsync(context);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or IOException
            && context.RequestAborted.IsCancellationRequested)
        {
            context.Abort();
        }
        catch (Exception error)
        {
            var problem = CreateProblem(context, error);
            if (context.Response.HasStarted)
            {
                // A partial download must not look complete.
                context.Abort();
                return;
            }

            context.Response.Clear();
            await problem.ExecuteAsync(context);
        }
    }

    /// <summary>
    /// An unexpected exception is logged under a reference, which the client gets in place of its text.
    /// </summary>
    public ProblemResult CreateProblem(HttpContext context, Exception error)
    {
        if (DescribeExpectedError(context, error) is { } expected)
        {
            return expected;
        }

        var reference = RandomNumberGenerator.GetHexString(8, lowercase: true);
        LogRequestFailed(error, reference, context.GetEndpoint()?.DisplayName);
        var cause = (error as ILocalizedException)?.LocalizedMessage ?? HttpMessages.UnexpectedError;
        return new(StatusCodes.Status500InternalServerError, cause + " " + HttpMessages.LogReference(reference))
        { Extensions = [("reference", reference)] };
    }

    private static ProblemResult? DescribeExpectedError(HttpContext context, Exception error) => error switch
    {
        ValidationException invalid => Problems.FromValidationError(invalid.Error),
        ProblemException thrown => thrown.Problem,
        TooManyRequestsException full => Problems.CreateTooManyRequests(full.LocalizedMessage),
        BadHttpRequestException { InnerException: JsonException json } bad =>
            new(bad.StatusCode, HttpMessages.InvalidJson(json.Path)),
        BadHttpRequestException { StatusCode: StatusCodes.Status400BadRequest } bad when LacksJsonBody(context) =>
            new(bad.StatusCode, HttpMessages.EmptyBody),
        BadHttpRequestException { StatusCode: StatusCodes.Status400BadRequest } bad => new(bad.StatusCode, bad.Message),
        BadHttpRequestException bad => new(bad.StatusCode, DescribeStatus(context, bad.StatusCode)),
        IOException { HResult: NoSpace or NoSpaceOnWindows } => Problems.CreateDiskFull(),
        _ => null,
    };

    private static bool LacksJsonBody(HttpContext context) => !HttpMethods.IsGet(context.Request.Method)
        && !context.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody;

    private static CatalogMessage DescribeStatus(HttpContext context, int status) => status switch
    {
        StatusCodes.Status408RequestTimeout => HttpMessages.UploadDamaged,
        StatusCodes.Status415UnsupportedMediaType => HttpMessages.JsonRequired,
        StatusCodes.Status413PayloadTooLarge => HttpMessages.BodyTooLarge(
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize),
        _ => HttpMessages.NoRoute(context.Request.Method, NameSuggester.TruncateText(context.Request.Path)),
    };

    // The endpoint's name is logged and not the URL, which may hold a student's name.
    [LoggerMessage(LogLevel.Error, "Request failed, reference {Reference}: {Endpoint}")]
    private partial void LogRequestFailed(Exception error, string reference, string? endpoint);
}
