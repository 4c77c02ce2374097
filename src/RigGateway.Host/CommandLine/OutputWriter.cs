using RigGateway.Files.Writers;
using RigGateway.Reports.Rendering;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.CommandLine;

internal sealed class OutputWriter
{
    public static readonly BooleanInput AsJson = new("json", "Print everything, as one JSON document");
    public static readonly InputDefinition ReportFile = new("report", "Write one HTML file with every table and plot");
    public static readonly InputDefinition Plot = new("plot", "Draw every plot, as .png or .svg");
    public static readonly InputDefinition Csv = new("csv", "Write the samples");
    public static readonly InputDefinition Xlsx = new("xlsx", "Write an Excel workbook");
    public static readonly InputDefinition Rcr = new("rcr", "Write an RCR boundary condition for svZeroDSolver");
    public static readonly InputDefinition Title = new("title", "The heading of the summary and the report", "text");

    public static readonly ChoiceInput<string> Locale =
        new("locale", "The language of the results", ("en", "en"), ("es", "es"));

    private readonly InputValues _values;
    private readonly MessageFormatter _formatter;

    /// <summary>Rejects an output path that is not writable, is one of the inputs or is used twice.</summary>
    public OutputWriter(InputValues values, params IEnumerable<string> inputs)
    {
        (_values, PrintsJson) = (values, values.IsSet(AsJson));
        _formatter = Terminal.Formatter with { Language = values.GetChoice(Locale) };
        var usedPaths = inputs.Where(input => input != "").Select(input => Path.GetFullPath(input)).ToHashSet();
        InputDefinition[] files = [ReportFile, Plot, Csv, Xlsx, Rcr];
        foreach (var file in files.Select(flag => values[flag.Name]).OfType<InputValue>())
        {
            OutputFile.ValidatePath(file.Text);
            if (file.Name == Plot.Name && Path.GetExtension(file.Text).ToLowerInvariant() is not (".png" or ".svg"))
            {
                throw file.CreateError("unknown-plot-format", UsageMessages.UnknownPlotFormat(file.Text));
            }

            if (!usedPaths.Add(Path.GetFullPath(file.Text)))
            {
                throw file.CreateError("would-overwrite", UsageMessages.WouldOverwrite(file.Origin, file.Text));
            }
        }
    }

    public static InputDefinition[] ReportInputs { get; } = [AsJson, ReportFile, Plot, Title, Locale];

    public bool PrintsJson { get; init; }

    /// <summary>Executes a request with a progress bar, writes its result, and returns its document.</summary>
    public object RunRequest(string progressTitle, ReportRequest request, CancellationToken cancellation)
    {
        var result = Terminal.RunWithProgress(progressTitle, progress => request.ComputeResult(progress, cancellation));
        WriteResult(result);
        return result.Document;
    }

    /// <param name="codec">The codec of the document, if it is not in <see cref="ReportsJsonContext"/>.</param>
    public void WriteResult(ReportResult result, JsonCodec? codec = null)
    {
        var report = new Lazy<Report>(() => _values.GetText(Title)?.Trim() is { Length: > 0 } title
            ? result.CreateReport() with { Title = title }
            : result.CreateReport());
        if (_values.GetText(ReportFile) is { } html)
        {
            OutputFile.WriteText(html, text => text.Write(new HtmlRenderer(_formatter).RenderReport(report.Value)));
        }

        if (_values.GetText(Csv) is { } csv && report.Value.Csv is { } table)
        {
            OutputFile.WriteContent(csv, stream => CsvWriter.WriteTable(table, stream));
        }

        if (_values.GetText(Xlsx) is { } xlsx)
        {
            OutputFile.WriteContent(
                xlsx, stream => Workbook.WriteTables(report.Value.CreateWorkbook(_formatter), stream, _formatter));
        }

        if (_values.GetText(Plot) is { } plot && !report.Value.TrySavePlot(plot, _formatter))
        {
            Terminal.PrintWarning(UsageMessages.NothingToDraw(plot));
        }

        if (PrintsJson)
        {
            Terminal.PrintWarning(result.Warnings, _formatter);
            Terminal.PrintJson(codec ?? ReportsJsonContext.Codec, result.Document, _formatter);
        }
        else
        {
            TerminalSummary.PrintReport(report.Value, _formatter);
        }
    }
}
