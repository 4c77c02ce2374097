using RigGateway.Files.Recordings;
using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

internal static class RecordingSignalReader
{
    public static RecordedSignals ReadSignals(
        InputFile input, ReadOptions options, ReadDiagnostics diagnostics, Action<double> progress,
        CancellationToken cancellation)
    {
        using var file = new RecordingFile(input.Path, input.Name);
        var summary = file.Summary;
        diagnostics.Notes.Add(SignalMessages.RecordingLength(summary.Name, file.Seconds));
        diagnostics.Warnings.AddRange(
            summary.Interrupted ? [SignalMessages.RecordingInterrupted(summary.Problem)] : []);
        var running = summary.State == RecordingState.Recording;
        if (running)
        {
            diagnostics.Warnings.Add(SignalMessages.RecordingNotEnded(file.Seconds));
        }

        if (options is not
            { TimeColumn: null, TimeUnit: null, PressureUnit: null, FlowUnit: null, RateHz: null, FlowRateHz: null }
            || new[] { options.PressureColumn, options.FlowColumn }.Any(column =>
                column is not null && !ReadOptions.IsNone(column)))
        {
            diagnostics.Warnings.Add(SignalMessages.OptionsNotUsed);
        }

        var rows = SelectRows(file, options.TimeRange);

        Signal? ReadChannel(string channel, string? column, double progressStart, double progressShare)
        {
            var (times, values) = ReadOptions.IsNone(column) ? ([], []) : ReadSamples(file, rows, channel, time =>
            {
                cancellation.ThrowIfCancellationRequested();
                progress(progressStart + progressShare * Math.Clamp(time / (file.Seconds + 1), 0, 1));
            });
            if (times.Count < 2)
            {
                return null;
            }

            var signal = TimeAxis.ResampleUniformly(SignalMessages.ChannelOfRecording(channel, summary.Name), times,
                values).Signal;
            Message title = channel switch
            {
                Channel.Pressure => SignalMessages.PressureTitle,
                Channel.Flow => SignalMessages.FlowTitle,
                _ => (Message)(char.ToUpperInvariant(channel[0]) + channel[1..]),
            };
            diagnostics.Notes.Add(
                SignalMessages.ChannelRate(title, signal.RateHz, ReadDiagnostics.DescribeMissing(signal)));
            return signal;
        }

        return new RecordedSignals
        {
            Pressure = ReadChannel(Channel.Pressure, options.PressureColumn, 0, 0.9),
            Flow = ReadChannel(Channel.Flow, options.FlowColumn, 0.9, 0.1),
            ExtraSignals =
            [..
                from channel in file.ExtraChannels
                let signal = ReadChannel(channel.Name, null, 1, 0)
                where signal is not null
                select new ExtraSignal(channel, signal, channel.Board == file.Channels[0].Board)
            ],
            FlowPosition = summary.FlowPosition.GetValueOrDefault(),
            FlowPositionStated = true,
            Simulated = summary.Simulated == true,
            Replayed = summary.Replayed == true,
            RestingFloorMmHg = file.RestingFloorMmHg,
            Name = summary.Name,
            StillRecording = running,
            Edges = [.. file.Edges.Where(edge => edge.Time >= 0).OrderBy(edge => edge.Time)],
        };
    }

    /// <summary>The time range with a margin. An empty one gives everything, for the error message.</summary>
    private static SampleRows SelectRows(RecordingFile file, (double From, double To) range)
    {
        const double MarginSeconds = 2;
        if (Math.Min(range.To, file.Seconds) - Math.Max(range.From, 0) < 1)
        {
            return SampleRows.FromRecording(file);
        }

        var (from, to) = (Math.Max(0, range.From - MarginSeconds), Math.Min(file.Seconds, range.To + MarginSeconds));
        return SampleRows.FromRecording(file) with
        {
            Samples = channel => file.ReadBlocks(channel, from, to).SelectMany(block => block.Samples),
            From = from,
            To = to,
        };
    }

    /// <summary>
    /// With NaN for each sample that was lost, so that not even the shortest gap is interpolated over.
    /// </summary>
    private static (ArraySegment<double> Times, ArraySegment<double> Values) ReadSamples(
        RecordingFile file, SampleRows rows, string channel, Action<double> onProgress)
    {
        var fraction = (rows.To - rows.From + 1) / (file.Seconds + 1);
        var capacity = (int)Math.Min(fraction * file.GetMaxSampleCount(channel) + 1, FileLimits.MaxSamples);
        var (times, values, count) = (new double[capacity], new double[capacity], 0);
        foreach (var (time, value) in rows.ReadWithGaps(channel).WithProgress(sample => onProgress(sample.Time)))
        {
            if (count == times.Length)
            {
                var newCapacity = count < FileLimits.MaxSamples
                    ? Math.Min(count + count / 4 + 1, FileLimits.MaxSamples)
                    : throw FileLimits.CreateTooLongError(file.Summary.Name);
                Array.Resize(ref times, newCapacity);
                Array.Resize(ref values, newCapacity);
            }

            // The file's floats have some seven digits.
            (times[count], values[count++]) = (time, Math.Round(value, 4));
        }

        return (new(times, 0, count), new(values, 0, count));
    }
}
