using MathNet.Numerics.Statistics;
using RigGateway.Device.Sensors;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Doctor;

/// <summary>One field of a board's lines, over the observation time.</summary>
/// <param name="Number">Its position in the line, from 1.</param>
/// <param name="Key">Its name in the settings: its label if that is plain text, or else its number.</param>
internal sealed record PrintedField(int Number, string Key, IReadOnlyList<Sample> Samples)
{
    /// <summary>The unit that the board prints with it, or empty.</summary>
    public string PrintedUnit { get; init; } = "";

    public bool IsInEveryLine { get; init; } = true;

    public double Mean => Samples.Average(sample => sample.Value);

    /// <summary>Its time unit, if it is the board's timestamp.</summary>
    public string? TimeUnit
    {
        get
        {
            var steps = Samples.Zip(Samples.Skip(1), (previous, next) => next.Value - previous.Value).ToList();
            var perSecond = steps.Where(step => step > 0).Sum() / (Samples[^1].Time - Samples[0].Time);
            return steps.Count(step => step < 0) > 1 ? null : perSecond switch
            {
                > 0.7 and < 1.4 when steps.Count(step => step > 0) > steps.Count / 2 => "s",
                > 700 and < 1400 => "ms",
                > 7e5 and < 1.4e6 => "us",
                _ => null,
            };
        }
    }

    /// <summary>Whether it oscillates smoothly over its range, unlike noise.</summary>
    public bool IsPulsatile
    {
        get
        {
            // The median of three readings removes an outlier, which would otherwise set the range.
            var values = Samples.Skip(2).Select((sample, i) =>
                new[] { Samples[i].Value, Samples[i + 1].Value, sample.Value }.Median()).DefaultIfEmpty().ToList();
            var (low, span, high, swingCount) = (values.Min(), values.Max() - values.Min(), (bool?)null, 0);
            foreach (var level in values.Select(value => (value - low) / span).Where(level => level is < 0.3 or > 0.7))
            {
                (swingCount, high) = (swingCount + (high == (level < 0.3) ? 1 : 0), level > 0.7);
            }

            // That median makes noise correlate by 0.56 with its neighbour.
            return swingCount >= 3 && Correlation.Pearson(values.Skip(1), values.SkipLast(1)) > 0.75;
        }
    }

    public Message Summary =>
        DoctorMessages.FieldSummary(
            Samples.Min(sample => sample.Value), Samples.Max(sample => sample.Value),
            TimeUnit is { } unit ? DoctorMessages.FieldIsClock(unit) : IsInterleaved ? DoctorMessages.FieldIsInterleaved
                : IsPulsatile ? DoctorMessages.FieldPulses : DoctorMessages.FieldIsFlat);

    /// <summary>Whether it interleaves several signals, as bare numbers on separate lines do.</summary>
    public bool IsInterleaved
    {
        get
        {
            var detector = new InterleavingDetector();
            var interleavedCount = Samples.Count(sample =>
            {
                detector.Add(sample.Value);
                return detector.IsInterleaved;
            });

            // Noise reverses as often, but is as far from its second neighbour as from its first.
            return 2 * interleavedCount > Samples.Count
                && Enumerable.Range(2, 3).Any(lag => GetMeanDifference(lag) < GetMeanDifference(1) / 2);
        }
    }

    /// <summary>
    /// The fields that have numbers: those of the most common shape of line and, if all of them are labelled, those of
    /// every other labelled line that recurs.
    /// </summary>
    public static List<PrintedField> FromReads(IEnumerable<PortRead> reads)
    {
        const int MinRecurrenceCount = 3;
        var shapes = PrintedLines.GroupByShape(reads);
        if (shapes.MaxBy(shape => shape.Count) is not { } commonest)
        {
            return [];
        }

        var lines = IsLabelled(commonest)
            ? [.. shapes.Where(shape => shape == commonest || (shape.Count >= MinRecurrenceCount && IsLabelled(shape)))
                .SelectMany(shape => shape)]
            : commonest;
        var values = lines.SelectMany(line => line.Select((value, index) =>
            (Key: IsValidKey(value.Name) ? value.Name : $"{index + 1}", Value: value)));
        return
        [..
            from field in values.GroupBy(entry => entry.Key, entry => entry.Value).Index()
            let samples = field.Item.Select(value => value.Sample).Where(sample => !double.IsNaN(sample.Value))
                .OrderBy(sample => sample.Time).ToList()
            where samples.Count > 1
            select new PrintedField(field.Index + 1, field.Item.Key, samples)
            {
                PrintedUnit = field.Item.First().Unit,
                IsInEveryLine = field.Item.Count() >= lines.Count,
            }
        ];
    }

    private static bool IsLabelled(List<PrintedValue[]> lines) => lines[0].All(value => IsValidKey(value.Name));

    // Such a label is safe to print, and is read back unchanged from the settings file.
    private static bool IsValidKey(string label) => label is [var initial, ..] && char.IsLetter(initial)
        && label.All(character => char.IsLetterOrDigit(character) || "_ -./()[]".Contains(character));

    private double GetMeanDifference(int lag) =>
        Samples.Zip(Samples.Skip(lag), (previous, next) => Math.Abs(next.Value - previous.Value)).DefaultIfEmpty()
            .Average();
}
