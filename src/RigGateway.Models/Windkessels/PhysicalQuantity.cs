namespace RigGateway.Models.Windkessels;

internal enum UnitSystem
{
    /// <summary>mmHg, mL and seconds, which the whole library works in.</summary>
    Medical,

    /// <summary>Pa, m³ and seconds.</summary>
    Si,

    /// <summary>dyn/cm², cm³ and seconds.</summary>
    Cgs,
}

internal sealed class PhysicalQuantity
{
    public const double PascalsPerMmHg = 133.322387415;

    private readonly int _pressurePower;
    private readonly int _volumePower;
    private readonly string[] _symbols;

    private PhysicalQuantity(int pressurePower, int volumePower, params string[] symbols) =>
        (_pressurePower, _volumePower, _symbols) = (pressurePower, volumePower, symbols);

    /// <summary>Pressure, from mmHg.</summary>
    public static PhysicalQuantity Pressure { get; } = new(1, 0, "mmHg", "Pa", "dyn/cm²");

    /// <summary>Volume, from mL.</summary>
    public static PhysicalQuantity Volume { get; } = new(0, 1, "mL", "m³", "cm³");

    /// <summary>Flow, from mL/s.</summary>
    public static PhysicalQuantity Flow { get; } = new(0, 1, "mL/s", "m³/s", "cm³/s");

    /// <summary>Resistance and impedance, from mmHg·s/mL.</summary>
    public static PhysicalQuantity Resistance { get; } = new(1, -1, "mmHg·s/mL", "Pa·s/m³", "dyn·s/cm⁵");

    /// <summary>Compliance, from mL/mmHg.</summary>
    public static PhysicalQuantity Compliance { get; } = new(-1, 1, "mL/mmHg", "m³/Pa", "cm⁵/dyn");

    /// <summary>Inertance, from mmHg·s²/mL.</summary>
    public static PhysicalQuantity Inertance { get; } = new(1, -1, "mmHg·s²/mL", "Pa·s²/m³", "dyn·s²/cm⁵");

    public string GetSymbol(UnitSystem system) => _symbols[(int)system];

    public double ConvertValue(double medical, UnitSystem system) => medical * system switch
    {
        UnitSystem.Si => Math.Pow(PascalsPerMmHg, _pressurePower) * Math.Pow(1e-6, _volumePower),
        UnitSystem.Cgs => Math.Pow(10 * PascalsPerMmHg, _pressurePower),
        _ => 1,
    };
}
