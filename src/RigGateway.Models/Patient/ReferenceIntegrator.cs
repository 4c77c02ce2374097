using RigGateway.Models.Patient.Numerics;

namespace RigGateway.Models.Patient;

/// <summary>
/// The reference method: all 77 variables by Runge-Kutta at 0.5 ms, the longest step that the upper airway allows.
/// </summary>
internal sealed class ReferenceIntegrator : Integrator
{
    private readonly ConductionDelays _conduction;
    private readonly RungeKutta<BodyState> _rungeKutta;
    private Observation _stage;

    public ReferenceIntegrator(PatientBody body)
        : base(body, step: 0.0005)
    {
        _conduction = new ConductionDelays(StepSeconds);
        _rungeKutta = new((time, in state, out rates) => EvaluateRates(time, state, ref _stage, out rates));
    }

    /// <summary>At the start of the latest step.</summary>
    public BodyState Rates { get; private set; }

    protected override void AdvanceStep(double time)
    {
        Body.DelayedSignals = _conduction.GetDelayedSignals(Body.Physiology);
        EvaluateRates(time, Body.State, ref Now, out var rates);
        _conduction.AddSignals(Now.Slow);
        _rungeKutta.AdvanceStep(time, StepSeconds, ref Body.State, rates);
        Rates = rates;
    }

    private void EvaluateRates(double time, in BodyState state, ref Observation observation, out BodyState rates)
    {
        observation.Breath =
            Body.Physiology.Lungs.ComputeBreath(state.Air, Body.GetMusclePressure(time), out rates.Air);
        observation.Blood = state.Blood;
        var load = Body.GetLoad(state.Slow, observation.Breath);
        Body.Physiology.ComputeCirculation(
            state.Blood, load, Body.GetActivation(time), out observation.Flow, out rates.Blood);
        observation.Slow = Body.ComputeRegulation(state.Slow, observation, out rates.Slow);
    }
}
