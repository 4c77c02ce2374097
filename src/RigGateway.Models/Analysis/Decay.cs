using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>An exponential fitted to the diastole of the averaged beat.</summary>
public sealed record Decay
{
    private const int MinPointCount = 4;
    private const double MinSeconds = 0.04;

    // A curve that deviates from the exponential by this fraction of its fall is no decay.
    private const double MaxResidualFraction = 0.12;

    // A floor must be known to this fraction of the pressure above it.
    private const double MaxFloorErrorFraction = 0.1;

    internal Decay(double tauS, double floorMmHg) => (TauS, FloorMmHg) = (tauS, floorMmHg);

    /// <summary>The time constant, in seconds.</summary>
    public double TauS { get; }

    /// <summary>The pressure that it falls towards.</summary>
    public double FloorMmHg { get; }

    /// <summary>Fits the fall towards a known floor; null if the pressure does not fall towards it.</summary>
    /// <param name="ejectionTime">The seconds from the foot to the end of ejection, if they are known.</param>
    internal static Decay? FitExponential(AveragedBeat beat, double? ejectionTime, double floorMmHg)
    {
        var (first, last) = GetDiastoleRange(beat, ejectionTime);
        Span<double> x = stackalloc double[3];
        var rms = Math.Sqrt(BuildEquations(beat, first, last, floorMmHg).SolveSystem(x) / (last - first + 1));
        var fall = beat.PressureMmHg[first] - beat.PressureMmHg[last];
        return last - first >= Math.Max(MinPointCount - 1, MinSeconds / beat.Interval) && x[1] > 0.01
            && rms < MaxResidualFraction * fall && beat.PressureMmHg[last] > floorMmHg - 1
            ? new Decay(1 / x[1], floorMmHg)
            : null;
    }

    /// <summary>
    /// The floor that the bend of the decay points to; null unless all of it and its later part agree.
    /// </summary>
    internal static (double MmHg, double Error)? FindFloor(AveragedBeat beat, double? ejectionTime)
    {
        var (first, last) = GetDiastoleRange(beat, ejectionTime);
        var (whole, late) = (FitAsymptote(beat, first, last), FitAsymptote(beat, first + (last - first) / 5, last));
        var maxError = MaxFloorErrorFraction * (beat.PressureMmHg.Average() - whole.MmHg);
        return last - first >= 3 * MinPointCount && whole.Error < maxError
            && Math.Abs(late.MmHg - whole.MmHg) < 2 * maxError
            && whole.MmHg < beat.PressureMmHg.Min() + 1
            ? whole
            : null;
    }

    /// <summary>Leaves out the dicrotic wave at one end, and the start of the next ejection at the other.</summary>
    private static (int First, int Last) GetDiastoleRange(AveragedBeat beat, double? ejectionTime)
    {
        var (count, peak) = (beat.PressureMmHg.Count, beat.PressureMmHg.FindMaxIndex());
        var end = Math.Clamp(ejectionTime / beat.Interval ?? double.Lerp(peak, count, 0.2), peak, count - 1);
        return ((int)double.Lerp(end, count - 1, 0.2), (int)double.Lerp(end, count - 1, 0.9));
    }

    private static (double MmHg, double Error) FitAsymptote(AveragedBeat beat, int first, int last)
    {
        var sums = BuildEquations(beat, first, last, null);
        Span<double> x = stackalloc double[3];
        var variance = sums.SolveSystem(x) / Math.Max(1, sums.RowCount - 3);
        var floor = x[2] / x[1];
        var head = Math.Abs(beat.PressureMmHg[(first + last) / 2] - floor);
        return x[1] > 0 ? (floor, Math.Sqrt(variance * sums.GetVariance(1)) / x[1] * head) : (double.NaN, double.NaN);
    }

    /// <summary>
    /// The equation in its integral form, P = P0 − ∫(P − floor) dt/τ, which is linear in 1/τ and floor/τ.
    /// </summary>
    private static NormalEquations BuildEquations(AveragedBeat beat, int first, int last, double? floorMmHg)
    {
        var (sums, pressure, area) = (new NormalEquations(3), beat.PressureMmHg, 0.0);
        for (var i = first; i <= last; i++)
        {
            area += i > first ? ((pressure[i - 1] + pressure[i]) / 2 - (floorMmHg ?? 0)) * beat.Interval : 0;
            sums.AddRow([1, -area, floorMmHg is null ? (i - first) * beat.Interval : 0], pressure[i]);
        }

        return sums;
    }
}
