using RigGateway.Files.Writers;
using RigGateway.Models.Analysis;
using RigGateway.Models.Windkessels;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Analysis;

/// <summary>The report of one analysis. It omits each section that has no results.</summary>
internal static class AnalysisReport
{
    public static Report Create(AnalysisDocument document)
    {
        var (source, analysis) = (document.Source, document.Analysis);
        ReportSection?[] sections =
        [
            SegmentSection.Create(analysis.Segments),
            BeatSections.CreateAveragedSection(analysis, source.FlowPosition),
            PairSections.CreateTransitSection(analysis),
            PairSections.CreateValveSection(analysis),
            FitSections.CreateFitSection(analysis, source.Origin),
            FitSections.CreateNonlinearSection(analysis),
            SpectrumSection.Create(analysis),
            RuleSection.Create(analysis, source.Origin),
            WaveSection.Create(analysis, source.Origin),
            BeatSections.CreateTableSection(analysis),
        ];
        return new Report(
            source.Name,
            analysis.Beats switch
            {
                null => ReportMessages.SpectrumSubtitle(analysis.Impedance!.Count),
                { Unusable: > 0 } beats => ReportMessages.BeatsSubtitleWithUnusable(
                    ReportMessages.BeatCount(beats.Count), beats.Unusable, source.From, source.To),
                var beats =>
                    ReportMessages.BeatsSubtitle(ReportMessages.BeatCount(beats.Count), source.From, source.To),
            },
            source.Simulated,
            [.. CreateReadouts(analysis, source).Where(readout => readout.Value != Unknown)],
            [.. sections.OfType<ReportSection>()],
            document.Warnings,
            [.. analysis.LeftOut.GroupBy(omission => omission.LocalizedReason, omission => omission.ResultName)
                .Select(group => new OmittedResults(Message.JoinWithAnd(group), group.Key))],
            source.Notes)
        {
            Settings = Message.Join(
                " ", source.Replayed ? ReportMessages.Replayed : null,
                ReportMessages.Settings(document.Settings.ToMessage())),
            StillRecording = source.StillRecording,
            Segments = [.. analysis.Segments.Select(segment =>
                new ReportSegment(segment.From.RoundToDecimals(1), segment.To.RoundToDecimals(1), segment.IsAnalyzed))],
            HasBeats = analysis.Beats?.Table.Count > 0,
            HasRcr = analysis.Rcr is not null,
            Csv = analysis.Beats is null ? null : OutputTable.Create(
                "Beats", analysis.Beats.Table,
                ("onset_s", 3, beat => beat.Onset),
                ("period_s", 3, beat => beat.Period),
                ("systolic_mmHg", 2, beat => beat.SystolicMmHg),
                ("diastolic_mmHg", 2, beat => beat.DiastolicMmHg),
                ("mean_mmHg", 2, beat => beat.MeanMmHg),
                ("pulse_mmHg", 2, beat => beat.PulseMmHg),
                ("max_dPdt_mmHg_s", 0, beat => beat.MaxSlopeMmHgPerS),
                ("notch_s", 3, beat => beat.NotchTime),
                ("notch_mmHg", 2, beat => beat.NotchMmHg),
                ("ejection_s", 3, beat => beat.EjectionTime),
                ("stroke_mL", 2, beat => beat.StrokeMl),
                ("usable", 0, beat => beat.Usable ? 1 : 0),
                ("simulated", 0, _ => source.Simulated ? 1 : 0)),
        };
    }

    private static Readout[] CreateReadouts(ArterialAnalysis analysis, AnalysisSource source)
    {
        var beats = analysis.Beats;
        var kind = analysis.Headline ?? WindkesselKind.Wk2;
        var (fit, fitNote) = (analysis.Fits[kind], ReportMessages.FitNote(kind.ToKebabCase()));
        var pressure = beats is { SystolicMmHg: { } systolic, DiastolicMmHg: { } diastolic }
            ? FormatFixed(systolic, 0) + "/" + FormatFixed(diastolic, 0)
            : Unknown;
        return
        [
            new(LabelMessages.Pressure, pressure, "mmHg",
                AppendAssumedUnit("pressure", beats?.Category is null ? null : FormatCategory(beats)),
                ChartColor.Pressure),
            new(LabelMessages.Mean, FormatFixed(beats?.MeanMmHg, 1), "mmHg",
                ReportMessages.PulseNote(FormatFixed(beats?.PulseMmHg, 1)), ChartColor.Pressure),
            new(LabelMessages.Rate, FormatFixed(beats?.Bpm, 1), "bpm"),
            new(LabelMessages.Flow, FormatSignificant(analysis.FlowLPerMin), "L/min",
                AppendAssumedUnit(
                    "flow", analysis.StrokeMl is { } ml ? ReportMessages.StrokeNote(FormatSignificant(ml)) : null),
                ChartColor.Flow),
            new(LabelMessages.DecayTau, FormatSignificant(analysis.Decay?.TauS), "s",
                ReportMessages.DecayNote(FormatFixed(analysis.Decay?.FloorMmHg, 0))),
            new("R", FormatSignificant(fit?.R), Axis.R.UnitSymbol, fitNote, ChartColor.Model),
            new("C", FormatSignificant(fit?.C), Axis.C.UnitSymbol, fitNote, ChartColor.Model),
        ];

        Message? AppendAssumedUnit(string quantity, Message? note) =>
            source.AssumedUnits.TryGetValue(quantity, out var unit)
                ? Message.Join("; ", note, ReportMessages.AssumedUnit(unit))
                : note;
    }

    // The AHA has no category for hypotension, which must not be shown as normal.
    private static Message FormatCategory(BeatSummary beats) => beats.Category switch
    {
        PressureCategory.Normal when beats.SystolicMmHg < 90 => ReportMessages.CategoryNotHypertensive,
        PressureCategory.Normal => ReportMessages.CategoryNormal,
        PressureCategory.Prehypertension => ReportMessages.CategoryPrehypertension,
        PressureCategory.Stage1 => ReportMessages.CategoryStage(1),
        PressureCategory.Stage2 => ReportMessages.CategoryStage(2),
        _ => ReportMessages.CategoryCrisis,
    } + ", AHA 2012";
}
