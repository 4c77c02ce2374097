namespace RigGateway.Models.Patient.Numerics;

/// <summary>Stores one sample a step, for as long as the longest delay.</summary>
internal sealed class DelayLine<T>
    where T : struct
{
    private readonly double _step;
    private readonly T[] _ring;
    private int _next;

    /// <param name="initial">What is read for any time before the first sample.</param>
    public DelayLine(double step, double maxDelay, T initial)
    {
        _step = step;
        _ring = new T[ToStepCount(maxDelay)];
        Array.Fill(_ring, initial);
    }

    private DelayLine(DelayLine<T> other) => (_step, _ring, _next) = (other._step, [.. other._ring], other._next);

    public DelayLine<T> Clone() => new(this);

    public void Add(in T sample)
    {
        _ring[_next] = sample;
        _next = _next + 1 == _ring.Length ? 0 : _next + 1;
    }

    /// <summary>The sample that lies this many seconds, and at least one step, before the next to be added.</summary>
    public ref readonly T GetDelayed(double seconds)
    {
        var index = _next - ToStepCount(seconds);
        return ref _ring[index < 0 ? index + _ring.Length : index];
    }

    private int ToStepCount(double seconds) => Math.Max(1, (int)(seconds / _step + 0.5));
}
