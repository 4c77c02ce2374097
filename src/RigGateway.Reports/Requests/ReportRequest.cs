using System.Collections.Concurrent;
using System.Text.Json.Serialization;
using RigGateway.Files.Recordings;
using RigGateway.Models.Cuff;
using RigGateway.Models.Patient;
using RigGateway.Models.Patient.Study;
using RigGateway.Reports.Analysis;
using RigGateway.Reports.Cuff;
using RigGateway.Reports.Patient;
using RigGateway.Reports.Recordings;
using RigGateway.Reports.Study;

namespace RigGateway.Reports.Requests;

/// <summary>A long computation. A command executes it in its own process, and a route sends it to a worker.</summary>
[JsonDerivedType(typeof(AnalysisRequest), "analysis")]
[JsonDerivedType(typeof(ComparisonRequest), "comparison")]
[JsonDerivedType(typeof(StepsRequest), "steps")]
[JsonDerivedType(typeof(CuffStudyRequest), "cuff")]
[JsonDerivedType(typeof(PatientRequest), "patient")]
[JsonDerivedType(typeof(StudyRequest), "study")]
internal abstract record ReportRequest
{
    /// <param name="progress">Receives the completed fraction, on any thread.</param>
    /// <exception cref="ValidationException">The input is invalid.</exception>
    public abstract ReportResult ComputeResult(Action<double> progress, CancellationToken cancellation);
}

/// <param name="Paths">One recording, whose channels may be in two files, or one spectrum.</param>
internal sealed record AnalysisRequest(
    IReadOnlyList<string> Paths, AnalysisParameters Parameters, SpectrumParameters Spectrum) : ReportRequest
{
    public override ReportResult ComputeResult(Action<double> progress, CancellationToken cancellation)
    {
        var document = Paths is [var path] && (Spectrum.IsForced || SpectrumFile.IsSpectrum(path))
            ? SpectrumFile.AnalyzeFile(path, Spectrum)
            : AnalysisDocument.AnalyzeFiles(Paths, Parameters, progress, cancellation);
        return new(document, () => AnalysisReport.Create(document));
    }
}

internal sealed record ComparisonRequest(IReadOnlyList<ComparisonGroup> Groups, AnalysisParameters Parameters)
    : ReportRequest
{
    /// <summary>The warnings of parsing the groups, which precede those of the comparison.</summary>
    internal IReadOnlyList<Message> Warnings { get; init; } = [];

    public override ReportResult ComputeResult(Action<double> progress, CancellationToken cancellation)
    {
        var comparison = Comparison.Create(Groups, Parameters, progress, cancellation);
        comparison = comparison with { Warnings = [.. Warnings, .. comparison.Warnings] };
        return new(comparison, () => ComparisonReport.Create(comparison));
    }
}

/// <param name="Quantity">The key of the one quantity to plot, or null for all.</param>
internal sealed record StepsRequest(string Path, string? Quantity) : ReportRequest
{
    public override ReportResult ComputeResult(Action<double> progress, CancellationToken cancellation)
    {
        using var file = new RecordingFile(Path);
        var table = StepTable.FromRecording(file);
        var plotted = Quantity is null
            ? null
            : new InputValue("quantity", Quantity).GetChoice(table.Quantities, quantity => quantity.Key);
        return new(table, () => StepsReport.Create(table, plotted));
    }
}

internal sealed record CuffStudyRequest(int SubjectCount, bool Movement) : ReportRequest
{
    internal CuffSettings Settings { get; init; } = CuffSettings.Default;

    public override ReportResult ComputeResult(Action<double> progress, CancellationToken cancellation)
    {
        var subjects = Population.RunStudy(
            SubjectCount, Settings.StudyCuff, Settings.Oscillometer, Movement, progress, cancellation);
        var document = new PopulationDocument(subjects, Settings.StudyCuff.Disturbances, Movement);
        return new(document, () => CuffPopulationReport.Create(document));
    }
}

internal sealed record PatientRequest(PatientExperiment Experiment, bool IncludeTraces) : ReportRequest
{
    /// <summary>A worker runs the experiments of a whole class, which share their resting state.</summary>
    private static readonly ConcurrentDictionary<bool, RestSnapshot> RestCache = [];

    /// <summary>The file that receives every sample during the run.</summary>
    internal string? CsvPath { get; init; }

    public override ReportResult ComputeResult(Action<double> progress, CancellationToken cancellation)
    {
        try
        {
            var run = PatientCsv.WriteDuringRun(
                CsvPath, onSample => Experiment.Run(onSample, progress, RestCache, cancellation));
            return new(PatientDocument.Create(run, IncludeTraces), () => PatientRunReport.Create(run))
            { Warnings = run.LocalizedWarnings };
        }
        catch (DivergenceException error)
        {
            throw new ValidationException("model-broke-down", error.LocalizedMessage);
        }
    }
}

internal sealed record StudyRequest : ReportRequest
{
    public override ReportResult ComputeResult(Action<double> progress, CancellationToken cancellation)
    {
        var results = PressureVolumeStudy.RunStudy(progress, cancellation);
        return new(new StudyDocument(results), () => StudyReport.Create(results));
    }
}
