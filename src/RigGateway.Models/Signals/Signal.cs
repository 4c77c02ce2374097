using System.Runtime.InteropServices;

namespace RigGateway.Models.Signals;

/// <summary>An uniformly sampled quantity. A missing sample is <see cref="double.NaN"/>, never zero.</summary>
public sealed class Signal
{
    private readonly ReadOnlyMemory<double> _values;

    /// <summary>Wraps the samples without copying them.</summary>
    /// <param name="values">The samples, in time order.</param>
    /// <param name="rateHz">Samples a second.</param>
    /// <param name="start">The time of the first sample, in seconds.</param>
    public Signal(ReadOnlyMemory<double> values, double rateHz, double start = 0)
    {
        if (!(rateHz > 0 && double.IsFinite(rateHz)))
        {
            throw new ArgumentOutOfRangeException(nameof(rateHz), rateHz, "A sample rate is finite and positive.");
        }

        _values = values;
        RateHz = rateHz;
        Start = start;
    }

    /// <summary>The samples, in time order.</summary>
    public ReadOnlySpan<double> Values => _values.Span;

    /// <summary>Samples a second.</summary>
    public double RateHz { get; }

    /// <summary>The time of the first sample, in seconds.</summary>
    public double Start { get; }

    /// <summary>The number of samples, missing ones included.</summary>
    public int Count => _values.Length;

    /// <summary>The seconds covered, counting one interval for each sample.</summary>
    public double Duration => Count / RateHz;

    /// <summary>The time of a sample, in seconds.</summary>
    public double GetTime(int index) => Start + index / RateHz;

    /// <summary>The index of the sample nearest to a time, which may lie outside the signal.</summary>
    public int GetIndex(double time) => (int)Math.Round((time - Start) * RateHz);

    /// <summary>The value at a time by linear interpolation, or NaN in a gap and outside the signal.</summary>
    public double GetValueAt(double time)
    {
        const double Rounding = 1e-6;
        var position = (time - Start) * RateHz;
        if (!(position >= -Rounding && position <= Count - 1 + Rounding))
        {
            return double.NaN;
        }

        var index = (int)(position + Rounding);
        var fraction = position - index;
        return fraction < Rounding ? Values[index] : double.Lerp(Values[index], Values[index + 1], fraction);
    }

    /// <summary>The samples from one time up to another, which is excluded. Shares this signal's memory.</summary>
    public Signal Slice(double from, double to)
    {
        var first = Math.Clamp(GetIndex(from), 0, Count);
        return new Signal(_values[first..Math.Clamp(GetIndex(to), first, Count)], RateHz, GetTime(first));
    }

    /// <summary>The samples, for the code that owns their memory and must not copy a long recording.</summary>
    internal Span<double> GetWritableValues() => MemoryMarshal.AsMemory(_values).Span;
}
