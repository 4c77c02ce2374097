using RigGateway.Models.Patient.Control;
using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient;

/// <summary>
/// The ten signals that take time to arrive: gases carried by the blood, and firing along the nerves.
/// </summary>
internal sealed class ConductionDelays(double step)
{
    private static readonly ConductedSignals InitialSignals = new(
        Arterial: new(0.198, 0.486),
        MixedVenous: new(0.150, 0.526),
        Gases.NormalPaCO2,
        ChemoreceptorFiring: 3,
        new Efferents(4.4, 4.4, 4.4, Vagus: 5.4));

    private DelayLine<ConductedSignals> _delayLine = new(step, UnitAttribute.MaxDelay, InitialSignals);

    public ConductionDelays Clone() => new(step) { _delayLine = _delayLine.Clone() };

    public void AddSignals(in SlowSignals now) => _delayLine.Add(new ConductedSignals(
        now.Arterial.Content, now.MixedVenous, now.Arterial.Pressure.CO2, now.Afferents.Chemoreceptor, now.Efferents));

    public ConductedSignals GetDelayedSignals(Physiology body) => new(
        _delayLine.GetDelayed(body.GasTransport.LungToTissueDelay).Arterial,
        _delayLine.GetDelayed(body.GasTransport.VeinToLungDelay).MixedVenous,
        _delayLine.GetDelayed(body.Ventilation.CentralDelay).PaCO2,
        _delayLine.GetDelayed(body.Ventilation.PeripheralDelay).ChemoreceptorFiring,
        new Efferents(
            _delayLine.GetDelayed(body.Nerves.ToArterioles.Delay).Efferents.Arterioles,
            _delayLine.GetDelayed(body.Nerves.ToVeins.Delay).Efferents.Veins,
            _delayLine.GetDelayed(body.Nerves.ToHeart.Delay).Efferents.Heart,
            _delayLine.GetDelayed(body.Nerves.Vagus.Delay).Efferents.Vagus));

    public readonly record struct ConductedSignals(
        Gases Arterial, Gases MixedVenous, double PaCO2, double ChemoreceptorFiring, Efferents Efferents);
}
