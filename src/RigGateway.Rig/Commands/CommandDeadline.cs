namespace RigGateway.Rig.Commands;

/// <summary>The optional field <c>deadline</c>: when a command expires, on the gateway's clock.</summary>
internal static class CommandDeadline
{
    public const string FieldName = "deadline";

    // The clock starts from zero at a restart, so a deadline from before one would otherwise lie far in the future.
    private const double MaxLeadSeconds = 30;

    /// <exception cref="ValidationException">The deadline has passed, or is not on this gateway's clock.</exception>
    public static void ThrowIfExpired(InputValue deadline, double now)
    {
        var seconds = deadline.GetNumber();
        var gatewayTime = now.RoundToDecimals(3);
        if (now > seconds)
        {
            throw deadline.CreateError(
                "deadline-passed",
                CommandMessages.DeadlinePassed(now - seconds).With("deadline", seconds).With("t", gatewayTime));
        }

        if (seconds - now > MaxLeadSeconds)
        {
            throw deadline.CreateError(
                "deadline-too-far", CommandMessages.DeadlineTooFar(seconds, gatewayTime, MaxLeadSeconds));
        }
    }
}
