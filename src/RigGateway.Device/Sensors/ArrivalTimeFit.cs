namespace RigGateway.Device.Sensors;

/// <summary>
/// Fits a lower-bound line to a board's recent arrival times against sample number. Bytes can be late but never early,
/// so this bound gives the board's rate where a least-squares line would follow every delay.
/// </summary>
internal sealed class ArrivalTimeFit
{
    // One point is stored per bucket: its lowest-latency arrival. Buckets grow to one second as the fit ages.
    private const int SegmentCount = 32;
    private const double MaxSegmentSeconds = 1;

    private readonly List<(double Sample, double Time)> _points = [];
    private readonly List<(double Sample, double Time)> _hull = [];
    private double _startTime = double.NaN;
    private double _segmentEndTime;

    /// <summary>Seconds between samples; NaN until two arrivals differ.</summary>
    public double Period { get; private set; } = double.NaN;

    public int PointCount => _points.Count;

    public double AgeSeconds => _points[^1].Time - _startTime;

    public void Add(double sample, double time)
    {
        _startTime = double.IsNaN(_startTime) ? time : _startTime;
        if (_points.Count > 0 && time <= _segmentEndTime)
        {
            if (!(time - _points[^1].Time > (sample - _points[^1].Sample) * Period))
            {
                _points[^1] = (sample, time);
            }

            return;
        }

        _points.RemoveRange(0, _points.Count == SegmentCount ? 1 : 0);
        _points.Add((sample, time));
        _segmentEndTime = time + Math.Min((time - _startTime) / 8, MaxSegmentSeconds);
        Period = GetLowerHullSlope();
    }

    /// <summary>Estimates a sample's time from the lowest-latency recent arrival.</summary>
    public double GetSampleTime(double sample)
    {
        var earliest = double.PositiveInfinity;
        for (var i = Math.Max(0, _points.Count - 5); i < _points.Count; i++)
        {
            earliest = Math.Min(earliest, _points[i].Time + (sample - _points[i].Sample) * Period);
        }

        return earliest;
    }

    private static double GetSlope((double Sample, double Time) from, (double Sample, double Time) to) =>
        (to.Time - from.Time) / (to.Sample - from.Sample);

    // Of all lines under the points, the nearest to them is the edge of their lower hull that spans the middle.
    private double GetLowerHullSlope()
    {
        _hull.Clear();
        foreach (var point in _points)
        {
            while (_hull.Count >= 2 && GetSlope(_hull[^2], point) <= GetSlope(_hull[^2], _hull[^1]))
            {
                _hull.RemoveAt(_hull.Count - 1);
            }

            _hull.Add(point);
        }

        var middle = (_points[0].Sample + _points[^1].Sample) / 2;
        var edge = _hull.FindIndex(point => point.Sample > middle);
        return edge > 0 ? GetSlope(_hull[edge - 1], _hull[edge]) : double.NaN;
    }
}
