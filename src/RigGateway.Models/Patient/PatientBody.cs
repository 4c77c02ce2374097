using RigGateway.Models.Patient.Circulation;
using RigGateway.Models.Patient.Control;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient;

/// <summary>
/// One patient: the organs wired together, their state, the beat and breath clocks, and what an experimenter has done
/// to them. It gives rates of change, and an <see cref="Integrator"/> moves it through time.
/// </summary>
internal sealed class PatientBody
{
    public BodyState State = BodyState.Initial;

    /// <summary>The delayed signals, which are held through a step.</summary>
    public ConductionDelays.ConductedSignals DelayedSignals;

    private double _breathAmplitude;

    public PatientBody(Physiology physiology)
    {
        Physiology = physiology;
        FillVeins(physiology.BloodVolume - State.Blood.TotalVolume);
    }

    public Physiology Physiology { get; private set; }

    public Cycle Beat { get; private set; }

    public Cycle Breath { get; private set; }

    /// <summary>Whether the chemoreflex drives breathing. Otherwise its rate and depth are fixed.</summary>
    public bool Chemoreflex { get; init; }

    /// <summary>Takes effect at the next beat.</summary>
    public double? PacedBpm { get; set; }

    /// <summary>In mL/s.</summary>
    public double BleedRate { get; set; }

    /// <summary>In mmHg·s/mL.</summary>
    public double CavalOcclusion { get; set; }

    /// <summary>The lungs still breathe, but their pressure no longer reaches the heart and the vessels.</summary>
    public bool OpenChest { get; set; }

    /// <summary>Overrides both the nerves and autoregulation.</summary>
    public PerBed<double>? HeldResistances { get; set; }

    private bool IsBlocked { get; set; }

    /// <summary>Every field is a value or never changes, so the copy shares nothing that does.</summary>
    public PatientBody Clone() => (PatientBody)MemberwiseClone();

    /// <summary>
    /// Autonomic blockade: the effectors stay at these values. Autoregulation and breathing carry on.
    /// </summary>
    public void BlockNerves(Effectors.State held) => (State.Slow.Nerves.Effectors, IsBlocked) = (held, true);

    /// <summary>Changes parameters in a living body. A stiffened aorta keeps its pressure and gives up blood.</summary>
    public void SetPhysiology(Physiology changed)
    {
        ref var aorta = ref State.Blood.Systemic.Aorta;
        var retained = aorta.Volume * (changed.Systemic.Aorta.Compliance / Physiology.Systemic.Aorta.Compliance);
        FillVeins(changed.BloodVolume - Physiology.BloodVolume + (aorta.Volume - retained));
        aorta = aorta with { Volume = retained };
        Physiology = changed;
    }

    /// <summary>Starts a beat or a breath when one is due. Each takes its length from the state at its onset.</summary>
    public void AdvanceClocks(double time)
    {
        if (time >= Beat.End)
        {
            var nerves = State.Slow.Nerves.Effectors;
            Beat = Beat.CreateNext(
                60 / PacedBpm ?? Physiology.Heart.GetPeriod(nerves.SympatheticPeriod + nerves.VagalPeriod));
        }

        if (time >= Breath.End)
        {
            var drive = State.Slow.Ventilation;
            Breath = Breath.CreateNext(Physiology.Breathing.GetPeriod(drive.CentralRate + drive.PeripheralRate));
            _breathAmplitude = Physiology.Breathing.GetAmplitude(drive.CentralDepth + drive.PeripheralDepth);
        }
    }

    public double GetMusclePressure(double time) =>
        _breathAmplitude * Physiology.Breathing.GetEffort(time - Breath.Onset, Breath.Period);

    public double GetActivation(double time) => Physiology.Heart.GetActivation(time - Beat.Onset, Beat.Period);

    public CirculatoryLoad GetLoad(in SlowState slow, in Breath breath)
    {
        ref readonly var nerves = ref slow.Nerves.Effectors;
        return new CirculatoryLoad
        {
            Resistance = HeldResistances
                ?? Autoregulation.GetResistances(Physiology.Systemic.Beds, slow.Autoregulation, nerves),
            UnstressedVolumeChange = new(0, 0, nerves.MuscleVeins, nerves.SplanchnicVeins, nerves.ExtrasplanchnicVeins),
            LeftElastance = nerves.LeftElastance,
            RightElastance = nerves.RightElastance,
            ThoracicPressure = OpenChest ? 0 : breath.ThoracicPressureMmHg,
            BleedRate = BleedRate,
            CavalOcclusion = CavalOcclusion,
        };
    }

    /// <summary>Gas exchange, transport and control, given the breath and the blood flow that are observed.</summary>
    public SlowSignals ComputeRegulation(in SlowState state, in Observation now, out SlowState rates)
    {
        var organs = Physiology;
        var capillaries = new GasExchange.Capillaries(
            now.Blood.Pulmonary.Capillaries, now.Flow.Pulmonary.Perfusion, DelayedSignals.MixedVenous);
        var (content, uptake) =
            organs.GasExchange.ComputeExchange(state.LungGas, now.Breath, capillaries, organs.Blood, out rates.LungGas);
        var arterial = organs.Blood.AnalyzeContent(content);
        rates.BloodGas = organs.GasTransport.GetRates(
            state.BloodGas, DelayedSignals.Arterial, organs.Systemic.Beds.GetAll(), now.Blood.Systemic,
            now.Flow.Systemic);

        var stimuli = new AutonomicNerves.Stimuli(now.Flow.Systemic.AorticPressure, arterial, now.Breath.Inflation);
        var (afferents, efferents) =
            organs.Nerves.ComputeResponse(state.Nerves, stimuli, DelayedSignals.Efferents, out rates.Nerves);
        if (IsBlocked)
        {
            rates.Nerves.Effectors = default;
        }

        rates.Autoregulation =
            organs.Autoregulation.GetRates(state.Autoregulation, state.BloodGas.Veins, arterial.Pressure.CO2);
        rates.Ventilation = Chemoreflex
            ? organs.Ventilation.GetRates(state.Ventilation, DelayedSignals.PaCO2, DelayedSignals.ChemoreceptorFiring)
            : default;
        return new SlowSignals(arterial, state.BloodGas.MixedVenous, uptake, afferents, efferents);
    }

    private void FillVeins(double volume) => State.Blood.Systemic.Veins[BedIndex.Splanchnic] += volume;
}

/// <summary>A beat or a breath, numbered from 1, with its times in seconds.</summary>
internal readonly record struct Cycle(int Number, double Onset, double Period)
{
    public double End => Onset + Period;

    public Cycle CreateNext(double period) => new(Number + 1, End, period);
}
