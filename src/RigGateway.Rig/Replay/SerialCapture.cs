using RigGateway.Models.Signals;

namespace RigGateway.Rig.Replay;

internal sealed record PortRead(double Time, int BaudRate, byte[] Bytes);

/// <param name="Board">Its board's name; null if none was recognised.</param>
internal sealed record CapturedPort(string Path, string? Board, IReadOnlyList<PortRead> Reads);

/// <summary>What a rig's ports sent, before any decoding.</summary>
internal sealed record SerialCapture(FlowPosition FlowPosition, IReadOnlyList<CapturedPort> Ports);
