namespace RigGateway.Device;

/// <summary>
/// The system's monotonic clock, which both processes share and which wall clock changes do not affect.
/// </summary>
internal sealed class RigClock(TimeProvider time)
{
    private readonly long _startNs = GetNanoseconds(time);

    /// <summary>Seconds since the gateway started.</summary>
    public double Now => ToSeconds(GetNanoseconds(time));

    public static long GetNanoseconds(TimeProvider time) =>
        (long)((Int128)time.GetTimestamp() * 1_000_000_000 / time.TimestampFrequency);

    public double ToSeconds(long nanoseconds) => (nanoseconds - _startNs) / 1e9;
}
