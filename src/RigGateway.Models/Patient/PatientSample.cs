namespace RigGateway.Models.Patient;

/// <summary>The virtual patient at an instant. Pressures are against the atmosphere.</summary>
public readonly record struct PatientSample
{
    /// <summary>Seconds since the start.</summary>
    public double Time { get; internal init; }

    /// <summary>The number of the heartbeat in progress, from 1.</summary>
    public int Beat { get; internal init; }

    /// <summary>The number of the breath in progress, from 1.</summary>
    public int Breath { get; internal init; }

    /// <summary>The pressure in the aorta.</summary>
    public double AortaMmHg { get; internal init; }

    /// <summary>The pressure in the left ventricle.</summary>
    public double LeftVentricleMmHg { get; internal init; }

    /// <summary>The pressure in the left atrium.</summary>
    public double LeftAtriumMmHg { get; internal init; }

    /// <summary>The pressure in the pulmonary artery.</summary>
    public double PulmonaryArteryMmHg { get; internal init; }

    /// <summary>The pressure in the right ventricle.</summary>
    public double RightVentricleMmHg { get; internal init; }

    /// <summary>The pressure in the right atrium.</summary>
    public double RightAtriumMmHg { get; internal init; }

    /// <summary>The pressure in the venae cavae.</summary>
    public double VenaCavaMmHg { get; internal init; }

    /// <summary>The blood in the left ventricle.</summary>
    public double LeftVentricleMl { get; internal init; }

    /// <summary>Out of the left ventricle.</summary>
    public double AorticValveFlowMlPerS { get; internal init; }

    /// <summary>Through the tissues of all five beds.</summary>
    public double SystemicFlowMlPerS { get; internal init; }

    /// <summary>The air in the lungs and the airways.</summary>
    public double LungVolumeL { get; internal init; }

    /// <summary>The pressure around the lungs.</summary>
    public double PleuralCmH2O { get; internal init; }

    /// <summary>The arterial pressure of oxygen.</summary>
    public double PaO2MmHg { get; internal init; }

    /// <summary>The arterial pressure of carbon dioxide.</summary>
    public double PaCO2MmHg { get; internal init; }

    /// <summary>Arterial oxygen saturation, as a fraction.</summary>
    public double SaO2 { get; internal init; }

    /// <summary>Mixed venous content, in mL of gas per mL of blood.</summary>
    public double VenousO2 { get; internal init; }

    /// <summary>Mixed venous content, in mL of gas per mL of blood.</summary>
    public double VenousCO2 { get; internal init; }

    /// <summary>From the alveoli into the blood.</summary>
    public double O2UptakeMlPerS { get; internal init; }

    /// <summary>From the blood into the alveoli.</summary>
    public double CO2OutputMlPerS { get; internal init; }

    /// <summary>In spikes/s.</summary>
    public double BaroreceptorFiring { get; internal init; }

    /// <summary>To the heart, in spikes/s.</summary>
    public double SympatheticFiring { get; internal init; }

    /// <summary>In spikes/s.</summary>
    public double VagalFiring { get; internal init; }

    /// <summary>Samples a second.</summary>
    public static int RateHz => 500;

    internal static PatientSample FromObservation(PatientBody body, in Observation now) => new()
    {
        Time = now.Time,
        Beat = body.Beat.Number,
        Breath = body.Breath.Number,
        AortaMmHg = now.Flow.Systemic.AorticPressure,
        LeftVentricleMmHg = now.Flow.LeftHeart.VentricularPressure,
        LeftAtriumMmHg = now.Flow.LeftHeart.AtrialPressure,
        PulmonaryArteryMmHg = now.Flow.Pulmonary.ArterialPressure,
        RightVentricleMmHg = now.Flow.RightHeart.VentricularPressure,
        RightAtriumMmHg = now.Flow.RightHeart.AtrialPressure,
        VenaCavaMmHg = now.Flow.Systemic.VenaCavaPressure,
        LeftVentricleMl = now.Blood.LeftHeart.Ventricle,
        AorticValveFlowMlPerS = now.Flow.LeftHeart.Outflow,
        SystemicFlowMlPerS = now.Flow.Systemic.TotalPerfusion,
        LungVolumeL = now.Breath.LungVolume,
        PleuralCmH2O = now.Breath.PleuralPressure,
        PaO2MmHg = now.Slow.Arterial.Pressure.O2,
        PaCO2MmHg = now.Slow.Arterial.Pressure.CO2,
        SaO2 = now.Slow.Arterial.Saturation,
        VenousO2 = now.Slow.MixedVenous.O2,
        VenousCO2 = now.Slow.MixedVenous.CO2,
        O2UptakeMlPerS = now.Slow.Uptake.O2,
        CO2OutputMlPerS = -now.Slow.Uptake.CO2,
        BaroreceptorFiring = now.Slow.Afferents.Baroreceptor,
        SympatheticFiring = now.Slow.Efferents.Heart,
        VagalFiring = now.Slow.Efferents.Vagus,
    };
}
