using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

/// <summary>Turns a column of times into seconds that never go back. A row without a time keeps NaN.</summary>
internal static class TimeAxis
{
    /// <summary>The gap between two blocks whose times restart, so that no beat spans both.</summary>
    private const double BlockGapSeconds = 1;

    /// <summary>Times beyond this, about three years, count from an epoch and not from the recording's start.</summary>
    public const double Epoch = 1e8;

    /// <summary>Converts the column in place, and reverses all columns if the newest row comes first.</summary>
    public static void NormalizeTimes(
        SelectedColumn time, TableData data, IEnumerable<Column> others, ReadDiagnostics diagnostics)
    {
        var times = data[time.Column].Span;
        if (IsNewestFirst(times))
        {
            foreach (var column in others.Append(time.Column))
            {
                data[column].Span.Reverse();
            }

            diagnostics.Notes.Add(SignalMessages.RowsReversed(time.Table.Name));
        }

        var (previous, offset, restartCount, blocks) = (double.NaN, 0.0, 0, data.BlockStarts.ToHashSet());
        var newBlock = false;
        for (var row = 0; row < times.Length; row++)
        {
            newBlock |= blocks.Count > 0 && blocks.Contains(row);
            var seconds = times[row] * time.Unit.Factor + offset;
            if (seconds < previous)
            {
                // A logger may repeat its starting date past midnight, but otherwise a date leaves nothing to infer.
                var mayWrap = data.FirstDate is null || Math.Abs(previous - seconds - ClockTime.Day) < 60;
                var wrap = time.Column.Style.IsClock && mayWrap ? GetClockWrap(previous - seconds, times[row]) : null;
                var shift = wrap ?? (newBlock
                    ? previous - seconds + BlockGapSeconds
                    : throw CreateGoesBackError(time, row, previous, seconds));
                (offset, seconds, restartCount) =
                    (offset + shift, seconds + shift, restartCount + (wrap is null ? 1 : 0));
            }

            times[row] = seconds;
            (previous, newBlock) = double.IsNaN(seconds) ? (previous, newBlock) : (seconds, false);
        }

        if (restartCount > 0)
        {
            diagnostics.Warnings.Add(SignalMessages.BlocksJoined(time.Table.Name, restartCount + 1, BlockGapSeconds));
        }
    }

    /// <summary>Puts timed samples on a uniform grid, or rejects them.</summary>
    /// <param name="name">What messages call the samples.</param>
    public static (Signal Signal, bool Resampled) ResampleUniformly(
        Message name, ReadOnlyMemory<double> times, ReadOnlyMemory<double> values)
    {
        if (UniformResampler.CreateSignal(times, values, FileLimits.MaxSamples) is ({ } signal, var resampled))
        {
            return (signal, resampled);
        }

        double[] known = [.. times.ToArray().Where(time => !double.IsNaN(time))];
        var step = new Percentiles(known.Length - 1, row => known[row + 1] - known[row])[50];
        throw known is [var first, _, .., var last] && last > first && double.IsFinite(last - first)
            ? new ValidationException("stray-time", SignalMessages.StrayTime(name, known.Length, step, first, last))
            : new ValidationException("too-few-samples", SignalMessages.TooFewSamples(name));
    }

    /// <summary>What a clock lost by passing midnight or, if it shows only minutes and seconds, the hour.</summary>
    private static double? GetClockWrap(double stepBack, double clockTime) =>
        stepBack > 0.75 * ClockTime.Day ? ClockTime.Day
        : stepBack is > 0.9 * ClockTime.Hour and <= ClockTime.Hour && clockTime < 0.1 * ClockTime.Hour ? ClockTime.Hour
        : null;

    private static bool IsNewestFirst(ReadOnlySpan<double> times)
    {
        var (forward, back) = (0, 0);
        for (var row = 1; row < times.Length; row++)
        {
            forward += times[row] > times[row - 1] ? 1 : 0;
            back += times[row] < times[row - 1] ? 1 : 0;
        }

        return back > forward;
    }

    private static ValidationException CreateGoesBackError(SelectedColumn time, int row, double from, double to) => new(
        "time-goes-back", SignalMessages.TimeGoesBack(time, from, to, row + 1, ReadOptions.NoColumn));
}
