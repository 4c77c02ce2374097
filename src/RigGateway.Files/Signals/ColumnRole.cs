using RigGateway.Files.Tables;

namespace RigGateway.Files.Signals;

/// <summary>How messages name the role of a column, and the option that selects it.</summary>
/// <param name="Title">The name at the start of a sentence.</param>
internal sealed record ColumnRole(Message Name, Message Title, FieldMessage Field)
{
    public static readonly ColumnRole Time = new(SignalMessages.Time, SignalMessages.TimeTitle, new("time_column")),
        Pressure = new(SignalMessages.Pressure, SignalMessages.PressureTitle, new("pressure_column")),
        Flow = new(SignalMessages.Flow, SignalMessages.FlowTitle, new("flow_column")),
        Distal = new(SignalMessages.Distal, SignalMessages.DistalTitle, new("distal_column")),
        Ventricle = new(SignalMessages.Ventricle, SignalMessages.VentricleTitle, new("ventricle_column"));

    public static ColumnRole FromQuantity(Quantity quantity) => quantity.SelectValue(Time, Pressure, Flow);

    public static ColumnRole FromSite(PressureSite site) => site == PressureSite.Distal ? Distal : Ventricle;
}
