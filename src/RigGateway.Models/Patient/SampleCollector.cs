namespace RigGateway.Models.Patient;

/// <summary>Collects a run's results: a summary for each beat, and one window in full.</summary>
internal sealed class SampleCollector(int windowSamples)
{
    private PatientSample[] _window = [];
    private int _count, _windowStart;
    private BeatAccumulator _beat = new(default);

    public List<PatientBeat> Beats { get; private init; } = [];

    /// <summary>Once it is full, a window never changes, so the copy shares it.</summary>
    public SampleCollector Clone() => new(windowSamples)
    { Beats = [.. Beats], _window = _window, _count = _count, _windowStart = _windowStart, _beat = _beat };

    /// <summary>Begins the window that ends after so many samples, with what the last one holds of it.</summary>
    public void SetWindowEnd(int end)
    {
        var (window, start) = (new PatientSample[windowSamples], end - windowSamples);
        _window.AsSpan(Math.Min(start - _windowStart, _window.Length)).CopyTo(window);
        (_window, _windowStart) = (window, start);
    }

    public void Add(in PatientSample sample)
    {
        if (_count++ - _windowStart is >= 0 and var index)
        {
            _window[index] = sample;
        }

        if (sample.Beat != _beat.Number)
        {
            if (_beat.Number > 0)
            {
                Beats.Add(_beat.ToBeat(sample));
            }

            _beat = new BeatAccumulator(sample);
        }

        _beat.Add(sample);
    }

    /// <summary>Its last sample must have been added.</summary>
    public PatientWindow GetWindow() => new(_window);

    private struct BeatAccumulator(PatientSample first)
    {
        private readonly double _onset = first.Time;
        private double _maxMmHg = double.NegativeInfinity;
        private double _minMmHg = double.PositiveInfinity;
        private double _pressureSum;
        private double _flowSum;
        private int _sampleCount;

        public int Number { get; } = first.Beat;

        public void Add(in PatientSample sample)
        {
            (_maxMmHg, _minMmHg) = (Math.Max(_maxMmHg, sample.AortaMmHg), Math.Min(_minMmHg, sample.AortaMmHg));
            _pressureSum += sample.AortaMmHg;
            _flowSum += sample.SystemicFlowMlPerS;
            _sampleCount++;
        }

        public readonly PatientBeat ToBeat(in PatientSample next) => new()
        {
            Time = _onset,
            Bpm = 60 / (next.Time - _onset),
            SystolicMmHg = _maxMmHg,
            DiastolicMmHg = _minMmHg,
            MeanMmHg = _pressureSum / _sampleCount,
            CardiacOutputLPerMin = PatientWindow.MlPerSToLPerMin * _flowSum / _sampleCount,
            PaO2MmHg = next.PaO2MmHg,
            PaCO2MmHg = next.PaCO2MmHg,
        };
    }
}
