using RigGateway.Models.Signals;

namespace RigGateway.Models.Windkessels;

/// <summary>Steps a settled model along measured samples, giving each residual and its row of the Jacobian.</summary>
internal ref struct FitResiduals
{
    /// <summary>The Jacobian's columns: the modelled pressure by ln R, ln C, ln Zc, ln L and the floor.</summary>
    public const int ColumnCount = 5;

    private readonly Windkessel _model;
    private readonly double _floorMmHg;
    private readonly double _rateHz;
    private readonly ReadOnlySpan<double> _pressure;
    private readonly ReadOnlySpan<double> _flow;
    private readonly FirstOrderLag _chamberLag;
    private readonly FirstOrderLag _bypassLag;
    private (double Value, double ByLogTau) _outflow;
    private (double Value, double ByLogTau) _bypass;
    private int _index;

    public FitResiduals(Windkessel model, double floorMmHg, Signal pressure, Signal inflow)
    {
        (_model, _floorMmHg, _rateHz) = (model, floorMmHg, inflow.RateHz);
        _pressure = pressure.Values;
        _flow = inflow.Values;
        _chamberLag = new FirstOrderLag(model.TimeConstant, 1 / _rateHz);
        _bypassLag = new FirstOrderLag(model.BypassTimeConstant, 1 / _rateHz);
        _outflow = _chamberLag.GetSteadyState(_flow);
        _bypass = model.Kind == WindkesselKind.Wk4p ? _bypassLag.GetSteadyState(_flow) : default;
    }

    /// <summary>Moves to the next sample; false after the last.</summary>
    /// <param name="row">Receives the <see cref="ColumnCount"/> derivatives.</param>
    /// <param name="residual">Measured less modelled pressure; NaN where the pressure is missing.</param>
    public bool TryReadNext(scoped Span<double> row, out double residual)
    {
        if (_index == _flow.Length)
        {
            residual = double.NaN;
            return false;
        }

        var flow = _flow[_index];
        var next = _flow[_index + 1 < _flow.Length ? _index + 1 : 0];
        double proximal;
        if (_model.Kind == WindkesselKind.Wk4p)
        {
            proximal = _model.Zc * (flow - _bypass.Value);
            row[3] = -_model.Zc * _bypass.ByLogTau;
            _bypass = _bypassLag.AdvanceValue(_bypass, flow, next);
        }
        else
        {
            row[3] = _model.L * _rateHz * SampledFlow.GetCentralDifference(_flow, _index, periodic: true);
            proximal = _model.Zc * flow + row[3];
        }

        var chamber = _model.R * _outflow.Value;
        row[1] = _model.R * _outflow.ByLogTau;
        row[0] = chamber + row[1];
        row[2] = proximal - row[3];
        row[4] = 1;
        residual = _pressure[_index++] - _floorMmHg - chamber - proximal;
        _outflow = _chamberLag.AdvanceValue(_outflow, flow, next);
        return true;
    }
}
