namespace RigGateway.Files.Recordings;

internal static class ExportedColumns
{
    public const string Time = "time_s";
    public const string Pressure = "pressure_mmHg";
    public const string Flow = "flow_mL_s";
    public const string Valve = "valve";
    public const string Model = "model_mmHg";
    public const string ProbeAtOutflow = "probe_at_outflow";
    public const string Simulated = "simulated";

    public static IReadOnlyList<string> Standard { get; } =
        [Time, Pressure, Flow, Valve, Model, ProbeAtOutflow, Simulated];

    public static string GetHeading(Channel channel) =>
        Standard.Contains(channel.Column) || ExportMetadata.IsHeading(channel.Column)
            ? $"{channel.Column}_2"
            : channel.Column;
}
