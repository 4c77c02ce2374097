using RigGateway.Models.Analysis;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Analysis;

internal static class WaveSection
{
    /// <param name="origin">The label of the analysed pressure.</param>
    public static ReportSection? Create(ArterialAnalysis analysis, Message origin) => analysis switch
    {
        { AveragedBeat: { } beat, Waves: { } waves } => CreateSeparationSection(beat, waves, analysis.Shoulder, origin),
        { Shoulder: { } shoulder } => new ReportSection(ReportMessages.Augmentation, ReportMessages.ShoulderText, [],
        [
            new ReportTable(
                ReportMessages.AugmentationAtTheShoulder,
                [new("AIx"), new("Pi", "mmHg"), new("Ps − Pi", "mmHg"), new(LabelMessages.AfterTheFoot, "s")],
                [[FormatFixed(shoulder.Aix, 3), FormatFixed(shoulder.PressureMmHg, 1),
                    FormatFixed(shoulder.AugmentationMmHg, 1), FormatFixed(shoulder.Time, 3)]])
            { Headline = true },
        ]),
        _ => null,
    };

    private static ReportSection CreateSeparationSection(
        AveragedBeat beat, WaveSeparation waves, Shoulder? shoulder, Message origin)
    {
        var times = beat.GetTimes();
        (Message Name, double? Value)[] indices =
        [
            ("AIx1", waves.Aix1), ("AIx2", waves.Aix2), ("AIx3", waves.Aix3), ("AIx4", waves.Aix4),
            ("AIx5", waves.Aix5), (LabelMessages.Reflection, waves.ReflectionMagnitude),
            (LabelMessages.AtTheShoulder, shoulder?.Aix),
        ];
        return new ReportSection(
            ReportMessages.WavesAndAugmentation,
            ReportMessages.WavesText + " " + ReportMessages.ShoulderText,
            [
                new(
                    ReportMessages.ForwardAndReflectedWaves, Axis.Time, Axis.Pressure,
                    [
                        new(origin, times, beat.PressureMmHg, ChartColor.Pressure),
                        new(LabelMessages.Forward, times, waves.ForwardMmHg, ChartColor.A, StrokeStyle.Dashed),
                        new(LabelMessages.Reflected, times, waves.ReflectedMmHg, ChartColor.C, StrokeStyle.DashDot),
                    ]),
            ],
            [
                new ReportTable(
                    ReportMessages.AugmentationIndices, [.. indices.Select(index => new Axis(index.Name))],
                    [[.. indices.Select(index => FormatFixed(index.Value, 3))]])
                {
                    Headline = true,
                    Notes =
                    [
                        ReportMessages.ZcNote(FormatSignificant(waves.Zc), FormatSignificant(waves.ZcHarmonics),
                            FormatSignificant(waves.ZcSlope)),
                    ],
                },
            ]);
    }
}
