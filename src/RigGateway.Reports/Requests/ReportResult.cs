using System.Text;
using RigGateway.Files.Writers;
using RigGateway.Reports.Rendering;

namespace RigGateway.Reports.Requests;

/// <summary>What a route returns in place of a result's document.</summary>
internal enum ReportView
{
    Sections,
    Report,
    Beats,
}

/// <param name="Document">What <c>--json</c> prints. Its type is in <see cref="ReportsJsonContext"/>.</param>
/// <param name="CreateReport">Is called only if more than the document is requested.</param>
internal sealed record ReportResult(object Document, Func<Report> CreateReport)
{
    /// <summary>Warnings that a command prints to standard error even if it prints the document.</summary>
    public IReadOnlyList<Message> Warnings { get; init; } = [];

    public object CreateView(ReportView view, MessageFormatter formatter, CsvDialect dialect = default)
    {
        var report = CreateReport();
        return view switch
        {
            ReportView.Report => new ReportSnapshot(Html: RenderHtml()),
            ReportView.Beats => new ReportSnapshot(Csv: RenderCsv()),
            _ => report with
            {
                LeftOut = [.. report.LeftOut.Select(item => item with { What = item.FormatHeading(formatter) })],
                Snapshot = report.StillRecording ? new(RenderHtml(), Document, RenderCsv()) : null,
            },
        };

        string RenderHtml() => new HtmlRenderer(formatter).RenderReport(report);

        string RenderCsv()
        {
            using var bytes = new MemoryStream();
            CsvWriter.WriteTable(report.Csv ?? new("", [], []), bytes, dialect);
            return Encoding.UTF8.GetString(bytes.ToArray());
        }
    }
}
