namespace RigGateway.Models.Patient.Circulation;

/// <summary>Where the blood is: fifteen volumes, and the flows in the two great arteries.</summary>
internal struct BloodState
{
    public HeartVolumes LeftHeart;
    public SystemicCirculation.State Systemic;
    public HeartVolumes RightHeart;
    public PulmonaryCirculation.State Pulmonary;

    /// <summary>In mL.</summary>
    public readonly double TotalVolume
    {
        get
        {
            var total = LeftHeart.Atrium + LeftHeart.Ventricle + RightHeart.Atrium + RightHeart.Ventricle
                + Systemic.Aorta.Volume + Systemic.Arterioles + Systemic.ThoracicVeins
                + Pulmonary.Artery.Volume + Pulmonary.Capillaries + Pulmonary.Veins;
            foreach (var veins in Systemic.Veins)
            {
                total += veins;
            }

            return total;
        }
    }
}

internal struct BloodFlow
{
    public HeartSide LeftHeart;
    public SystemicCirculation.SystemicFlows Systemic;
    public HeartSide RightHeart;
    public PulmonaryCirculation.PulmonaryFlows Pulmonary;
}

/// <summary>What the nerves, the tissues, the chest and the experimenter impose on the circulation.</summary>
internal struct CirculatoryLoad
{
    /// <summary>Of each bed's arterioles, in mmHg·s/mL.</summary>
    public PerBed<double> Resistance;

    /// <summary>Of each bed's veins, in mL. It is negative when they constrict.</summary>
    public PerBed<double> UnstressedVolumeChange;

    /// <summary>Added to the left ventricle's own, in mmHg/mL.</summary>
    public double LeftElastance;

    /// <summary>Added to the right ventricle's own, in mmHg/mL.</summary>
    public double RightElastance;

    /// <summary>Around the heart, the lung vessels and the venae cavae, in mmHg.</summary>
    public double ThoracicPressure;

    /// <summary>From the aorta, in mL/s.</summary>
    public double BleedRate;

    /// <summary>Added to the resistance of the venae cavae, in mmHg·s/mL.</summary>
    public double CavalOcclusion;
}
