using System.CommandLine;
using RigGateway.Files.Exports;
using RigGateway.Files.Recordings;
using RigGateway.Files.Signals;
using RigGateway.Host.CommandLine;
using RigGateway.Host.Settings;
using RigGateway.Models.Signals;
using RigGateway.Reports.Recordings;
using RigGateway.Reports.Rendering;

namespace RigGateway.Host.Recordings;

internal static class ExportCommand
{
    private static readonly Argument<string?> Recording = new("recording")
    {
        Description =
            "Its id, number, name or file. Left out, they are listed; with --format or --out, the newest is taken",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly ChoiceInput<ExportFormat?> Format =
        new("format", "What to write", [.. ExportFormat.All.Select(format => (format.Name, (ExportFormat?)format))])
        { DefaultDescription = "the one that --out ends in, or else csv" };

    private static readonly InputDefinition Out =
        new("out", "A file or a directory. By default CSV goes to standard output, and the others to this directory",
            "path");

    public static Command Create()
    {
        var command = new Command("export", "List the recordings, or write one as CSV, Excel or the legacy files")
            { Recording }.WithOptions(
                Format, Out, OutputWriter.AsJson with { Description = "List the recordings as JSON" });
        var flags = new SettingsFlags(command, "data");
        return command.WithAction((parsed, cancellationToken) =>
        {
            var (input, store) = (parsed.GetInputValues(), new RecordingStore(
                flags.LoadSettings(parsed, fallBackToInstalled: true).DataDirectory));
            var (selector, format, path) = (parsed.GetValue(Recording), input.GetChoice(Format), input.GetText(Out));
            if ((selector ?? format?.Name ?? path) is null)
            {
                var recordings = store.ListRecordings();
                new OutputWriter(input).WriteResult(new(recordings, () => recordings is []
                    ? new Report("", "", false, []) { Notes = [ExportMessages.NoRecordings(store.DirectoryPath)] }
                    : RecordingListReport.Create(recordings)), RecordingJsonContext.Codec);
                return;
            }

            using var file = input.IsSet(OutputWriter.AsJson)
                ? throw OutputWriter.AsJson.CreateError("json-is-for-the-list", ExportMessages.JsonIsForTheList)
                : new RecordingFile(FindRecordingPath(store, selector));
            file.CheckIntegrity();
            format ??= ExportFormat.All.FirstOrDefault(
                candidate => candidate.Extension.Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase));
            ExportRecording(file, format ?? ExportFormat.Csv, path, cancellationToken);
        });
    }

    private static string FindRecordingPath(RecordingStore store, string? selector)
    {
        if (selector is null || store.Contains(selector))
        {
            return store.GetPath(
                selector ?? store.Ids.FirstOrDefault()
                    ?? throw new ValidationException(
                        "no-recordings", ExportMessages.NoRecordings(store.DirectoryPath)));
        }

        var matches = store.ListRecordings().Where(candidate => candidate.Name == selector
                || (int.TryParse(selector, out var number) && number == RecordingStore.GetNumber(candidate.Id)))
            .Select(candidate => candidate.Id).ToList();
        return matches switch
        {
            [var only] => store.GetPath(only),
            [] when File.Exists(selector) => selector,
            [] => throw new ValidationException(
                "no-recording", ExportMessages.NoRecording(NameSuggester.TruncateText(selector), store.DirectoryPath)),
            _ => throw new ValidationException(
                "ambiguous-recording",
                ExportMessages.AmbiguousRecording(NameSuggester.TruncateText(selector), matches.Take(5))
                    .With("choices", matches)),
        };
    }

    private static void ExportRecording(
        RecordingFile file, ExportFormat format, string? path, CancellationToken cancellationToken)
    {
        if (file.Summary.State != RecordingState.Complete)
        {
            Terminal.PrintWarning(file.Summary.Interrupted
                ? ExportMessages.WasInterrupted(file.Seconds, file.Summary.Problem!)
                : ExportMessages.StillRunning(file.Seconds));
        }

        Action<double> CreateProgressCallback(Action<double> progress) => time =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            progress(Math.Clamp(time / (file.Seconds + 1), 0, 1));
        };

        if (path == "-" || (path is null && format == ExportFormat.Csv))
        {
            using var output = Console.OpenStandardOutput();
            format.Write(file, output, new ExportOptions(CreateProgressCallback(_ => { })));
            return;
        }

        var asPair = format == ExportFormat.Legacy && path is not null
            && (Directory.Exists(path) || !Path.HasExtension(path));
        Console.Error.WriteLine(Terminal.RunWithProgress("Exporting", progress => asPair
            ? WriteLegacyFiles(file, path!, CreateProgressCallback(progress))
            : WriteFile(file, format, path ?? ".", CreateProgressCallback(progress))));
    }

    private static CatalogMessage WriteFile(
        RecordingFile file, ExportFormat format, string path, Action<double> onProgress)
    {
        path = Directory.Exists(path) ? Path.Join(path, format.GetFileName(file.Summary)) : path;
        if (path.EndsWith(RecordingStore.Extension, StringComparison.OrdinalIgnoreCase))
        {
            throw new ValidationException("would-overwrite", ExportMessages.WouldOverwrite(path, format.Extension));
        }

        OutputFile.WriteContent(path, output => format.Write(file, output, new ExportOptions(onProgress)));
        return ExportMessages.Wrote(path);
    }

    private static CatalogMessage WriteLegacyFiles(RecordingFile file, string directory, Action<double> onProgress)
    {
        if (directory == "" || File.Exists(directory))
        {
            throw new ValidationException("not-a-directory", ExportMessages.NotADirectory(directory));
        }

        Directory.CreateDirectory(directory);
        var facts = LegacyExport.WriteFiles(
            SampleRows.FromRecording(file), onProgress,
            (name, write) => OutputFile.WriteContent(Path.Join(directory, name), write));
        if (!facts.Simulated)
        {
            File.Delete(Path.Join(directory, LegacyFiles.SimulatedFile));
        }

        var flags = (facts.RateHz is null ? "" : $" --rate {facts.RateHz}")
            + (facts.FlowRateHz is null ? "" : $" --flow-rate {facts.FlowRateHz}")
            + (facts.FlowPosition == FlowPosition.Inflow ? " --flow-position inflow" : "");
        return facts.Simulated
            ? ExportMessages.WroteSimulatedLegacy(directory, flags)
            : ExportMessages.WroteLegacy(directory, flags);
    }
}
