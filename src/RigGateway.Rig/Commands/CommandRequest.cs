using RigGateway.Rig.Live;

namespace RigGateway.Rig.Commands;

internal enum Role
{
    Viewer,
    Instructor,
}

/// <param name="Name">The topic after <c>cmd/</c>.</param>
internal sealed record CommandRequest(string Name, byte[] Payload, Role Role)
{
    public const string Stop = "stop";

    public ValidationError? Error { get; init; }

    /// <summary>Where the reply goes, besides <c>reply</c>. It is called on the live thread.</summary>
    public Action<ReplyMessage>? OnReply { get; init; }
}
