using Microsoft.AspNetCore.Http.Features;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Http;

/// <summary>MQTT's commands and retained topics, for clients that have only HTTP.</summary>
internal static class CommandRoutes
{
    public static void MapCommands(this IEndpointRouteBuilder api)
    {
        // The dispatcher authorizes each command, for HTTP and MQTT alike.
        var commands = api.MapGroup("/cmd").RequireViewer().AddEndpointFilter(AddReplyFieldsAsync);
        commands.MapPost("/{name}", PostCommandAsync);
        commands.MapPost($"/{CommandRequest.Stop}", PostStopAsync).DisableRateLimiting();
        api.MapGet("/state", GetState);
        api.MapGet("/state/{**topic}", (string topic, RigBus bus, RecentHistory history) =>
            GetState(bus, history).GetValueOrDefault(topic)
            ?? Problems.CreateNotFound(HttpMessages.NoTopic(NameSuggester.TruncateText(topic))));
    }

    private static SortedDictionary<string, object?> GetState(RigBus bus, RecentHistory history) =>
        new(bus.Retained.ToDictionary(message => message.Topic, object? (message) => message), StringComparer.Ordinal)
        {
            ["status"] = "online",
            ["beat"] = history.GetBeats(RecentHistory.MaxSeconds).LastOrDefault(),
        };

    private static async Task<IResult> PostCommandAsync(
        string name, HttpContext context, CommandDispatcher dispatcher, HttpAuthentication authentication)
    {
        var request = new CommandRequest(name, await ReadBodyAsync(context), context.GetCaller().Role ?? Role.Viewer);
        if (!dispatcher.IsAuthorized(request))
        {
            return await authentication.ChallengeAsync(context);
        }

        return CreateResult(await SubmitCommandAsync(request, dispatcher));
    }

    /// <summary>The pump is stopped before the body is read, which may be slow, huge or broken.</summary>
    private static async Task<IResult> PostStopAsync(
        HttpContext context, CommandDispatcher dispatcher, HttpAuthentication authentication)
    {
        var request = new CommandRequest(CommandRequest.Stop, [], context.GetCaller().Role ?? Role.Viewer);
        if (!dispatcher.IsAuthorized(request))
        {
            return await authentication.ChallengeAsync(context);
        }

        var reply = await SubmitCommandAsync(request, dispatcher);
        return CreateResult(
            reply is null ? null : reply with { Id = CommandPayload.ParseStop(await ReadBodyAsync(context)).Id });
    }

    /// <summary>Returns null if the dispatcher's queue was full.</summary>
    private static async Task<ReplyMessage?> SubmitCommandAsync(CommandRequest request, CommandDispatcher dispatcher)
    {
        ReplyMessage? result = null;
        await dispatcher.SubmitCommandAsync(request with { OnReply = reply => result = reply });
        return result;
    }

    /// <summary>Reads at most one byte over the limit. A form becomes the JSON object of its fields.</summary>
    private static async Task<byte[]> ReadBodyAsync(HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        var body = new byte[CommandPayload.MaxBytes + 1];
        body = body[..await context.Request.Body.ReadAtLeastAsync(
            body, body.Length, throwOnEndOfStream: false, context.RequestAborted)];
        return context.Request.HasFormContentType ? CommandForm.ToJson(body) ?? body : body;
    }

    /// <summary>
    /// Gives every problem a reply's <c>ok</c> and <c>error</c>. MATLAB and Octave discard the body of an HTTP error,
    /// so a client may ask for it with status 200.
    /// </summary>
    private static async ValueTask<object?> AddReplyFieldsAsync(
        EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        var result = await next(call);
        return result is not ProblemResult problem ? result : problem with
        {
            Extensions = [.. problem.Extensions, ("ok", false), ("error", problem.Detail)],
            SuppressStatus = call.HttpContext.Request.Query.ContainsKey("suppress_response_codes"),
        };
    }

    private static IResult CreateResult(ReplyMessage? reply) => reply switch
    {
        null => Problems.CreateTooManyRequests(HttpMessages.TooManyRequests),
        { Refusal: { } validationError } => Problems.FromValidationError(
            validationError, validationError.Code == "unknown-command" ? StatusCodes.Status404NotFound
                : StatusCodes.Status400BadRequest,
            ("id", reply.Id), ("command", reply.Command), ("simulated", reply.Simulated)),
        _ => new LocalizedJsonResult(reply),
    };
}
