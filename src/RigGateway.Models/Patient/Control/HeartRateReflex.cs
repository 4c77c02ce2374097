using RigGateway.Models.Patient.Numerics;

namespace RigGateway.Models.Patient.Control;

/// <summary>
/// The patient's path from arterial pressure to heart period, alone, with the other receptors at rest.
/// </summary>
internal sealed class HeartRateReflex
{
    /// <summary>In seconds.</summary>
    public const double StepSeconds = 0.005;

    private const double RestingChemoreceptorFiring = 3.0;
    private const double RestingStretchFiring = 2.3;

    private readonly AutonomicNerves _nerves;
    private readonly DelayLine<(double Sympathetic, double Vagal)> _delayLine;
    private readonly RungeKutta<State> _rungeKutta;
    private State _state;
    private double _pressure;

    /// <summary>Starts as if the pressure had always been at the set point.</summary>
    public HeartRateReflex(double setPointMmHg)
    {
        _nerves = new AutonomicNerves { Baroreceptors = new() { SetPoint = setPointMmHg } };
        _pressure = setPointMmHg;
        UpdateFiring(adapted: setPointMmHg);
        _delayLine =
            new(StepSeconds, Math.Max(_nerves.ToHeart.Delay, _nerves.Vagus.Delay), (SympatheticFiring, VagalFiring));
        _state = new State(
            setPointMmHg,
            _nerves.Effectors.SympatheticPeriod.Gain * _nerves.ToHeart.GetDrive(SympatheticFiring),
            _nerves.Effectors.VagalPeriod.Gain * VagalFiring);
        _rungeKutta = new((_, in state, out rates) => rates = GetRates(state));
    }

    public double BaroreceptorFiring { get; private set; }

    public double SympatheticFiring { get; private set; }

    public double VagalFiring { get; private set; }

    /// <summary>What the two nerves add to the heart's own period, in seconds.</summary>
    public double PeriodChange => _state.SympatheticPeriod + _state.VagalPeriod;

    public void AdvanceStep(double mmHg)
    {
        _pressure = mmHg;
        UpdateFiring(_state.AdaptedPressure);
        _rungeKutta.AdvanceStep(0, StepSeconds, ref _state, GetRates(_state));
        _delayLine.Add((SympatheticFiring, VagalFiring));
    }

    private void UpdateFiring(double adapted)
    {
        BaroreceptorFiring = _nerves.Baroreceptors.GetFiring(adapted, _pressure, out _);
        var afferents = new Afferents(BaroreceptorFiring, RestingChemoreceptorFiring, RestingStretchFiring);
        SympatheticFiring = _nerves.ToHeart.GetFiring(central: default, afferents);
        VagalFiring = _nerves.Vagus.GetFiring(afferents);
    }

    private State GetRates(in State state)
    {
        _nerves.Baroreceptors.GetFiring(state.AdaptedPressure, _pressure, out var adapting);
        var sympathetic = _nerves.ToHeart.GetDrive(_delayLine.GetDelayed(_nerves.ToHeart.Delay).Sympathetic);
        return new State(
            adapting,
            _nerves.Effectors.SympatheticPeriod.GetRate(state.SympatheticPeriod, sympathetic),
            _nerves.Effectors.VagalPeriod.GetRate(state.VagalPeriod, _delayLine.GetDelayed(_nerves.Vagus.Delay).Vagal));
    }

    private readonly record struct State(double AdaptedPressure, double SympatheticPeriod, double VagalPeriod);
}
