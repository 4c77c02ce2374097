using RigGateway.Files.Recordings;
using RigGateway.Files.Writers;

namespace RigGateway.Files.Exports;

internal static class StepsExport
{
    public static OutputTable CreateTable(StepTable table) => new(
        "Steps",
        [
            "label", "from_s", "to_s", "bpm", "duty", "target_mmHg", "beats", "settled",
            .. table.Quantities.SelectMany(quantity => new[] { quantity.Heading, $"{quantity.Heading}_sd" }),
            ExportedColumns.Simulated, "measured_bpm", "flags", "after_wait",
        ],
        table.Steps.Select(object?[] (row) =>
        [
            row.Label, row.From, row.To, row.Bpm, row.Duty, row.TargetMmHg, (double)row.Beats, row.Settled ? 1.0 : 0.0,
            .. table.Quantities.Select(quantity => quantity.GetValue(row)).SelectMany(
                spread => new[] { spread.Mean, spread.Sd }),
            table.Simulated ? 1.0 : 0.0, row.MeasuredBpm,
            string.Join(' ', row.Flags.Select(flag => flag.ToKebabCase())),
            row.AfterWait,
        ]))
    { Widths = [28] };
}
