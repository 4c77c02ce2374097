namespace RigGateway.Models.Patient;

/// <summary>Takes the sample by reference, because it has 200 bytes.</summary>
internal delegate double SampleSelector(in PatientSample sample);

/// <summary>A segment of a run, and the figures that a monitor would show for it. An unknown figure is NaN.</summary>
public sealed class PatientWindow
{
    internal const double MlPerSToLPerMin = 0.06;

    private readonly PatientSample[] _samples;
    private readonly List<ArraySegment<PatientSample>> _beats;
    private readonly List<ArraySegment<PatientSample>> _breaths;

    internal PatientWindow(PatientSample[] samples)
    {
        _samples = samples;
        _beats = FindWholeCycles((in sample) => sample.Beat);
        _breaths = FindWholeCycles((in sample) => sample.Breath);
    }

    /// <summary>At <see cref="PatientSample.RateHz"/>.</summary>
    public IReadOnlyList<PatientSample> Samples => _samples;

    /// <summary>The samples of each beat that both starts and ends in the window.</summary>
    public IEnumerable<IReadOnlyList<PatientSample>> Beats => _beats.Cast<IReadOnlyList<PatientSample>>();

    /// <summary>In the aorta.</summary>
    public double SystolicMmHg => GetBeatMaximum((in sample) => sample.AortaMmHg);

    /// <summary>In the aorta.</summary>
    public double DiastolicMmHg => GetBeatMinimum((in sample) => sample.AortaMmHg);

    /// <summary>In the aorta.</summary>
    public double MeanMmHg => GetMean((in sample) => sample.AortaMmHg);

    /// <summary>Beats a minute.</summary>
    public double Bpm => GetRatePerMinute(_beats);

    /// <summary>The mean flow through the tissues.</summary>
    public double CardiacOutputLPerMin => MlPerSToLPerMin * GetMean((in sample) => sample.SystemicFlowMlPerS);

    /// <summary>Breaths a minute.</summary>
    public double BreathsPerMin => GetRatePerMinute(_breaths);

    /// <summary>The mean swing of the lungs' volume in a breath.</summary>
    public double TidalVolumeL => AverageCycles(_breaths, breath =>
    {
        var (min, max) = GetRange(breath, (in sample) => sample.LungVolumeL);
        return max - min;
    });

    internal ArraySegment<PatientSample> SampleSegment => _samples;

    /// <summary>The mean of a quantity over time.</summary>
    public double GetMean(Func<PatientSample, double> quantity) => GetMean((in sample) => quantity(sample));

    /// <summary>The mean over the beats of a quantity's highest value, such as a systolic pressure.</summary>
    public double GetBeatMaximum(Func<PatientSample, double> quantity) =>
        GetBeatMaximum((in sample) => quantity(sample));

    /// <summary>The mean over the beats of a quantity's lowest value, such as a diastolic pressure.</summary>
    public double GetBeatMinimum(Func<PatientSample, double> quantity) =>
        GetBeatMinimum((in sample) => quantity(sample));

    internal double GetMean(SampleSelector quantity)
    {
        var sum = 0.0;
        foreach (ref readonly var sample in _samples.AsSpan())
        {
            sum += quantity(sample);
        }

        return sum / _samples.Length;
    }

    internal double GetBeatMaximum(SampleSelector quantity) =>
        AverageCycles(_beats, beat => GetRange(beat, quantity).Max);

    internal double GetBeatMinimum(SampleSelector quantity) =>
        AverageCycles(_beats, beat => GetRange(beat, quantity).Min);

    /// <summary>The beat with the median systolic pressure.</summary>
    internal ArraySegment<PatientSample> GetMedianBeat() =>
        _beats.OrderBy(beat => GetRange(beat, (in sample) => sample.AortaMmHg).Max).ElementAt(_beats.Count / 2);

    private static (double Min, double Max) GetRange(ReadOnlySpan<PatientSample> samples, SampleSelector quantity)
    {
        var (min, max) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (ref readonly var sample in samples)
        {
            var value = quantity(sample);
            (min, max) = (Math.Min(min, value), Math.Max(max, value));
        }

        return (min, max);
    }

    private static double GetRatePerMinute(List<ArraySegment<PatientSample>> cycles) =>
        60 * PatientSample.RateHz / AverageCycles(cycles, cycle => cycle.Count);

    private static double AverageCycles(
        List<ArraySegment<PatientSample>> cycles, Func<ArraySegment<PatientSample>, double> selector) =>
        cycles.Select(selector).DefaultIfEmpty(double.NaN).Average();

    private List<ArraySegment<PatientSample>> FindWholeCycles(SampleSelector number)
    {
        var onsets = Enumerable.Range(1, _samples.Length - 1)
            .Where(index => number(_samples[index]) != number(_samples[index - 1])).ToList();
        return [.. onsets.Zip(
            onsets.Skip(1), (from, to) => new ArraySegment<PatientSample>(_samples, from, to - from))];
    }
}
