using RigGateway.Models.Beats;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>
/// Ejects the fitted stroke into the twin once for each trigger: a rising edge, or else a foot. A stroke's volume is
/// known only when its beat is over, so each is ejected as large as the last, and the difference is compensated
/// afterwards.
/// </summary>
internal sealed class TwinPump(RigSignals signals)
{
    // After this many edges with no pulse the air is taken to be off.
    private const int MaxEdgesWithoutPulse = 4;

    // How quickly a difference is compensated: soon, but with no step in the pressure.
    private const double CorrectionSeconds = 0.08;

    private readonly SampleHistory _feet = new(16);
    private SampleHistory? _triggers;
    private Ejection _stroke;
    private double _period;
    private double _latency;
    private Ejection _current = new(double.NegativeInfinity, 1, 1, 0);
    private double _deliveredMl;
    private (double Start, double StrokeMl) _previous = (double.NegativeInfinity, 0);
    private double _currentMl;
    private double _deficitMl;

    /// <summary>A foot is known only some way up its upstroke, so a twin that is timed by feet runs behind.</summary>
    public double KnownUntil => _triggers is null ? double.NegativeInfinity : signals.Pressure.End - _latency;

    /// <param name="stroke">The last beat's, timed from its foot.</param>
    /// <param name="tau">The time constant with which a missing volume would have drained since.</param>
    public void UpdateStroke(BeatWindow beats, Ejection stroke, double tau)
    {
        var since = beats.Last.Onset + stroke.Start - beats.Period / 2;
        _previous.StrokeMl = CorrectStroke(_previous.Start, _previous.StrokeMl);
        _currentMl = CorrectStroke(_current.Start, _currentMl);
        if (beats.To <= _feet.End)
        {
            _feet.Clear();
        }

        _feet.Add(beats.To, 0);
        _period = beats.Period;
        (_triggers, _stroke, _latency) = beats.EdgeToFoot is { } delay
            ? (signals.Systoles, stroke with { Start = stroke.Start + delay }, Math.Max(0, -stroke.Start - delay))
            : (_feet, stroke, Math.Clamp(1.2 * (signals.Pressure.End - beats.To - stroke.Start) + 0.02, 0, 1));

        double CorrectStroke(double start, double ejectedMl)
        {
            if (start < since)
            {
                return ejectedMl;
            }

            var elapsed = Math.Max(0, signals.Pressure.End - _latency - start - stroke.Rise);
            _deficitMl += (stroke.StrokeMl - ejectedMl) * Math.Exp(-elapsed / tau);
            return stroke.StrokeMl;
        }
    }

    public void Stop() => _triggers = null;

    public InflowSample GetInflow(double from, double to)
    {
        if (from == to)
        {
            _current = FindLatestEjection(to) ?? new Ejection(double.NegativeInfinity, 1, 1, 0);
            (_deliveredMl, _currentMl, _deficitMl) = (_current.GetVolumeAt(to), _current.StrokeMl, 0);
            _previous = (double.NegativeInfinity, 0);
        }
        else if (FindLatestEjection(to) is { } next && next.Start > _current.Start + Math.Min(_period / 2, 0.25))
        {
            // Counting volume means that none is lost when a trigger comes late or two strokes overlap.
            _previous = (_current.Start, _currentMl);
            (_deliveredMl, _current, _currentMl) = (_deliveredMl - _current.StrokeMl, next, next.StrokeMl);
        }

        var volume = _current.GetVolumeAt(to) - _deliveredMl;
        var correction = _deficitMl * FirstOrderLag.GetDecayedFraction((to - from) / CorrectionSeconds);
        (_deliveredMl, _deficitMl) = (_deliveredMl + volume, _deficitMl - correction);
        var (flow, slope) = _current.GetFlowAt(to);
        return new InflowSample(from == to ? flow : (volume + correction) / (to - from), flow, slope);
    }

    private Ejection? FindLatestEjection(double time) =>
        _triggers?.FindIndex(time - _stroke.Start) - 1 is >= 0 and var i
        && i - _triggers!.FindIndex(_feet.End) < MaxEdgesWithoutPulse
            ? _stroke with { Start = _stroke.Start + _triggers.GetTime(i) }
            : null;
}
