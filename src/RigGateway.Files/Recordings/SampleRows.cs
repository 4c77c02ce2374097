using RigGateway.Models.Signals;

namespace RigGateway.Files.Recordings;

/// <summary>One row of an export. Unknown values are NaN.</summary>
internal readonly record struct SampleRow(
    double Time, double Pressure, double Flow, double Valve, double Model, double[] ExtraValues);

/// <summary>
/// The table that CSV and Excel hold: a row for each pressure sample, with the other signals interpolated to its time.
/// </summary>
/// <param name="Samples">A channel's samples in time order. It is called more than once.</param>
/// <param name="HasValve">Whether the valve is known to be low where there is no edge at all.</param>
/// <param name="ExtraChannels">The channels beyond the default two, whose columns come last.</param>
internal sealed record SampleRows(
    Func<string, IEnumerable<Sample>> Samples, IEnumerable<RecordedEdge> Edges, double From, double To,
    bool HasValve, FlowPosition FlowPosition, bool Simulated, IReadOnlyList<Channel> ExtraChannels)
{
    public string[] Header { get; } =
        [.. ExportedColumns.Standard, .. ExtraChannels.Select(ExportedColumns.GetHeading)];

    public static SampleRows FromRecording(RecordingFile file) => new(
        file.ReadSamples, file.Edges, 0, file.Seconds,
        file.Summary.HasValve, file.Summary.FlowPosition.GetValueOrDefault(), file.Summary.Simulated == true,
        file.ExtraChannels);

    /// <summary>
    /// The rows continue through a gap in the pressure, and follow the flow if there is no pressure at all.
    /// </summary>
    public IEnumerable<SampleRow> ReadRows()
    {
        var pressure = ReadWithGaps(Channel.Pressure);
        var clock = pressure.Any() ? pressure
            : ReadWithGaps(Channel.Flow).Select(sample => sample with { Value = double.NaN });
        using var flow = new Interpolator(Samples(Channel.Flow));
        using var model = new Interpolator(Samples(Channel.Model));
        var others = ExtraChannels.Select(channel => new Interpolator(Samples(channel.Name))).ToArray();
        using var edges = Edges.GetEnumerator();
        var hasNext = edges.MoveNext();
        var valve = hasNext ? (edges.Current.Systole ? 0 : 1) : HasValve ? 0 : double.NaN;
        foreach (var (time, value) in clock)
        {
            for (; hasNext && edges.Current.Time <= time; hasNext = edges.MoveNext())
            {
                valve = edges.Current.Systole ? 1 : 0;
            }

            yield return new SampleRow(
                time, value, flow.GetValueAt(time), valve, model.GetValueAt(time), GetValuesAt(others, time));
        }

        Array.ForEach(others, other => other.Dispose());
    }

    /// <summary>A channel at its own rate, with NaN for each sample that is missing.</summary>
    public IEnumerable<Sample> ReadWithGaps(string channel)
    {
        // The newest samples were still in transit when the recording was interrupted, which is not a gap.
        const double MaxDelay = 1;
        const double Rounding = 1e-6;

        var samples = Samples(channel).SkipWhile(sample => sample.Time < From)
            .TakeWhile(sample => sample.Time <= To + Rounding);
        if (samples.Take(6).ToList() is [var first, _, ..] start)
        {
            var intervals = start.Zip(start.Skip(1), (one, next) => next.Time - one.Time).Order().ToList();
            var step = intervals[(intervals.Count - 1) / 2];
            for (var missing = Math.Floor((first.Time - From) / step - 0.05); missing > 0; missing--)
            {
                yield return new Sample(first.Time - missing * step, double.NaN);
            }
        }

        var (lastTime, lastStep) = (double.NaN, double.NaN);
        foreach (var (sample, step, missingCount) in GapDetector.CountMissing(samples))
        {
            for (var missing = 1.0; missing <= missingCount; missing++)
            {
                yield return new Sample(double.Lerp(lastTime, sample.Time, missing / (missingCount + 1)), double.NaN);
            }

            (lastTime, lastStep) = (sample.Time, step);
            yield return sample;
        }

        for (var time = lastTime + lastStep; To - lastTime > MaxDelay && time < To - Rounding; time += lastStep)
        {
            yield return new Sample(time, double.NaN);
        }
    }

    /// <summary>
    /// A row's cells in the order of <see cref="Header"/>, rounded far below what the boards resolve.
    /// </summary>
    public void FillCells(Span<double> cells, SampleRow row)
    {
        cells[0] = row.Time.RoundToDecimals(5);
        cells[1] = row.Pressure.RoundToDecimals(3);
        cells[2] = row.Flow.RoundToDecimals(3);
        cells[3] = row.Valve;
        cells[4] = row.Model.RoundToDecimals(3);
        cells[5] = FlowPosition == FlowPosition.Outflow ? 1 : 0;
        cells[6] = Simulated ? 1 : 0;
        for (var i = 0; i < ExtraChannels.Count; i++)
        {
            var digits = ExtraChannels[i].Quantity == ChannelQuantity.Other;
            cells[7 + i] = digits ? row.ExtraValues[i].RoundToFigures(6) : row.ExtraValues[i].RoundToDecimals(3);
        }
    }

    private static double[] GetValuesAt(Interpolator[] channels, double time) =>
        channels.Length == 0 ? [] : Array.ConvertAll(channels, channel => channel.GetValueAt(time));
}
