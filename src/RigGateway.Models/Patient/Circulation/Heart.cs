using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Circulation;

/// <summary>Four chambers with ideal valves. The atria are passive, and the ventricles' elastance varies.</summary>
internal sealed record Heart : ParameterGroup
{
    public const double MinPeriod = 0.3;
    public const double MaxPeriod = 2;

    public Atrium LeftAtrium { get; init; } = new() { Compliance = 19.23 };

    public Atrium RightAtrium { get; init; } = new() { Compliance = 31.25 };

    public Ventricle LeftVentricle { get; init; } = new()
    {
        UnstressedVolume = 16.77,
        Elastance = 2.392,
        DiastolicStiffness = 0.014,
        Viscosity = 0.000375,
    };

    public Ventricle RightVentricle { get; init; } = new()
    {
        UnstressedVolume = 40.8,
        Elastance = 1.412,
        DiastolicStiffness = 0.011,
        Viscosity = 0.0014,
    };

    /// <summary>The period of a heart with no nerves.</summary>
    [Unit("s", Min = MinPeriod, Max = MaxPeriod)] public double IntrinsicPeriod { get; init; } = 0.58;

    [Unit("s", Min = 0.3, Max = 0.55)] public double LongestSystole { get; init; } = 0.5;

    /// <summary>How much systole shortens for each beat a second.</summary>
    [Unit("s²", Min = 0.05, Max = 0.085)] public double SystoleShortening { get; init; } = 0.075;

    public double GetPeriod(double reflexChange) => Math.Clamp(IntrinsicPeriod + reflexChange, MinPeriod, MaxPeriod);

    /// <summary>How far the ventricles have contracted, from 0 to 1.</summary>
    public double GetActivation(double sinceOnset, double period)
    {
        var systole = LongestSystole - SystoleShortening / period;
        var sine = sinceOnset < systole ? Math.Sin(Math.PI * sinceOnset / systole) : 0;
        return sine * sine;
    }
}

internal sealed record Atrium : ParameterGroup
{
    [Unit("mL/mmHg")] public required double Compliance { get; init; }
    [Unit("mL", Min = 0)] public double UnstressedVolume { get; init; } = 25;

    /// <summary>Of the open mitral or tricuspid valve.</summary>
    [Unit("mmHg·s/mL", Max = 0.25)] public double ValveResistance { get; init; } = 0.0025;

    public double GetTransmuralPressure(double volume) => (volume - UnstressedVolume) / Compliance;

    public double GetOutflow(double pressureDrop) => Curves.ClampPositive(pressureDrop) / ValveResistance;
}
