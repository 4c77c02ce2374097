using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RigGateway.Models.Patient.Numerics;

/// <summary>Views a struct that holds nothing but doubles as a vector, so that states can have named fields.</summary>
internal static class StateVector
{
    public static Span<double> AsSpan<TState>(ref TState state)
        where TState : unmanaged => MemoryMarshal.Cast<TState, double>(new Span<TState>(ref state));

    public static ReadOnlySpan<double> AsReadOnlySpan<TState>(in TState state)
        where TState : unmanaged => MemoryMarshal.Cast<TState, double>(new ReadOnlySpan<TState>(in state));

    /// <summary>Sets the result, which may be the start itself, to start + scale × direction.</summary>
    public static void AddScaled<TState>(in TState start, double scale, in TState direction, ref TState result)
        where TState : unmanaged
    {
        var from = AsReadOnlySpan(start);
        var along = AsReadOnlySpan(direction);
        var to = AsSpan(ref result);
        var i = 0;
        for (; i + 2 <= to.Length; i += 2)
        {
            (Vector128.Create(from[i..]) + scale * Vector128.Create(along[i..])).CopyTo(to[i..]);
        }

        if (i < to.Length)
        {
            to[i] = from[i] + scale * along[i];
        }
    }

    public static double GetSquaredLength<TState>(in TState state)
        where TState : unmanaged => GetSquaredDistance(state, default);

    public static double GetSquaredDistance<TState>(in TState first, in TState second)
        where TState : unmanaged
    {
        var from = AsReadOnlySpan(first);
        var to = AsReadOnlySpan(second);
        var (sums, i) = (Vector128<double>.Zero, 0);
        for (; i + 2 <= to.Length; i += 2)
        {
            var difference = Vector128.Create(to[i..]) - Vector128.Create(from[i..]);
            sums += difference * difference;
        }

        return Vector128.Sum(sums) + (i < to.Length ? (to[i] - from[i]) * (to[i] - from[i]) : 0);
    }
}

internal sealed class StateMean<TState>
    where TState : unmanaged
{
    private TState _sum;
    private int _count;

    public TState Value
    {
        get
        {
            var mean = default(TState);
            StateVector.AddScaled(mean, 1.0 / _count, _sum, ref mean);
            return mean;
        }
    }

    public void Add(in TState state)
    {
        StateVector.AddScaled(_sum, 1, state, ref _sum);
        _count++;
    }
}
