using System.Runtime.InteropServices;

namespace RigGateway.Device.Pacing;

internal enum PacerCommandKind
{
    Heartbeat,
    Repeat,
    Plan,
    ClearPlan,
    Stop,
    Trigger,
}

/// <summary>From the gateway to the pacer.</summary>
internal readonly record struct PacerCommand(
    PacerCommandKind Kind, BeatTiming Beat = default, TriggerTiming Trigger = default);

internal enum PacerReportKind
{
    /// <summary>Sent ten times a second, and at once when a flag changes.</summary>
    Heartbeat,
    Rise,
    Fall,
    TriggerRise,
    TriggerFall,
}

[Flags]
internal enum PacerFlags
{
    None = 0,
    RealTime = 1,
    ValveWriteFailed = 2,
    ButtonOpen = 4,
    TriggerWriteFailed = 8,
}

/// <summary>From the pacer to the gateway.</summary>
/// <param name="TimeNs">When the line was written, on the monotonic clock.</param>
/// <param name="LateNs">How long after its deadline; null for a fall that had none, on a stop.</param>
/// <param name="WakeNs">The part of the valve's lateness that passed before the write began.</param>
/// <param name="BeatNumber">That of the latest beat to begin or be skipped.</param>
/// <param name="NextEdgeNs">The deadline of the valve's next edge; null while stopped.</param>
internal readonly record struct PacerReport(
    PacerReportKind Kind, PacerFlags Flags, long TimeNs, long? LateNs = null, long BeatNumber = 0,
    long SkippedCount = 0,
    long? NextEdgeNs = null, TriggerTiming Trigger = default, long? WakeNs = null);

internal enum PacerExitCode
{
    GatewayExited = 0,
    CannotStart = 1,
    GatewayHung = 3,
    Signalled = 4,
}

/// <summary>
/// Both ends of the pipes are the same executable, so a message is a sync marker and the bytes of its struct: no
/// allocation, and small enough for an atomic write. Any other bytes in the pipe are skipped.
/// </summary>
internal static class PacerWire
{
    // No text contains these bytes, and no suffix of them is also a prefix.
    private const ulong Marker = 0xF8F9_FAFB_FCFD_FEFF;

    public static void SendMessage<T>(this Stream pipe, T message)
        where T : struct
    {
        var frame = new Frame<T>(Marker, message);
        pipe.Write(AsBytes(ref frame));

        // On Windows a child's standard input has a buffer, in which commands would wait for seconds.
        pipe.Flush();
    }

    /// <summary>False if the pipe stays full until the timeout. Nothing more may then be sent on it.</summary>
    public static bool TrySendMessage<T>(this Stream pipe, T message, TimeSpan timeout)
        where T : struct
    {
        if (OperatingSystem.IsWindows())
        {
            // On Windows the write would queue for the thread pool, and a busy pool would look like a hung pacer. It
            // may block instead, since no valve can be driven from Windows.
            pipe.SendMessage(message);
            return true;
        }

        var frame = new Frame<T>(Marker, message);
        var write = pipe.WriteAsync(AsBytes(ref frame).ToArray()).AsTask();
        if (Task.WaitAny([write], timeout) < 0)
        {
            return false;
        }

        write.GetAwaiter().GetResult();
        return true;
    }

    /// <summary>Waits for a message. False when the other process has closed the pipe.</summary>
    public static bool TryReceiveMessage<T>(this Stream pipe, out T message)
        where T : struct
    {
        Frame<T> frame = default;
        var bytes = AsBytes(ref frame);
        var isOpen = TryFillBuffer(pipe, bytes);
        while (isOpen && frame.Marker != Marker)
        {
            bytes[1..].CopyTo(bytes);
            isOpen = TryFillBuffer(pipe, bytes[^1..]);
        }

        message = frame.Message;
        return isOpen;
    }

    private static bool TryFillBuffer(Stream pipe, Span<byte> bytes) =>
        pipe.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;

    private static Span<byte> AsBytes<T>(ref T frame)
        where T : struct => MemoryMarshal.AsBytes(new Span<T>(ref frame));

    private readonly record struct Frame<T>(ulong Marker, T Message)
        where T : struct;
}
