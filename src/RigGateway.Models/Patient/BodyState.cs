using RigGateway.Models.Patient.Circulation;
using RigGateway.Models.Patient.Control;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient;

/// <summary>The 77 state variables, grouped by how fast they move. The same type holds their rates of change.</summary>
internal struct BodyState
{
    /// <summary>Time constants from 0.2 ms.</summary>
    public AirState Air;

    /// <summary>Time constants from a few milliseconds.</summary>
    public BloodState Blood;

    /// <summary>Time constants from a tenth of a second to half an hour.</summary>
    public SlowState Slow;

    /// <summary>Close to rest, with 5200 mL of blood: arterial pressure settles from here in about 30 s.</summary>
    public static BodyState Initial
    {
        get
        {
            var tissue = new PerBed<Gases>(
                new(0.108, 0.5615), new(0.1357, 0.5382), new(0.1533, 0.5227), new(0.1279, 0.5448), new(0.1874, 0.4949));
            return new BodyState
            {
                Air = new(Larynx: 0.0344, Trachea: 0.01853, Bronchi: 0.0842, Alveoli: 2.263),
                Blood = new()
                {
                    LeftHeart = new(Atrium: 189, Ventricle: 136),
                    Systemic = new()
                    {
                        Aorta = new(Volume: 22, Outflow: 5),
                        Arterioles = 906,
                        Veins = new(110, 329, 496, 1368, 631),
                        ThoracicVeins = 177,
                    },
                    RightHeart = new(Atrium: 185, Ventricle: 134),
                    Pulmonary = new(new(Volume: 10, Outflow: 5), Capillaries: 181, Veins: 326),
                },
                Slow = new()
                {
                    LungGas = new(DeadSpace: new(0.145, 0.054), Alveoli: new(0.139, 0.058)),
                    BloodGas = new() { Tissue = tissue, Veins = tissue, MixedVenous = new(0.150, 0.526) },
                    Nerves = new()
                    {
                        AdaptedPressure = 90,
                        Chemoreceptors = new(AdaptedCarbonDioxide: 0.486, Response: 3),
                        StretchFiring = 1.4,
                        Effectors = new(2.35, 0.66, 1.85, -57, -260, -73, 0.476, 0.283, -0.131, 0.48),
                    },
                    Autoregulation = new(Coronary: new(0.07, 0), Brain: new(0.043, 0), Muscle: new(0.051, 0)),
                },
            };
        }
    }
}

/// <summary>The gas stores and the control loops.</summary>
internal struct SlowState
{
    public GasExchange.State LungGas;
    public GasTransport.State BloodGas;
    public AutonomicNerves.State Nerves;
    public Autoregulation.State Autoregulation;
    public VentilatoryControl.State Ventilation;
}

/// <summary>What follows from a <see cref="SlowState"/>. The uptake by blood is in mL/s.</summary>
internal readonly record struct SlowSignals(
    ArterialBlood Arterial, Gases MixedVenous, Gases Uptake, Afferents Afferents, Efferents Efferents);

internal struct Observation
{
    public double Time;
    public Breath Breath;
    public BloodState Blood;
    public BloodFlow Flow;
    public SlowSignals Slow;
}
