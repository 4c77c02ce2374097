using MathNet.Numerics;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

/// <summary>Corrects, in place, the times of evenly taken samples whose row index is more accurate.</summary>
internal static class RowTimes
{
    /// <summary>Times every row from the few that have one, as VitalDB's first, second and last do.</summary>
    public static void FillMissingTimes(
        SelectedColumn time, Span<double> times, ReadOnlySpan<double> values, ReadDiagnostics diagnostics)
    {
        var (timed, untimed) = (new List<int>(), 0);
        for (var row = 0; time.Column.IsSparse && row < times.Length; row++)
        {
            timed.AddRange(double.IsNaN(times[row]) ? [] : [row]);
            untimed += double.IsNaN(times[row]) && !double.IsNaN(values[row]) ? 1 : 0;
        }

        if (timed is not [var first, .., var last] || untimed < timed.Count)
        {
            return;
        }

        // Two times may each be rounded by half a millisecond, or by a logger's jitter where they are far apart.
        var (start, step) = (times[first], (times[last] - times[first]) / (last - first));
        foreach (var (from, to) in timed.Zip(timed.Skip(1)))
        {
            if (Math.Abs(times[to] - times[from] - step * (to - from)) > 0.001 + 0.1 * step * (to - from))
            {
                throw new ValidationException(
                    "sparse-times",
                    SignalMessages.SparseTimes(time, timed.Count, ReadOptions.NoColumn).With("name", time.Table.Name));
            }
        }

        for (var row = 0; row < times.Length; row++)
        {
            times[row] = start + (row - first) * step;
        }

        diagnostics.Notes.Add(SignalMessages.TimesFilled(timed.Count, time.Table.Name));
    }

    /// <summary>
    /// Spaces out rows that were stamped as they reached a computer, several at once. The last row of a burst has
    /// waited least, so a line is fitted through those, and begun again after each pause.
    /// </summary>
    public static void SpreadBursts(
        SelectedColumn time, Span<double> times, ReadOnlySpan<double> values, ReadDiagnostics diagnostics)
    {
        if (FindBurstEnds(time, times) is not { Count: >= 5 } ends || 10 * values.Count(double.NaN) > values.Length)
        {
            return;
        }

        var timestamps = times.ToArray();
        var waits = new Percentiles(ends.Count, burst => timestamps[ends[burst] + 1] - timestamps[ends[burst]]);
        if (waits[50] > 1.2 || IsLastDigit(waits[50]))
        {
            return;
        }

        var (maxWait, even) = (Math.Max(0.15, 3 * waits[90]), timestamps.ToArray());
        for (int first = 0, from = 0, burst = 0; burst <= ends.Count; burst++)
        {
            var end = burst < ends.Count ? ends[burst] : timestamps.Length - 1;
            if (burst < ends.Count && timestamps[end + 1] - timestamps[end] <= maxWait)
            {
                continue;
            }

            if (!TryFitLine(even, timestamps, ends[from..burst], first..(end + 1), maxWait))
            {
                diagnostics.Warnings.Add(SignalMessages.IrregularBursts(time.Table.Name, ReadOptions.NoColumn));
                return;
            }

            (first, from) = (end + 1, burst + 1);
        }

        even.CopyTo(times);
        diagnostics.Notes.Add(SignalMessages.BurstsSpread(time.Table.Name));
    }

    /// <summary>The last row of each burst but the final one, or null if the rows do not come in bursts.</summary>
    private static List<int>? FindBurstEnds(SelectedColumn time, ReadOnlySpan<double> times)
    {
        if (times.Length < 20 || times.Contains(double.NaN))
        {
            return null;
        }

        // A computer's clock may tick within a burst. Elsewhere a short step is meant, as a solver's is.
        var isClock = time.Column.Style.IsClock || times[0] > TimeAxis.Epoch;
        var (maxBurstStep, shared) = (isClock ? (times[^1] - times[0]) / times.Length / 4 : 0, 0);
        for (var row = 1; row < times.Length; row++)
        {
            shared += times[row] - times[row - 1] <= maxBurstStep ? 1 : 0;
        }

        var ends = new List<int>();
        for (var row = 1; 10 * shared > times.Length && row < times.Length; row++)
        {
            ends.AddRange(times[row] - times[row - 1] > maxBurstStep ? [row - 1] : []);
        }

        return ends;
    }

    /// <summary>Times that were only rounded step by their last decimal place, and need no line.</summary>
    private static bool IsLastDigit(double step) => Math.Abs(Math.IEEERemainder(Math.Log10(step), 1)) < 0.001;

    /// <summary>False if a row's stamp is further from the line than any wait explains.</summary>
    private static bool TryFitLine(double[] even, double[] timestamps, List<int> ends, Range run, double maxWait)
    {
        var (first, end) = (run.Start.Value, run.End.Value);
        if (ends.Count < 3)
        {
            even.AsSpan(run).Fill(double.NaN);
            return true;
        }

        var (offset, step) = Fit.Line(
            [.. ends.Select(row => (double)(row - first))],
            [.. ends.Select(row => timestamps[row] - timestamps[first])]);
        step = Math.Abs(Math.Round(1 / step) * step - 1) * (end - first) < 0.5 ? 1 / Math.Round(1 / step) : step;
        var previous = first > 0 && !double.IsNaN(even[first - 1]) ? even[first - 1] : double.NegativeInfinity;
        for (var row = first; row < end; row++)
        {
            var fitted = timestamps[first] + (first == 0 ? 0 : offset) + (row - first) * step;
            even[row] = fitted > previous ? fitted : double.NaN;
            if (Math.Abs(fitted - timestamps[row]) > 2 * maxWait)
            {
                return false;
            }
        }

        return true;
    }
}
