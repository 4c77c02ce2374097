using RigGateway.Device.Boards;

namespace RigGateway.Host.Doctor;

internal enum CheckStatus
{
    Ok,
    Note,
    Warning,
    Failed,
}

/// <summary>The result of one check. A warning or a failure always has a remedy.</summary>
internal sealed record CheckResult
{
    private CheckResult(string check, CheckStatus status, Message found, Message? advice) =>
        (Check, Verdict, Found, Advice) = (check, status, found, advice);

    public string Check { get; }

    public CheckStatus Verdict { get; }

    public Message Found { get; }

    public Message? Advice { get; }

    public IReadOnlyList<RawRow> Raw { get; init; } = [];

    /// <summary>For an unconfigured board: the suggested settings sections.</summary>
    public string? Settings { get; init; }

    public static CheckResult CreateOk(string check, Message found) => new(check, CheckStatus.Ok, found, null);

    public static CheckResult CreateNote(string check, Message found, Message? advice = null) =>
        new(check, CheckStatus.Note, found, advice);

    public static CheckResult CreateWarning(string check, Message found, Message advice) =>
        new(check, CheckStatus.Warning, found, advice);

    public static CheckResult CreateFailure(string check, Message found, Message advice) =>
        new(check, CheckStatus.Failed, found, advice);

    public static CheckResult CreateFailure(string check, Message message) =>
        CreateFailure(check, message, DoctorMessages.SeeTroubleshooting);
}
