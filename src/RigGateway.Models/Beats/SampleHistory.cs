namespace RigGateway.Models.Beats;

/// <summary>The latest samples of a stream in a fixed amount of memory, oldest first. Times must rise.</summary>
/// <param name="capacity">A power of two.</param>
internal sealed class SampleHistory(int capacity)
{
    private const int SearchRadius = 2;

    private readonly (double GetTime, double Value)[] _ring = new (double, double)[capacity];
    private int _first;

    public int Count { get; private set; }

    /// <summary>The time of the newest sample; minus infinity if there is none.</summary>
    public double End => Count > 0 ? GetTime(Count - 1) : double.NegativeInfinity;

    public double this[int index] => _ring[(_first + index) & (capacity - 1)].Value;

    public double GetTime(int index) => _ring[(_first + index) & (capacity - 1)].GetTime;

    public void Clear() => Count = 0;

    public void Add(double time, double value)
    {
        _ring[(_first + Count) & (capacity - 1)] = (time, value);
        (_first, Count) = Count < capacity ? (_first, Count + 1) : ((_first + 1) & (capacity - 1), Count);
    }

    public void ReplaceLast(double value) => _ring[(_first + Count - 1) & (capacity - 1)].Value = value;

    /// <summary>The index of the first sample at or after a time; <see cref="Count"/> if there is none.</summary>
    public int FindIndex(double time)
    {
        var (low, high) = (0, Count);

        // Samples are nearly uniform, so interpolation usually gives the index to within a few, which shortens the
        // search.
        if (Count > 2 * SearchRadius
            && (int)((time - GetTime(0)) / (End - GetTime(0)) * Count) is > SearchRadius and var guess)
        {
            guess = Math.Min(guess, Count - 1 - SearchRadius);
            low = GetTime(guess - SearchRadius) < time ? guess - SearchRadius + 1 : low;
            high = GetTime(guess + SearchRadius) < time ? high : guess + SearchRadius;
        }

        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = GetTime(middle) < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The value at a time by linear interpolation, held beyond either end. Needs a sample.</summary>
    public double GetValueAt(double time) => GetValueAt(time, FindIndex(time));

    /// <summary>The time-mean of <see cref="GetValueAt(double)"/> from one time to a later one.</summary>
    public double GetMean(double from, double to)
    {
        var next = FindIndex(from);
        var (area, time, value) = (0.0, from, GetValueAt(from, next));
        for (; next < Count && GetTime(next) < to; next++)
        {
            area += (GetTime(next) - time) * (this[next] + value) / 2;
            (time, value) = (GetTime(next), this[next]);
        }

        return (area + (to - time) * (GetValueAt(to, next) + value) / 2) / (to - from);
    }

    /// <summary>The index of the first highest (sign +1) or lowest (−1) sample from one index to another.</summary>
    public int FindExtreme(int sign, int first, int last)
    {
        var best = first;
        for (var i = first + 1; i <= last; i++)
        {
            best = sign * this[i] > sign * this[best] ? i : best;
        }

        return best;
    }

    private double GetValueAt(double time, int next) => next == 0 ? this[0]
        : next == Count ? this[next - 1]
        : double.Lerp(this[next - 1], this[next], (time - GetTime(next - 1)) / (GetTime(next) - GetTime(next - 1)));
}
