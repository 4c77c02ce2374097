using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>
/// The free-running simulation. It takes the measured pressure once, as its starting value, and again only after a gap.
/// </summary>
internal sealed class TwinSimulator(RigSignals signals, IProbe probe, FlowPosition position)
{
    private const int MaxQueueLength = 4096;
    private const double ResidualSeconds = 3;

    // dP/dt is taken over this time to either side, on the smoothed pressure.
    private const double SlopeRadius = 0.012;

    private readonly Queue<TwinSample> _samples = new();
    private readonly SampleHistory _squaredResiduals = new(8192);
    private WindkesselState _state;
    private double _floorMmHg;
    private double? _time;
    private double _emittedUntil = double.NegativeInfinity;

    public double? RmsMmHg => _squaredResiduals is { Count: > 1, End: var end } squares
        && end - squares.GetTime(0) > 0.2
        ? Math.Sqrt(squares.GetMean(Math.Max(squares.GetTime(0), end - ResidualSeconds), end))
        : null;

    public bool TryTakeSample(out TwinSample sample) => _samples.TryDequeue(out sample);

    public void Stop()
    {
        _time = null;
        ClearResidual();
    }

    public void ClearResidual() => _squaredResiduals.Clear();

    /// <summary>Simulates up to the latest pressure sample whose inflow is known.</summary>
    public void AdvanceSimulation(Windkessel model, double floorMmHg)
    {
        var pressure = signals.Pressure;
        var until = Math.Min(probe.KnownUntil, signals.Trace.Smooth.End - SlopeRadius);
        if (_time < probe.KnownFrom)
        {
            Stop();
        }

        // A better floor moves the model's zero, not the water in its chamber.
        _state = _state with { ChamberMmHg = _state.ChamberMmHg + _floorMmHg - floorMmHg };
        _floorMmHg = floorMmHg;
        var i = _time is { } last ? pressure.FindIndex(Math.BitIncrement(last)) : pressure.FindIndex(until) - 1;
        for (; i >= 0 && i < pressure.Count && pressure.GetTime(i) <= until; i++)
        {
            if (_time is not null || (pressure.GetTime(i) >= probe.KnownFrom && !IsEmitted(pressure.GetTime(i))))
            {
                AdvanceStep(model, pressure.GetTime(i), pressure[i]);
            }
        }
    }

    private bool IsEmitted(double time) => time <= _emittedUntil && _emittedUntil <= signals.Pressure.End;

    private void AdvanceStep(Windkessel model, double time, double measured)
    {
        var inflowSample = probe.GetInflow(_time ?? time, time);
        _state = _time is { } last
            ? new WindkesselStep(model, time - last).AdvanceState(_state, inflowSample.Mean, inflowSample.Mean)
            : CreateInitialState(model, measured - _floorMmHg, inflowSample);
        _time = _emittedUntil = time;

        var head = model.GetPressure(_state, inflowSample.Flow, inflowSample.Slope);
        var smooth = signals.Trace.Smooth;
        var chamber = smooth.GetValueAt(time) - _floorMmHg - (head - _state.ChamberMmHg);
        var inflow = position == FlowPosition.Inflow
            ? inflowSample.Flow
            : (smooth.GetValueAt(time) - _floorMmHg) / model.TotalResistance
                + model.C * (smooth.GetValueAt(time + SlopeRadius) - smooth.GetValueAt(time - SlopeRadius))
                / (2 * SlopeRadius);
        if (_samples.Count == MaxQueueLength)
        {
            _samples.Dequeue();
        }

        _samples.Enqueue(new TwinSample(time, _floorMmHg + head, inflow, model.C * chamber));
        _squaredResiduals.Add(time, Math.Pow(measured - _floorMmHg - head, 2));
    }

    private static WindkesselState CreateInitialState(Windkessel model, double head, InflowSample inflowSample) =>
        new(head - model.GetPressure(default, inflowSample.Flow, inflowSample.Slope), 0);
}
