using Microsoft.Extensions.Logging;
using RigGateway.Device;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Commands;

/// <summary>Authorises each command, passes it to its handler on the live thread, and publishes the reply.</summary>
internal sealed partial class CommandDispatcher(
    IEnumerable<ICommandHandler> handlers, RigSettings settings, LiveQueue queue, RigBus bus, RigClock clock,
    HealthRegistry health, TimeProvider time, ILogger logger)
{
    // Above the serial ports' queue limit, so that they cannot starve commands.
    private const int MaxQueueLength = 10_000;

    // Some commands take milliseconds. The broker's clients wait for each reply, so only the uplink can exceed this.
    private const int MaxPendingInstructorCommands = 64;

    private readonly Dictionary<string, ICommandHandler> _handlers =
        handlers.SelectMany(handler => handler.CommandNames, (handler, name) => (name, handler)).ToDictionary();

    // Each reply goes to every subscriber, so all viewers together get this many commands a second.
    private readonly TokenBucket _viewerRateLimit = new(perSecond: 50, burst: 100, time);
    private readonly Lock _lock = new();
    private int _pendingInstructorCommands;

    /// <summary>
    /// It is thread-safe. Commands are executed in order, and the queue is short enough that no flood drops a stop or
    /// delays it for long. The task completes when the command is answered or dropped.
    /// </summary>
    public Task SubmitCommandAsync(CommandRequest request)
    {
        var completion = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var increment = request.Role == Role.Instructor ? 1 : 0;
        lock (_lock)
        {
            if (!HasCapacityFor(request) || !queue.TryPostAction(ExecuteOnLiveThread, MaxQueueLength))
            {
                health.CountDropped("commands");
                return Task.CompletedTask;
            }

            Interlocked.Add(ref _pendingInstructorCommands, increment);
        }

        queue.WakeThread();
        return completion.Task;

        void ExecuteOnLiveThread()
        {
            ExecuteCommand(request);
            Interlocked.Add(ref _pendingInstructorCommands, -increment);
            completion.SetResult();
        }
    }

    public bool IsAuthorized(CommandRequest request)
    {
        if (request.Role == Role.Instructor)
        {
            return true;
        }

        if (request.Name == CommandRequest.Stop)
        {
            return settings.AnyoneMayStop;
        }

        return request.Name == "demo" && settings.AnyoneMayTurnKnobs;
    }

    private bool HasCapacityFor(CommandRequest request)
    {
        if (request is { Name: CommandRequest.Stop, Error: null } && IsAuthorized(request))
        {
            return true;
        }

        return request.Role == Role.Viewer ? _viewerRateLimit.TryAcquireToken()
            : _pendingInstructorCommands < MaxPendingInstructorCommands;
    }

    private void ExecuteCommand(CommandRequest request)
    {
        var reply = new ReplyMessage(null, NameSuggester.TruncateText(request.Name));
        try
        {
            var payload = request.Name == CommandRequest.Stop
                ? CommandPayload.ParseStop(request.Payload)
                : CommandPayload.Parse(request.Name, request.Payload);
            reply = reply with { Id = payload.Id };
            var (handler, now) = (GetHandler(request), clock.Now);
            if (payload.Deadline is { } deadline)
            {
                CommandDeadline.ThrowIfExpired(deadline, now);
            }

            handler.HandleCommand(request.Name, payload.Fields, now);
            reply = reply with { Request = payload.Text };
            if (request.Name == CommandRequest.Stop)
            {
                reply = reply with { Warning = bus.GetLatest<HealthMessage>()?.FindUncontrolledPulseWarning() };
            }
        }
        catch (ValidationException error)
        {
            reply = reply with { Refusal = error.Error };
        }

        LogCommand(reply.Command, request.Role, reply.Code ?? "ok");
        bus.Publish(reply);
        request.OnReply?.Invoke(reply with { Simulated = bus.Simulated });
    }

    private ICommandHandler GetHandler(CommandRequest request)
    {
        if (request.Error is { } validationError)
        {
            throw new ValidationException(validationError);
        }

        if (!_handlers.TryGetValue(request.Name, out var handler))
        {
            throw CreateUnknownCommandError(request.Name);
        }

        if (!IsAuthorized(request))
        {
            throw new ValidationException(
                "needs-key", CommandMessages.NeedsKey(new FieldMessage(request.Name), Role.Instructor.ToKebabCase()));
        }

        return handler;
    }

    private ValidationException CreateUnknownCommandError(string name) => name == "demo"
        ? new("not-the-demo", CommandMessages.NotTheDemo)
        : new("unknown-command",
            CommandMessages.Unknown(
                NameSuggester.TruncateText(name), NameSuggester.GetHint(name, _handlers.Keys), _handlers.Keys));

    [LoggerMessage(LogLevel.Debug, "Command {Command} from {Role}: {Result}")]
    private partial void LogCommand(string command, Role role, string result);
}
