namespace RigGateway;

/// <summary>A rate limiter. It is not thread-safe.</summary>
internal sealed class TokenBucket(double perSecond, double burst, TimeProvider time)
{
    private long _lastTimestamp = time.GetTimestamp();
    private double _used;

    /// <summary>Counts an event unless it is over the rate.</summary>
    public bool TryAcquireToken()
    {
        var allowed = AcquireToken() == TimeSpan.Zero;
        _used -= allowed ? 0 : 1;
        return allowed;
    }

    public TimeSpan AcquireToken()
    {
        var now = time.GetTimestamp();
        _used = Math.Max(0, _used - time.GetElapsedTime(_lastTimestamp, now).TotalSeconds * perSecond) + 1;
        _lastTimestamp = now;
        return TimeSpan.FromSeconds(Math.Max(0, _used - burst) / perSecond);
    }
}
