using RigGateway.Models.Patient.Circulation;
using RigGateway.Models.Patient.Numerics;

namespace RigGateway.Models.Patient;

/// <summary>
/// The same equations, each group at its own pace. The stiff airway takes an implicit step, which frees the blood to
/// take a longer one, and the gases and the nerves move every 10 ms. Each group sees the others held through its step.
/// </summary>
internal sealed class MultirateIntegrator : Integrator
{
    private const double SlowStep = 0.01;

    /// <summary>Parameters far from rest can make a valve or an artery too stiff for the step.</summary>
    private const int MaxHalvings = 6;

    /// <summary>It allows an error of about 0.2 % of the change in one step.</summary>
    private const double MidpointTolerance = 0.05;

    private readonly RungeKutta<BloodState> _blood;
    private readonly RungeKutta<SlowState> _slow;
    private readonly int _stepsPerSlowStep;
    private ConductionDelays _conduction = new(SlowStep);
    private ImplicitAirway _airway;
    private CirculatoryLoad _load;

    /// <param name="step">Of the air and the blood, in seconds. It must divide 10 ms.</param>
    public MultirateIntegrator(PatientBody body, double step = 0.002)
        : base(body, step)
    {
        _stepsPerSlowStep = (int)Math.Round(SlowStep / step);
        _airway = new ImplicitAirway(body.Physiology.Lungs, step);
        _blood = new(
            (time, in blood, out rates) =>
                Body.Physiology.ComputeCirculation(blood, _load, Body.GetActivation(time), out _, out rates),
            MaxHalvings, MidpointTolerance);
        _slow = new(
            (_, in slow, out rates) => Body.ComputeRegulation(slow, Now, out rates), maxHalvings: 0, MidpointTolerance);
    }

    public MultirateIntegrator Clone() =>
        new(Body.Clone(), StepSeconds) { _conduction = _conduction.Clone(), StepCount = StepCount, Now = Now };

    protected override void AdvanceStep(double time)
    {
        ref var state = ref Body.State;
        if (!ReferenceEquals(_airway.Lungs, Body.Physiology.Lungs))
        {
            _airway = new ImplicitAirway(Body.Physiology.Lungs, StepSeconds);
        }

        Now.Breath = _airway.AdvanceStep(ref state.Air, Body.GetMusclePressure(time + StepSeconds / 2));

        Now.Blood = state.Blood;
        _load = Body.GetLoad(state.Slow, Now.Breath);
        Body.Physiology.ComputeCirculation(
            state.Blood, _load, Body.GetActivation(time), out Now.Flow, out var bloodRates);
        _blood.AdvanceStep(time, StepSeconds, ref state.Blood, bloodRates);

        if (StepCount % _stepsPerSlowStep == 0)
        {
            Body.DelayedSignals = _conduction.GetDelayedSignals(Body.Physiology);
            Now.Slow = Body.ComputeRegulation(state.Slow, Now, out var slowRates);
            _conduction.AddSignals(Now.Slow);
            _slow.AdvanceStep(time, SlowStep, ref state.Slow, slowRates);
        }
    }
}
