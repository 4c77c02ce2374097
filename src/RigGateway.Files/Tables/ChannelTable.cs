namespace RigGateway.Files.Tables;

/// <summary>The signals of a WFDB record or an EDF file, as columns that each have a rate of their own.</summary>
internal sealed class ChannelTable(InputFile header, IReadOnlyList<StoredChannel> channels) : Table
{
    // An even number, so that a chunk never ends between two packed samples.
    private const int ChunkSamples = 1 << 16;

    public override Message Name => header.Name;

    public override string SourceName => header.Name;

    public override IReadOnlyList<Column> Columns { get; } =
    [
        .. channels.Select((channel, index) =>
            channel.RateHz is >= FileLimits.MinRateHz / 100 and <= FileLimits.MaxRateHz
                ? new Column(index, channel.Name, channel.Unit is "" ? null : channel.Unit, new NumberStyle(false))
                { RateHz = channel.RateHz }
                : throw CreateDamagedError(header.Name, TableMessages.InvalidRate(index + 1, channel.RateHz))),
    ];

    public override TableHeader Heading { get; } = new(0, [.. channels.Select(channel => channel.Name)], []);

    public static ValidationException CreateDamagedError(string name, Message fault) =>
        new("damaged", TableMessages.DamagedHeader(name, fault));

    public override TableData ReadColumns(
        IEnumerable<Column> columns, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        Column[] requested = [.. columns.Distinct()];
        var (values, warning) = (new Dictionary<Column, Memory<double>>(), default(Message));
        foreach (var column in requested)
        {
            var (channel, file) = (channels[column.Index], channels[column.Index].File);
            using var signalFile = file.Error is { } error ? throw error
                : file.Path == header.Path ? null
                : InputFile.Open(file.Path);
            var stream = (signalFile ?? header).Stream;
            var frames = Math.Max(0, stream.Length - file.Start) * 8 / file.Format.GetBitCount() / file.FrameSamples;
            if (frames < file.Frames)
            {
                warning = TableMessages.Truncated(Name, 100.0 * frames / file.Frames);
            }

            var samples = ReadSamples(stream, channel, Math.Min(frames, file.Frames ?? frames), fraction =>
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Invoke((values.Count + fraction) / requested.Length);
            });
            values[column] = file.Onsets is { } onsets
                ? WithPauses(samples, channel, onsets)
                : samples.AsMemory((int)Math.Min(samples.Length, (long)channel.Skew * channel.PerFrame));
        }

        return new TableData(values, warning is null ? [] : [warning]);
    }

    public override void Dispose() => header.Dispose();

    private double[] ReadSamples(Stream stream, StoredChannel channel, long frames, Action<double> progress)
    {
        var (format, frameSamples) = (channel.File.Format, channel.File.FrameSamples);
        var values = AllocateSamples(frames * channel.PerFrame);
        var chunk = new byte[ChunkSamples * format.GetBitCount() / 8];
        var loaded = -1L;
        for (var index = 0; index < values.Length; index++)
        {
            var (frame, offset) = Math.DivRem(index, channel.PerFrame);
            var (chunkIndex, sampleIndex) = Math.DivRem(frame * frameSamples + channel.First + offset, ChunkSamples);
            if (chunkIndex != loaded)
            {
                progress((double)index / values.Length);
                (stream.Position, loaded) = (channel.File.Start + chunkIndex * chunk.Length, chunkIndex);
                stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
            }

            var sample = format.ReadSample(chunk, (int)sampleIndex);
            var value = (sample - channel.Baseline) / channel.Gain;
            values[index] = sample == channel.Missing || !double.IsFinite(value) ? double.NaN : value;
        }

        return values;
    }

    private double[] WithPauses(double[] samples, StoredChannel channel, IReadOnlyList<double> onsets)
    {
        var frames = Math.Min(onsets.Count, samples.Length / channel.PerFrame);
        var values =
            AllocateSamples(frames == 0 ? 0 : Math.Round(onsets[frames - 1] * channel.RateHz) + channel.PerFrame);
        Array.Fill(values, double.NaN);
        for (var frame = 0; frame < frames; frame++)
        {
            samples.AsSpan(frame * channel.PerFrame, channel.PerFrame)
                .CopyTo(values.AsSpan((int)Math.Round(onsets[frame] * channel.RateHz)));
        }

        return values;
    }

    private double[] AllocateSamples(double samples) =>
        samples <= FileLimits.MaxSamples ? new double[(int)samples] : throw FileLimits.CreateTooLongError(Name);
}
