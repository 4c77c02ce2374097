namespace RigGateway.Files.Recordings;

/// <summary>
/// A channel's time range decimated for plotting: the minimum and maximum of each time bucket, so that no peak is lost
/// at any zoom. Buckets narrower than a sample give the samples themselves. NaN marks a gap.
/// </summary>
internal sealed record MinMaxTrace(List<double> T, List<double> Min, List<double> Max)
{
    public static MinMaxTrace FromRecording(RecordingFile file, string channel, double from, double to, int slices)
    {
        // Buckets are aligned to multiples of their width, so that the plot does not flicker while it is dragged.
        var width = (to - from) / slices;
        var outlines = width >= SampleBlock.MaxSeconds
            ? file.ReadOutlines(channel, from, to)
            : file.ReadBlocks(channel, from, to).SelectMany(block => block.Samples.Select((sample, index) =>
                new BlockOutline(
                    sample.Time, sample.Time, sample.Value, sample.Value, block.Outline.AfterGap && index == 0)));

        var envelope = new MinMaxTrace([], [], []);
        var hasCustomUnit = file.Channels.Any(item => item.Name == channel && item.Quantity == ChannelQuantity.Other);
        var (slice, previous) = ((BlockOutline?)null, double.NaN);
        foreach (var outline in outlines.Where(outline => outline.Last >= 0 && outline.First <= file.Seconds + 1e-6))
        {
            // A gap narrower than a bucket is invisible. One point on each side of the range is included.
            var gap = outline.AfterGap && outline.First - previous > width;
            previous = outline.Last;
            if (outline.Last < from || slice is not { } open)
            {
                slice = outline;
            }
            else if (!gap && Math.Floor(outline.First / width) == Math.Floor(open.First / width))
            {
                slice = open with
                {
                    Last = outline.Last,
                    Low = Math.Min(open.Low, outline.Low),
                    High = Math.Max(open.High, outline.High)
                };
            }
            else
            {
                envelope.AddSlice(open, hasCustomUnit);
                envelope.AddSlice(gap ? new BlockOutline(open.Last, outline.First, double.NaN, double.NaN, false)
                    : null, hasCustomUnit);
                slice = outline;
            }

            if (outline.First > to)
            {
                break;
            }
        }

        envelope.AddSlice(slice, hasCustomUnit);
        return envelope;
    }

    // A unit that the user chose may be far larger than what its sensor resolves.
    private void AddSlice(BlockOutline? slice, bool hasCustomUnit)
    {
        if (slice is var (first, last, low, high, _))
        {
            T.Add(Math.Round((first + last) / 2, 5));
            Min.Add(hasCustomUnit ? low.RoundToFigures(6) : Math.Round(low, 2));
            Max.Add(hasCustomUnit ? high.RoundToFigures(6) : Math.Round(high, 2));
        }
    }
}
