using System.Net;
using System.Text;

namespace RigGateway.Reports.Rendering;

/// <summary>Renders a report as one HTML file that needs no script, font or network.</summary>
internal sealed class HtmlRenderer(MessageFormatter formatter)
{
    private const string Style = """
        body { margin: 0 auto; max-width: 68rem; padding: 1.5rem 1rem; color: #141b26; background: #fff;
          font: 15px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
        h1 { margin: 0; font-size: 1.6rem; overflow-wrap: anywhere; }
        h2 { margin: 2rem 0 0; padding-top: 1rem; border-top: 1px solid #dde2e8; font-size: 1.15rem;
          break-after: avoid; }
        p, li, dt, small { color: #566274; }
        p { margin: .3rem 0; }
        .warning { padding: .5rem .8rem; border-left: 3px solid #8a5700; background: #fdf6e7; color: #141b26; }
        .readouts { display: flex; flex-wrap: wrap; gap: .8rem 1.6rem; margin: 1.2rem 0; }
        dl, dd { margin: 0; }
        dd b { font-size: 1.35rem; font-weight: 600; }
        .charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 20rem), 1fr));
          gap: .5rem; margin: .8rem 0; }
        .charts:not(:has(:nth-child(3))) { grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr)); }
        img { width: 100%; break-inside: avoid; }
        details { margin: .8rem 0; overflow-x: auto; }
        summary { font-weight: 600; cursor: pointer; }
        table { border-collapse: collapse; margin: .3rem 0; }
        th, td { padding: .25rem 1.4rem .25rem 0; border-bottom: 1px solid #dde2e8;
          text-align: right; white-space: nowrap; }
        th { font-weight: 600; vertical-align: top; }
        th small { display: block; font-weight: 400; }
        th:first-child, td:first-child { text-align: left; }
        """;

    private static readonly string? Version = typeof(Report).Assembly.GetName().Version?.ToString(3);

    public string RenderReport(Report report) => $"""
        <!doctype html>
        <html lang="{formatter.Language}">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <title>{EncodeText(report.Title)}</title>
        <style>{Style}</style>
        <main>
        <h1>{EncodeText(report.Title)}</h1>
        <p>{EncodeText(report.Subtitle)}{(
            report.Simulated ? $". <strong>{EncodeText(ReportMessages.SimulatedData)}</strong>" : "")}</p>
        <p>{EncodeText(report.Settings)}</p>
        {RenderEach(report.Warnings, warning => $"<p class=\"warning\">{EncodeText(warning)}</p>")}
        <div class="readouts">{RenderEach(report.Readouts, RenderReadout)}</div>
        {RenderEach(report.Sections, section => RenderSection(section, report.Simulated))}
        {RenderList(LabelMessages.LeftOut, report.LeftOut.Select(item => (Message)item.FormatSentence(formatter)))}
        {RenderList(LabelMessages.Input, report.Notes)}
        <p><small>{EncodeText(ReportMessages.Footer(Version))}</small></p>
        </main>
        </html>

        """;

    private string RenderReadout(Readout readout) =>
        $"<dl><dt>{EncodeText(readout.Label)}</dt><dd><b>{EncodeText(readout.Value)}</b> "
        + $"{EncodeText(readout.Unit)}</dd><dd><small>{EncodeText(readout.Note)}</small></dd></dl>";

    private string RenderSection(ReportSection section, bool simulated) => $"""
        <h2>{EncodeText(section.Title)}</h2>
        <p>{EncodeText(section.Text)}</p>
        <div class="charts">{RenderEach(section.Charts, chart => RenderImage(chart, simulated))}</div>
        {RenderEach(section.Tables, RenderTable)}
        """;

    // In an img element, each SVG has its own scope of ids and scales with the page.
    private string RenderImage(Chart chart, bool simulated)
    {
        var svg = Convert.ToBase64String(
            Encoding.UTF8.GetBytes(new Figure([chart], simulated, new(), formatter).ToSvg()));
        var description = EncodeText(
            ReportMessages.ChartDescription(chart.Title, chart.Y.ToMessage(), chart.X.ToMessage()));
        return $"<img alt=\"{description}\" src=\"data:image/svg+xml;base64,{svg}\">";
    }

    private string RenderTable(ReportTable table) => $"""
        <details{(table.Folded ? "" : " open")}><summary>{EncodeText(table.Title)}</summary><table>
        <tr>{RenderEach(table.Columns, RenderHeading)}</tr>
        {RenderEach(table.Rows, row => $"<tr>{string.Concat(row.Select(cell => $"<td>{EncodeText(cell)}</td>"))}</tr>")}
        </table>{RenderEach(table.Notes, note => $"<p>{EncodeText(note)}</p>")}</details>
        """;

    private string RenderHeading(Axis column) =>
        $"<th>{EncodeText(column.Label)} <small>{EncodeText(column.Unit)}</small></th>";

    private string RenderList(Message title, IEnumerable<Message> items) =>
        RenderEach(items, item => $"<li>{EncodeText(item)}</li>") is { Length: > 0 } list
            ? $"<h2>{EncodeText(title)}</h2><ul>{list}</ul>" : "";

    private static string RenderEach<T>(IEnumerable<T> items, Func<T, string> html) =>
        string.Join('\n', items.Select(html));

    private string EncodeText(Message? text) => WebUtility.HtmlEncode(formatter.Format(text) ?? "");
}
