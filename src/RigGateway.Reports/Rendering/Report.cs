using System.Text.Json.Serialization;
using RigGateway.Files.Writers;

namespace RigGateway.Reports.Rendering;

/// <summary>The presentation of a result, from which the terminal, the files and the page are rendered.</summary>
/// <param name="Notes">How the input was read.</param>
internal sealed record Report(
    Message Title,
    Message Subtitle,
    bool Simulated,
    IReadOnlyList<Readout> Readouts,
    IReadOnlyList<ReportSection> Sections,
    IReadOnlyList<Message> Warnings,
    IReadOnlyList<OmittedResults> LeftOut,
    IReadOnlyList<Message> Notes)
{
    /// <summary>A report of one section, all of whose tables are printed.</summary>
    public Report(
        Message title, Message subtitle, bool simulated, IEnumerable<Chart> charts, params ReportTable[] tables)
        : this(title, subtitle, simulated, [],
            [new ReportSection(title, "", charts, [.. tables.Select(table => table with { Headline = true })])], [], [],
            [])
    {
    }

    /// <summary>Whether the JSON holds a table of beats, and an RCR block, for the page to offer as files.</summary>
    public bool HasBeats { get; init; }

    /// <inheritdoc cref="HasBeats"/>
    public bool HasRcr { get; init; }

    /// <summary>The steady segments of a recording whose state changes, for the page to offer.</summary>
    public IReadOnlyList<ReportSegment> Segments { get; init; } = [];

    public Message Settings { get; init; } = Message.Empty;

    /// <summary>Whether a recording was in progress, so that another request would give other results.</summary>
    public bool StillRecording { get; init; }

    /// <summary>For the page, while <see cref="StillRecording"/>: its downloads, from the same samples.</summary>
    public ReportSnapshot? Snapshot { get; init; }

    internal Message Caution { get; init; } = Message.Empty;

    internal FigureLayout? Layout { get; init; }

    internal OutputTable? Csv { get; init; }

    internal Func<MessageFormatter, IEnumerable<OutputTable>> CreateWorkbook { get; init; } = _ => [];

    /// <summary>Saves all charts as a PNG or an SVG. Returns false if there is none.</summary>
    public bool TrySavePlot(string path, MessageFormatter formatter)
    {
        if (Sections.SelectMany(section => section.Charts).ToList() is not [_, ..] charts)
        {
            return false;
        }

        new Figure(charts, Simulated, Layout ?? new(Caption: Settings), formatter).SaveImage(path);
        return true;
    }
}

internal sealed record ReportSegment(double From, double To, bool IsAnalyzed);

/// <summary>The downloads of a report. Only those that were requested are written.</summary>
internal sealed record ReportSnapshot(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Html = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] object? Document = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Csv = null);

internal sealed record OmittedResults(Message What, Message Reason)
{
    /// <summary>The list of results as the start of a sentence.</summary>
    public string FormatHeading(MessageFormatter formatter) =>
        formatter.Format(What) is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : "";

    public string FormatSentence(MessageFormatter formatter) =>
        $"{FormatHeading(formatter)}. {formatter.Format(Reason)}";
}

internal sealed record Readout(
    Message Label, Message Value, [property: JsonIgnore] string UnitSymbol, Message? Note = null,
    ChartColor Color = ChartColor.Text)
{
    public Message Unit => Numbers.LocalizeUnit(UnitSymbol);
}

/// <param name="Text">What the section shows, and how to read it.</param>
internal sealed record ReportSection(
    Message Title, Message Text, IEnumerable<Chart> Charts, IReadOnlyList<ReportTable> Tables);

/// <summary>A table whose first column names the row, and whose others hold numbers.</summary>
internal sealed record ReportTable(Message Title, IReadOnlyList<Axis> Columns, IReadOnlyList<Message[]> Rows)
{
    public IReadOnlyList<Message> Notes { get; init; } = [];

    public bool Folded { get; init; }

    /// <summary>Part of the terminal's short summary.</summary>
    internal bool Headline { get; init; }
}

/// <summary>One value of a result: its JSON key, its label and its getter.</summary>
/// <param name="DisplayScale">100 for a fraction that people read as a percentage.</param>
internal sealed record Indicator<T>(
    string Key, Message Label, int Decimals, Func<T, double> GetValue, int DisplayScale = 1)
{
    public Message[] CreateRow(IEnumerable<T> columns) =>
        [Label, .. columns.Select(column => Numbers.FormatFixed(DisplayScale * GetValue(column), Decimals))];
}
