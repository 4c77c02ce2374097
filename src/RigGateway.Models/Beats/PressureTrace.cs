using RigGateway.Models.Signals;

namespace RigGateway.Models.Beats;

/// <summary>The last seconds of an unbroken pressure signal: as measured, smoothed, and how noisy.</summary>
internal sealed class PressureTrace
{
    // Faster signals are averaged down to this interval, so that the histories always hold seven seconds.
    private const double MinInterval = 0.0009;
    private const int Capacity = 8192;

    // Three samples at 50 Hz, and a fifth of the shortest beat. It is no whole number of samples at any usual rate,
    // or rounding would change the window from one beat to the next.
    private const double SmoothingSeconds = 0.05465;
    private const double NoiseMemorySeconds = 2;

    private (double Time, double Value, int Count) _bin;
    private (double Sum, int Count) _window;
    private double _last = double.NaN;
    private double _interval = double.NaN;
    private double _roughness;

    public SampleHistory Raw { get; } = new(Capacity);

    /// <summary>A centred moving average.</summary>
    public SampleHistory Smooth { get; } = new(Capacity);

    /// <summary>The standard deviation of white noise that has the signal's mean absolute second difference.</summary>
    public double NoiseMmHg => _roughness / 1.954;

    public double SmoothNoiseMmHg => NoiseMmHg / Math.Sqrt(_window.Count);

    public bool IsContiguous(double time) =>
        time - _last is > 0 and < 0.25 && !(time - _last > Gaps.GetMaxInterpolatedInterval(_interval));

    public void Clear()
    {
        Raw.Clear();
        Smooth.Clear();
        (_bin, _window, _last, _interval, _roughness) = (default, default, double.NaN, double.NaN, 0);
    }

    /// <summary>Adds a sample, and returns whether the histories grew.</summary>
    public bool Add(double time, double mmHg)
    {
        _interval = double.IsNaN(_interval) ? time - _last : double.Lerp(_interval, time - _last, 0.1);
        _last = time;
        _bin = (_bin.Time + time, _bin.Value + mmHg, _bin.Count + 1);
        if (_bin.Count * _interval < MinInterval)
        {
            return false;
        }

        (time, mmHg) = (_bin.Time / _bin.Count, _bin.Value / _bin.Count);
        _bin = default;
        Raw.Add(time, mmHg);
        _window = (_window.Sum + mmHg, _window.Count + 1);
        while (time - Raw.GetTime(Raw.Count - _window.Count) > SmoothingSeconds)
        {
            _window = (_window.Sum - Raw[Raw.Count - _window.Count], _window.Count - 1);
        }

        Smooth.Add((time + Raw.GetTime(Raw.Count - _window.Count)) / 2, _window.Sum / _window.Count);
        if (Raw.Count - 1 is >= 2 and var i)
        {
            // Clipping keeps the corners of a pulse from counting as noise.
            var secondDifference = Math.Min(Math.Abs(mmHg - 2 * Raw[i - 1] + Raw[i - 2]), 3 * _roughness + 2);
            var weight = Math.Max(1.0 / (i - 1), (time - Raw.GetTime(i - 1)) / NoiseMemorySeconds);
            _roughness += weight * (secondDifference - _roughness);
        }

        return true;
    }
}
