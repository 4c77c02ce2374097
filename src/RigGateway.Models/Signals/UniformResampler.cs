namespace RigGateway.Models.Signals;

/// <summary>
/// Puts timed samples on a uniform grid. Samples that already lie on one are neither changed nor copied.
/// </summary>
internal static class UniformResampler
{
    // A file's times are often those of a logging computer, whose clock ticks this unevenly.
    private const double JitterSeconds = 0.055;

    /// <param name="times">In seconds, never going back. A sample whose time is NaN is excluded.</param>
    /// <returns>
    /// The signal, and whether its values had to be interpolated. There is none with fewer than two times, or if a
    /// stray time would make it mostly gap, or longer than <paramref name="maxSampleCount"/>.
    /// </returns>
    public static (Signal? Signal, bool Resampled) CreateSignal(
        ReadOnlyMemory<double> times, ReadOnlyMemory<double> values, int maxSampleCount)
    {
        (times, values) = DropUntimedRows(times, values);
        var span = times.Length < 2 ? 0 : times.Span[^1] - times.Span[0];
        if (!(span > 0 && double.IsFinite(span)) || !double.IsFinite(times.Length / span))
        {
            return default;
        }

        var resolution = GetResolution(times);
        if (times.Length / span * resolution > 1.5)
        {
            times = SpreadDuplicateTimes(times.Span);
            span = times.Span[^1] - times.Span[0];
        }

        // A time that was rounded, as 1/128 s is to 0.008 s, says less about a sample than its row does. Where the last
        // decimal place is about one step, a time that is out of line means a missing row.
        var step = span / (times.Length - 1);
        var rounded = Math.Abs(resolution / step - 1) > (times.Length > 50 ? 0.1 : 0.55);
        var tolerance = Math.Max(step / 100, rounded ? resolution : 0);
        return IsWithinTolerance(times.Span, step, tolerance)
            ? (new Signal(values, RoundRate(1 / step, times.Length), times.Span[0]), false)
            : InterpolateSamples(times, values.Span, maxSampleCount);
    }

    /// <summary>
    /// Drops rows with no time and, where a slower signal fills only every so many rows, its empty cells.
    /// </summary>
    private static (ReadOnlyMemory<double>, ReadOnlyMemory<double>) DropUntimedRows(
        ReadOnlyMemory<double> times, ReadOnlyMemory<double> values)
    {
        var filled = new Percentiles(
            values.Length - 1, row =>
                double.IsNaN(values.Span[row]) ? double.NaN : double.IsNaN(values.Span[row + 1]) ? 0 : 1);
        var slower = filled[50] == 0;
        if (!slower && !times.Span.Contains(double.NaN))
        {
            return (times, values);
        }

        var rows = Enumerable.Range(0, times.Length)
            .Where(row => !double.IsNaN(times.Span[row]) && !(slower && double.IsNaN(values.Span[row]))).ToArray();
        return (Array.ConvertAll(rows, row => times.Span[row]), Array.ConvertAll(rows, row => values.Span[row]));
    }

    /// <summary>
    /// The last decimal place in which the times are written, or 0 if it is finer than a microsecond.
    /// </summary>
    private static double GetResolution(ReadOnlyMemory<double> times)
    {
        var offsets = new Percentiles(times.Length, row => times.Span[row] - times.Span[0]).Values;
        return Enumerable.Range(0, 7).Select(digits => Math.Pow(10, -digits))
            .FirstOrDefault(unit =>
                offsets.All(offset => Math.Abs(Math.IEEERemainder(offset, unit)) < Math.Min(unit / 100, 1e-6)));
    }

    /// <summary>Gives each row a time of its own, where a coarse clock gave one to several.</summary>
    private static double[] SpreadDuplicateTimes(ReadOnlySpan<double> times)
    {
        var (first, last) = (times.IndexOfAnyExcept(times[0]), times.IndexOf(times[^1]));
        var step = last > first ? (times[last] - times[first]) / (last - first) : (times[^1] - times[0]) / first;
        var spread = new double[times.Length];
        for (int start = 0, end; start < times.Length; start = end)
        {
            end = start == last ? times.Length : start + times[start..].IndexOfAnyExcept(times[start]);
            var rowStep = start == 0 || start == last
                ? step
                : Math.Min((times[end] - times[start]) / (end - start), 2 * step);
            for (var row = start; row < end; row++)
            {
                spread[row] = start == 0 ? times[end] - (end - row) * rowStep : times[start] + (row - start) * rowStep;
            }
        }

        return spread;
    }

    private static bool IsWithinTolerance(ReadOnlySpan<double> times, double step, double tolerance)
    {
        var row = 0;
        while (row < times.Length && Math.Abs(times[row] - times[0] - row * step) <= tolerance)
        {
            row++;
        }

        return row == times.Length;
    }

    /// <summary>The roundest rate that moves the last sample by less than a thousandth of a step.</summary>
    private static double RoundRate(double rateHz, double count) => Enumerable.Range(0, 7)
        .Select(digits => Math.Round(rateHz, digits)).FirstOrDefault(
            round => Math.Abs(round / rateHz - 1) * count < 1e-3, rateHz);

    private static (Signal?, bool) InterpolateSamples(
        ReadOnlyMemory<double> timeOfRow, ReadOnlySpan<double> values, int maxSampleCount)
    {
        var steps = new Percentiles(
            timeOfRow.Length - 1, row =>
                timeOfRow.Span[row + 1] - timeOfRow.Span[row] is > 0 and var step ? step : double.NaN);
        var times = timeOfRow.Span;
        var typicalStep = steps.Values.Where(step => Math.Abs(step / steps[50] - 1) < 0.3)
            .DefaultIfEmpty(times[^1] - times[0]).Average();
        var rateHz = RoundRate(1 / typicalStep, Math.Min(times.Length, 10));
        var count = Math.Floor((times[^1] - times[0]) * rateHz + 1.01);
        if (!(count <= Math.Min(maxSampleCount, 1e6 + 20.0 * times.Length)))
        {
            return default;
        }

        var (even, gap, resampled) =
            (new double[(int)count], Gaps.GetMaxInterpolatedInterval(typicalStep, JitterSeconds), false);
        for (int index = 0, row = 0; index < even.Length; index++)
        {
            var (time, tolerance) = (times[0] + index / rateHz, typicalStep / 50);
            while (row + 1 < times.Length && times[row + 1] <= time + tolerance)
            {
                row++;
            }

            var onRow = time - times[row] <= tolerance;
            var between = !onRow && row + 1 < times.Length && times[row + 1] - times[row] <= gap;
            even[index] = onRow ? values[row]
                : between ? double.Lerp(
                    values[row], values[row + 1], (time - times[row]) / (times[row + 1] - times[row]))
                : double.NaN;
            resampled |= between;
        }

        return (new Signal(even, rateHz, times[0]), resampled);
    }
}
