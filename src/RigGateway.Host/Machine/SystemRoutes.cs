using RigGateway.Host.Http;
using RigGateway.Host.Settings;
using RigGateway.Rig;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Machine;

internal sealed record ClockChange(DateTimeOffset? Utc);

/// <param name="Installed">Whether power and clock are there to be changed.</param>
/// <param name="NetworkSetsClock">Null where that is not known.</param>
internal sealed record SystemState(bool Installed, DateTime Utc, bool? NetworkSetsClock);

internal static partial class SystemRoutes
{
    private const int MinYear = 2025, MaxYear = 2099;

    // Two moves of the clock by the same difference would add up.
    private static readonly SemaphoreSlim ClockLock = new(1);

    public static void MapSystem(this IEndpointRouteBuilder api)
    {
        var instructorRoutes = api.MapGroup("").RequireInstructor();
        instructorRoutes.MapGet(
            "/settings", (GatewaySettings settings, RigSetup setup) => EffectiveSettings.Create(settings, setup));
        instructorRoutes.MapGet("/problem-report", ProblemReport.CreateDownloadAsync).LimitDownloads();
        instructorRoutes.MapGet("/system", GetStateAsync);
        instructorRoutes.MapPut("/system/clock", SetClockAsync);
        instructorRoutes.MapPost(
            "/system/shutdown", (RigSetup setup, Pipeline rig, ILogger<InstalledPi> logger) =>
                ShutDownAsync(ShutdownKind.PowerOff, setup, rig, logger));
        instructorRoutes.MapPost(
            "/system/restart", (RigSetup setup, Pipeline rig, ILogger<InstalledPi> logger) =>
                ShutDownAsync(ShutdownKind.Reboot, setup, rig, logger));
    }

    private static InstalledPi? FindPi(RigSetup setup) => InstalledPi.TryCreate(setup.Source, Environment.UserName);

    private static async Task<SystemState> GetStateAsync(RigSetup setup, TimeProvider time)
    {
        var pi = FindPi(setup);
        var network = pi is null ? null : await pi.IsClockSynchronizedAsync();
        return new SystemState(pi is not null, time.GetUtcNow().UtcDateTime, network);
    }

    private static Task<IResult> SetClockAsync(
        ClockChange body, RigSetup setup, TimeProvider time,
        ILogger<InstalledPi> logger) => RunOnPiAsync(setup, async pi =>
    {
        var receivedTimestamp = time.GetTimestamp();
        var requested = body.Utc is { Year: >= MinYear and <= MaxYear } utc ? utc : throw new ValidationException(
            new ValidationError("unlikely-date", SystemMessages.UnlikelyDate(MinYear, MaxYear))
            { Field = "utc" });
        if (await pi.IsClockSynchronizedAsync() is true)
        {
            return Problems.FromValidationError(
                new ValidationError("network-sets-clock", SystemMessages.NetworkSetsClock),
                StatusCodes.Status409Conflict);
        }

        await ClockLock.WaitAsync();
        try
        {
            var offset = requested + time.GetElapsedTime(receivedTimestamp) - time.GetUtcNow();
            await pi.AdjustClockAsync(offset);
            LogClockAdjusted(logger, offset.TotalSeconds);
            return Results.NoContent();
        }
        finally
        {
            ClockLock.Release();
        }
    });

    private static Task<IResult> ShutDownAsync(
        ShutdownKind kind, RigSetup setup, Pipeline rig, ILogger logger) => RunOnPiAsync(setup, async pi =>
    {
        // Whatever the system answers, the instructor has asked for the rig to stop.
        await rig.Dispatcher.SubmitCommandAsync(new CommandRequest(CommandRequest.Stop, [], Role.Instructor));
        if (!await pi.CanShutDownAsync(kind))
        {
            throw new LocalizedIOException(SystemMessages.PolkitDenied);
        }

        if (rig.Recorder.IsRecording)
        {
            await rig.Dispatcher.SubmitCommandAsync(new CommandRequest("record-stop", [], Role.Instructor));
        }

        await rig.Recorder.WaitUntilSavedAsync();
        LogShutdown(logger, kind.ToKebabCase());
        await pi.ShutDownAsync(kind);
        return Results.Accepted();
    });

    [LoggerMessage(LogLevel.Information, "clock: moved by {Seconds:0} s, at the instructor's request")]
    private static partial void LogClockAdjusted(ILogger logger, double seconds);

    [LoggerMessage(LogLevel.Information, "system: {Kind}, at the instructor's request")]
    private static partial void LogShutdown(ILogger logger, string kind);

    private static async Task<IResult> RunOnPiAsync(RigSetup setup, Func<InstalledPi, Task<IResult>> action)
    {
        try
        {
            return FindPi(setup) is { } pi ? await action(pi) : Problems.FromValidationError(
                new ValidationError("not-installed", SystemMessages.NotInstalled), StatusCodes.Status404NotFound);
        }
        catch (IOException error)
        {
            return Problems.FromValidationError(
                new ValidationError("system-refused", SystemMessages.SystemRefused(error.GetLocalizedMessage())),
                StatusCodes.Status503ServiceUnavailable);
        }
    }
}
