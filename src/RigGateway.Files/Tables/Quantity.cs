namespace RigGateway.Files.Tables;

internal enum Quantity
{
    Time,
    Pressure,
    Flow,
    Impedance,
}

internal static class Quantities
{
    /// <summary>Those that a table of samples has columns of.</summary>
    public static Quantity[] SignalQuantities { get; } = [Quantity.Time, Quantity.Pressure, Quantity.Flow];

    public static FieldMessage GetUnitField(this Quantity quantity) => new($"{quantity.ToKebabCase()}_unit");

    public static T SelectValue<T>(this Quantity quantity, T time, T pressure, T flow) => quantity switch
    {
        Quantity.Time => time,
        Quantity.Pressure => pressure,
        _ => flow,
    };
}
