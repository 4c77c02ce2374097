namespace RigGateway.Rig.Commands;

/// <summary>
/// Executes the commands published to <c>cmd/&lt;name&gt;</c>, on the live thread. It must never block.
/// </summary>
internal interface ICommandHandler
{
    IReadOnlyList<string> CommandNames { get; }

    /// <summary>
    /// Read every field and call <see cref="InputValues.ThrowIfUnknownFields"/> before changing anything.
    /// </summary>
    /// <param name="now">Seconds since the gateway started.</param>
    /// <exception cref="ValidationException">The command is rejected, and the message is the reply's error.</exception>
    void HandleCommand(string name, InputValues fields, double now);
}
