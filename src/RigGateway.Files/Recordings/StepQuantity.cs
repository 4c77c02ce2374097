using System.Text.Json.Serialization;

namespace RigGateway.Files.Recordings;

/// <summary>A column of the table of steps that has a mean and a standard deviation.</summary>
/// <param name="Key">Its field in a row, such as <c>mean_mmhg</c> or <c>channels.distal</c>.</param>
/// <param name="Heading">In a CSV file or a workbook.</param>
internal sealed record StepQuantity(
    string Key, Message Label, string Unit, int Decimals, [property: JsonIgnore] string Heading,
    [property: JsonIgnore] Func<StepRow, MeanAndSd> GetValue)
{
    public const int DefaultDecimals = 2, FineDecimals = 3;

    public static readonly StepQuantity MeanPressure =
        CreatePressure("mean", StepMessages.MeanPressure, row => row.MeanMmHg);

    private static readonly StepQuantity[] Standard =
    [
        CreatePressure("systolic", StepMessages.SystolicPressure, row => row.SystolicMmHg),
        CreatePressure("diastolic", StepMessages.DiastolicPressure, row => row.DiastolicMmHg),
        MeanPressure,
        CreatePressure("pulse", StepMessages.PulsePressure, row => row.PulseMmHg),
        new("flow_l_min", StepMessages.Flow, "L/min", FineDecimals, "flow_L_min", row => row.FlowLMin),
        new("stroke_ml", StepMessages.StrokeVolume, "mL", DefaultDecimals, "stroke_mL", row => row.StrokeMl),
        new("r", StepMessages.Resistance, "mmHg·s/mL", FineDecimals, "r_mmHg_s_mL", row => row.R),
        new("c", StepMessages.Compliance, "mL/mmHg", FineDecimals, "c_mL_mmHg", row => row.C),
    ];

    public static List<StepQuantity> CreateAll(RecordingFile file) =>
        [.. Standard, .. file.ExtraChannels.Select(FromChannel)];

    /// <summary>With decimals enough for its largest value. A channel's own unit may be far too large for it.</summary>
    public StepQuantity WithDecimalsFor(IEnumerable<StepRow> rows)
    {
        var largest = rows.Select(row => Math.Abs(GetValue(row).Mean ?? 0)).DefaultIfEmpty().Max();
        return this with { Decimals = Numbers.GetDecimalCount(largest, Decimals) };
    }

    private static StepQuantity FromChannel(Channel channel) => new(
        $"channels.{channel.Name}", StepMessages.ChannelMean(channel.Name), channel.Unit, FineDecimals,
        $"channel_{ExportedColumns.GetHeading(channel)}", row => row.Channels[channel.Name]);

    private static StepQuantity CreatePressure(string name, Message label, Func<StepRow, MeanAndSd> selector) =>
        new($"{name}_mmhg", label, "mmHg", DefaultDecimals, $"{name}_mmHg", selector);
}
