using RigGateway.Models.Patient;

namespace RigGateway.Reports.Patient;

/// <summary>The curves of a run, thinned for drawing. The plot and the page both show these.</summary>
internal sealed class PatientTraces(PatientRun run)
{
    public Trend Trend { get; } = new(run.Beats);

    public Waveforms? Before { get; } = run.Before is null ? null : new Waveforms(run.Before);

    public Waveforms After { get; } = new(run.After);

    public static double[] GetColumn<T>(IEnumerable<T> rows, Func<T, double> value) =>
        [.. rows.Select(row => Math.Round(value(row), 3))];
}

/// <summary>One value for each beat of the whole run.</summary>
internal sealed class Trend(IReadOnlyList<PatientBeat> beats)
{
    public double[] T => PatientTraces.GetColumn(beats, beat => beat.Time);
    public double[] SystolicMmHg => PatientTraces.GetColumn(beats, beat => beat.SystolicMmHg);
    public double[] DiastolicMmHg => PatientTraces.GetColumn(beats, beat => beat.DiastolicMmHg);
    public double[] MeanMmHg => PatientTraces.GetColumn(beats, beat => beat.MeanMmHg);
    public double[] Bpm => PatientTraces.GetColumn(beats, beat => beat.Bpm);
    public double[] Pao2MmHg => PatientTraces.GetColumn(beats, beat => beat.PaO2MmHg);
    public double[] Paco2MmHg => PatientTraces.GetColumn(beats, beat => beat.PaCO2MmHg);
}

/// <summary>The waveforms of one window of a run. Each part's time starts at zero.</summary>
internal sealed class Waveforms(PatientWindow window)
{
    private const int BreathingSeconds = 10;

    /// <summary>The beat with the median systolic pressure, from its onset.</summary>
    public BeatWaveform Beat { get; } = new(DecimateSamples(window.GetMedianBeat(), rateHz: 250));

    /// <summary>From the onset of a breath.</summary>
    public BreathingWaveform Breathing { get; } =
        new(DecimateSamples(GetLastBreaths(window.SampleSegment), rateHz: 20));

    private static ArraySegment<PatientSample> GetLastBreaths(ArraySegment<PatientSample> samples)
    {
        var length = BreathingSeconds * PatientSample.RateHz;
        var start = samples.Count - length;
        while (start > 0 && samples[start - 1].Breath == samples[start].Breath)
        {
            start--;
        }

        return samples.Slice(start, length);
    }

    private static PatientSample[] DecimateSamples(ArraySegment<PatientSample> samples, int rateHz)
    {
        var stride = PatientSample.RateHz / rateHz;
        return [.. Enumerable.Range(0, (samples.Count + stride - 1) / stride).Select(index => samples[index * stride])];
    }
}

internal sealed class BeatWaveform(PatientSample[] samples)
{
    public double[] T => PatientTraces.GetColumn(samples, sample => sample.Time - samples[0].Time);
    public double[] AortaMmHg => PatientTraces.GetColumn(samples, sample => sample.AortaMmHg);
    public double[] LeftVentricleMmHg => PatientTraces.GetColumn(samples, sample => sample.LeftVentricleMmHg);
    public double[] LeftAtriumMmHg => PatientTraces.GetColumn(samples, sample => sample.LeftAtriumMmHg);
    public double[] LeftVentricleMl => PatientTraces.GetColumn(samples, sample => sample.LeftVentricleMl);
}

internal sealed class BreathingWaveform(PatientSample[] samples)
{
    public double[] T => PatientTraces.GetColumn(samples, sample => sample.Time - samples[0].Time);
    public double[] LungVolumeL => PatientTraces.GetColumn(samples, sample => sample.LungVolumeL);
}
