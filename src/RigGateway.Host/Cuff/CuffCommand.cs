using System.CommandLine;
using RigGateway.Host.CommandLine;
using RigGateway.Reports.Cuff;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Cuff;

internal static class CuffCommand
{
    public static readonly BooleanInput Movement = new("movement", "Each of those people moves once, at a random time");

    private static readonly Argument<string?> File = new("file")
    { Description = "A cuff's pressure, or an artery's", Arity = ArgumentArity.ZeroOrOne };

    private static readonly BooleanInput Simulate = new("simulate", "Put a virtual cuff on the test wave");

    private static readonly NumberInput SubjectCount =
        new("population", "Study the methods on simulated people", "", 0, 2, 10_000)
        { IsInteger = true, DefaultDescription = "none" };

    private static readonly InputDefinition Reference =
        new("reference_column", "An arterial line recorded beside the cuff, to compare with", "column");

    private static readonly ChoiceInput<bool?> Arterial =
        new("as", "What the file holds", ("cuff", false), ("arterial", true))
        { DefaultDescription = "told from its beats" };

    private static readonly InputDefinition[] FileInputs =
        [Arterial, Reference, ReadFlags.Start, ReadFlags.End, .. ReadFlags.Inputs];

    public static Command Create() => new Command(
            "cuff",
            $"Read blood pressure from a cuff's recording, or put a virtual cuff on a pressure. {CuffMessages.Caution}")
        { File }
        .WithOptions([Simulate, SubjectCount, Movement, OutputWriter.AsJson, OutputWriter.Plot, OutputWriter.Csv,
            OutputWriter.Locale, .. CuffSettings.All, .. FileInputs])
        .WithAction(ExecuteCommand);

    private static void ExecuteCommand(ParseResult parsed, CancellationToken cancellation)
    {
        var (values, path) = (parsed.GetInputValues(), parsed.GetValue(File));
        bool[] sources = [path is not null, values.IsSet(Simulate), values.GetText(SubjectCount) is not null];
        if (sources.Count(true) != 1)
        {
            throw new ValidationException("no-source", UsageMessages.NoCuffSource);
        }

        var (settings, outputs) = (new CuffSettings(values), new OutputWriter(values, path ?? ""));
        if (values.GetNumberOrNull(SubjectCount) is { } subjectCount)
        {
            WarnOfUnused(values, source: null);
            var request = new CuffStudyRequest((int)subjectCount, values.IsSet(Movement)) { Settings = settings };
            outputs.RunRequest("Measuring", request, cancellation);
            return;
        }

        var measurement = path is null
            ? CuffMeasurement.FromWave(settings.Wave, CuffSource.TestWave, settings)
            : new CuffFile(
                path, ReadFlags.ParseOptions(values), values.GetChoice(Arterial), values.GetText(Reference),
                values.GetNumberOrNull(ReadFlags.Start), values.GetNumberOrNull(ReadFlags.End))
                .MeasurePressure(settings, note => Terminal.PrintNote(note), cancellation);
        WarnOfUnused(values, measurement.Source);
        var document = new CuffDocument(measurement);

        // The plot and the JSON are written even without a reading, because they show its cause.
        var result = new ReportResult(document, () => CuffReadingReport.Create(document, measurement, settings));
        outputs.WriteResult(result with { Warnings = document.Warnings });
        if (document.Refusal is { } error)
        {
            throw new ValidationException(error.Code, CuffMessages.NoReading(error.LocalizedMessage));
        }
    }

    /// <param name="source">Null for a population study.</param>
    private static void WarnOfUnused(InputValues values, CuffSource? source)
    {
        values.WarnIfUnused(source != CuffSource.TestWave, UsageMessages.OnlyForTestWave, CuffSettings.WaveInputs);
        values.WarnIfUnused(
            source == CuffSource.CuffRecording, UsageMessages.RecordedCuff,
            [.. CuffSettings.ArteryInputs, .. CuffSettings.SignalInputs]);
        values.WarnIfUnused(source is null, UsageMessages.OwnArteries, CuffSettings.ArteryInputs);
        values.WarnIfUnused(source is not null, UsageMessages.OnlyForPopulation, Movement);
        values.WarnIfUnused(source is null, UsageMessages.NoSingleSignal, OutputWriter.Csv);
        values.WarnIfUnused(source == CuffSource.ArterialRecording, UsageMessages.AlreadyArterial, Reference);
        values.WarnIfUnused(source is null or CuffSource.TestWave, UsageMessages.NoFileRead, FileInputs);
    }
}
