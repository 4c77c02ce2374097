using MathNet.Numerics.Statistics;
using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Analysis;

/// <summary>
/// Finds the steady segments of a recording by bottom-up merging: adjacent groups of beats are joined, the most
/// similar first, until each pair differs in some index by more than both its tolerance and its scatter.
/// </summary>
internal sealed class StateSegmenter
{
    /// <summary>Only the longest segments are listed beyond this number.</summary>
    public const int MaxSegmentCount = 50;

    // Merging takes a time that is quadratic in this, so a long recording starts from groups of several beats.
    private const int MaxGroupCount = 1000;
    private const double MinStandardErrors = 5;

    // A living subject's indices wander. Another state lies this many of the segments' standard deviations from the
    // longest one, or else this many times the threshold of a change.
    private const double MinStandardDeviations = 6;
    private const double MinDistanceWhenDrifting = 3;

    // Fewer beats in other states move a fit by a tenth of the change at most. With no flow there is no fit, and the
    // medians tolerate more.
    private const double MinMixedFraction = 0.1;
    private const double MinMixedFractionWithoutFlow = 0.2;

    // A shorter group is a transition, an ectopic beat or an artefact.
    private const int MinStateBeatCount = 4;
    private const int MinStateBeatCountWhenLong = 10;

    // The mean of the smallest 60 % of the absolute differences between two normal values, in standard deviations.
    private const double RetainedFraction = 0.6;
    private const double TrimmedMeanOfDifference = 0.561;
    private const int MaxLag = 3;

    private readonly IReadOnlyList<BeatRow> _beats;
    private readonly IReadOnlyList<BeatMetric> _indices;
    private readonly double[] _scatter;

    // A run of beats that belongs to no state is a change if it is this long. One ectopic beat disturbs two.
    private readonly int _minTransitionLength;

    /// <param name="beats">The usable beats, in time order.</param>
    public StateSegmenter(IReadOnlyList<BeatRow> beats, IReadOnlyList<BeatMetric> indices)
    {
        (_beats, _indices) = (beats, indices);
        _scatter = [.. indices.Select(EstimateScatter)];
        _minTransitionLength = Math.Max(3, beats.Count / 20);
    }

    /// <param name="analyzesLongest">Whether to mark the longest segment of a mixed recording as analysed.</param>
    /// <returns>
    /// The segments, of which there are none if the state does not change or is never steady, and whether so many beats
    /// are in other states than the longest segment's that results over all beats would mix them.
    /// </returns>
    public (List<SteadySegment> Segments, bool IsMixed) FindSegments(bool analyzesLongest)
    {
        var (count, size) = (_beats.Count, _beats.Count / MaxGroupCount + 1);
        if (count <= MinStateBeatCount)
        {
            return ([], false);
        }

        List<BeatGroup> groups =
        [
            .. Enumerable.Range(0, (count + size - 1) / size)
                .Select(i => CreateGroup(i * size, Math.Min(count, (i + 1) * size))),
        ];
        MergeSimilarGroups(groups);
        var minLength = Math.Max(2 * size, Math.Clamp(count / 20, MinStateBeatCount, MinStateBeatCountWhenLong));
        groups.RemoveAll(group => group.Length < minLength);
        MergeSimilarGroups(groups);
        var transitions = GetTransitions(groups);
        if (groups.Count == 1 && transitions.Count == 0)
        {
            return ([], false);
        }

        groups = [.. groups.Select(TrimTransitions).OrderByDescending(GetDuration)];
        var otherCount = groups is [var longest, ..] ? CountBeatsInOtherStates(longest, groups, transitions) : count;
        var hasFlow = _beats.Any(beat => beat.StrokeMl is not null);
        var isMixed = otherCount >= (hasFlow ? MinMixedFraction : MinMixedFractionWithoutFlow) * count;
        if (!isMixed && (otherCount == 0 || groups.Count < 2))
        {
            return ([], false);
        }

        groups = [.. groups.Take(MaxSegmentCount)];
        var analyzed = isMixed && analyzesLongest ? groups.FirstOrDefault() : null;
        groups.Sort((left, right) => left.Start.CompareTo(right.Start));
        var segments = groups.Select((group, i) => CreateSegment(group, groups[Math.Max(0, i - 1)], group == analyzed));
        return ([.. segments], isMixed);
    }

    /// <summary>
    /// One beat's standard deviation. Trimming ignores the changes themselves, and the longer lags include the swing of
    /// breathing. An estimate from few beats is uncertain, and so is enlarged.
    /// </summary>
    private double EstimateScatter(BeatMetric index)
    {
        return Enumerable.Range(1, Math.Clamp(_beats.Count / 8, 1, MaxLag)).Max(GetTrimmedMeanDifference)
            / TrimmedMeanOfDifference * (1 + 6.0 / Math.Max(1, _beats.Count));

        double GetTrimmedMeanDifference(int lag)
        {
            var differences = new Percentiles(
                _beats.Count - lag,
                i => Math.Abs(index.GetValue(_beats[i + lag]) - index.GetValue(_beats[i]) ?? double.NaN)).Values;
            return differences.Take((int)Math.Round(RetainedFraction * differences.Count)).DefaultIfEmpty().Average();
        }
    }

    /// <summary>The runs of beats outside every group, less those that one ectopic beat could cause.</summary>
    private List<BeatGroup> GetTransitions(List<BeatGroup> groups) =>
    [
        .. groups.Select(group => group.End).Prepend(0)
            .Zip(groups.Select(group => group.Start).Append(_beats.Count), CreateGroup)
            .Where(run => run.Length >= (run.Start == 0 || run.End == _beats.Count ? 2 : _minTransitionLength)),
    ];

    private int CountBeatsInOtherStates(BeatGroup reference, List<BeatGroup> groups, List<BeatGroup> transitions)
    {
        double[] deviations = [.. _indices.Select(index => Math.Sqrt(
            groups.Sum(group => group.Length * GetVariance(group, index)) / groups.Sum(group => group.Length)))];
        var transitionBeats = transitions.SelectMany(run => Enumerable.Range(run.Start, run.Length))
            .Select(beat => CreateGroup(beat, beat + 1));
        return groups.Concat(transitionBeats)
            .Where(group => Enumerable.Range(0, _indices.Count).Any(index => IsDistinct(group, index)))
            .Sum(group => group.Length);

        double GetVariance(BeatGroup group, BeatMetric index) =>
            double.MaxNumber(0, GetBeats(group.Start, group.End).Select(index.GetValue).Variance());

        bool IsDistinct(BeatGroup group, int index) =>
            GetDistance(reference, group, index) is > 1 and var distance
            && (distance > MinDistanceWhenDrifting
                || Math.Abs(group.GetMean(index) - reference.GetMean(index))
                > MinStandardDeviations * deviations[index]);
    }

    private BeatGroup CreateGroup(int start, int end)
    {
        var totals = new (double Sum, int Count)[_indices.Count];
        for (var index = 0; index < totals.Length; index++)
        {
            for (var beat = start; beat < end; beat++)
            {
                if (_indices[index].GetValue(_beats[beat]) is { } value && double.IsFinite(value))
                {
                    totals[index] = (totals[index].Sum + value, totals[index].Count + 1);
                }
            }
        }

        return new BeatGroup(start, end, totals);
    }

    private void MergeSimilarGroups(List<BeatGroup> groups)
    {
        List<double> distances = [.. groups.Zip(groups.Skip(1), GetMergeDistance)];
        while (distances.Count > 0 && distances.Min() is <= 1 and var smallest)
        {
            var i = distances.IndexOf(smallest);
            groups[i] = groups[i].AppendGroup(groups[i + 1]);
            groups.RemoveAt(i + 1);
            distances.RemoveAt(i);
            for (var pair = Math.Max(0, i - 1); pair <= i && pair < distances.Count; pair++)
            {
                distances[pair] = GetMergeDistance(groups[pair], groups[pair + 1]);
            }
        }
    }

    private double GetMergeDistance(BeatGroup left, BeatGroup right) =>
        right.Start - left.End >= _minTransitionLength ? double.PositiveInfinity : GetDistance(left, right);

    private double GetDistance(BeatGroup left, BeatGroup right) =>
        Enumerable.Range(0, _indices.Count).Max(index => GetDistance(left, right, index));

    /// <summary>The difference of two groups' means of one index, where 1 is the threshold of a change.</summary>
    private double GetDistance(BeatGroup left, BeatGroup right, int index)
    {
        var (leftCount, rightCount) = (left.Totals[index].Count, right.Totals[index].Count);
        var (leftMean, rightMean) = (left.GetMean(index), right.GetMean(index));
        var tolerance = Math.Max(
            _indices[index].AbsoluteTolerance, _indices[index].RelativeTolerance * Math.Abs(leftMean + rightMean) / 2);
        var standardError = _scatter[index] * Math.Sqrt(1.0 / leftCount + 1.0 / rightCount);
        return double.MaxNumber(
            0, Math.Abs(leftMean - rightMean) / Math.Max(tolerance, MinStandardErrors * standardError));
    }

    /// <summary>Removes the beats at either end that are still settling, or already changing.</summary>
    private BeatGroup TrimTransitions(BeatGroup group)
    {
        var (start, end) = (group.Start, group.End);
        while (end - start > MinStateBeatCount && GetDistance(CreateGroup(end - 1, end), group) > 0.5)
        {
            end--;
        }

        while (end - start > MinStateBeatCount && GetDistance(CreateGroup(start, start + 1), group) > 0.5)
        {
            start++;
        }

        const int MaxSettlingBeatCount = 30;
        var settlingCount = Settling.CountSettlingBeats(
            [.. GetBeats(start, Math.Min(end, start + MaxSettlingBeatCount)).Select(beat => beat.MeanMmHg)]);
        return CreateGroup(Math.Min(start + settlingCount, end - MinStateBeatCount), end);
    }

    private IEnumerable<BeatRow> GetBeats(int start, int end) => _beats.Take(start..end);

    private double GetDuration(BeatGroup group) => GetBeats(group.Start, group.End).Sum(beat => beat.Period);

    private SteadySegment CreateSegment(BeatGroup group, BeatGroup previous, bool isAnalyzed) => new()
    {
        From = _beats[group.Start].Onset,
        To = _beats[group.End - 1].Beat.End,
        BeatCount = group.Length,
        IsAnalyzed = isAnalyzed,
        Indices = _indices
            .Select(index => (index.Name, Median: GetBeats(group.Start, group.End).GetMedian(index.GetValue)))
            .Where(index => double.IsFinite(index.Median ?? double.NaN))
            .ToDictionary(index => index.Name, index => index.Median!.Value),
        ChangedIndices = [.. _indices.Where((_, i) => GetDistance(previous, group, i) > 1).Select(index => index.Name)],
    };

    /// <summary>The beats from <paramref name="Start"/> up to <paramref name="End"/>, which is excluded.</summary>
    /// <param name="Totals">The sum and the count of each index's known values.</param>
    private sealed record BeatGroup(int Start, int End, (double Sum, int Count)[] Totals)
    {
        public int Length => End - Start;

        public double GetMean(int index) => Totals[index].Sum / Totals[index].Count;

        public BeatGroup AppendGroup(BeatGroup next) => new(
            Start, next.End,
            [.. Totals.Zip(next.Totals, (left, right) => (left.Sum + right.Sum, left.Count + right.Count))]);
    }
}
