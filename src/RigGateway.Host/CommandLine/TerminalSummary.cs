using RigGateway.Reports.Rendering;

namespace RigGateway.Host.CommandLine;

/// <summary>Prints a report's readouts and headline tables. Each row is one line, for grep.</summary>
internal static class TerminalSummary
{
    private const string Gap = "  ";

    public static void PrintReport(Report report, MessageFormatter? formatter = null)
    {
        formatter ??= Terminal.Formatter;
        report.Notes.ToList().ForEach(note => Terminal.PrintNote(note, formatter));
        var tables = report.Sections.SelectMany(section => section.Tables).Where(table => table.Headline).ToList();
        var labelWidth = report.Readouts.Select(item => FormatText(item.Label).Length + 1).Append(9).Max();
        string[][] paragraphs =
        [
            [.. report.Readouts.Select(item => $"  {FormatText(item.Label).PadRight(labelWidth)}"
                + $"{Terminal.FormatBold($"{FormatText(item.Value),7}")} "
                + $"{FormatText(item.Unit),-10} {FormatText(item.Note)}")],
            .. tables.Select(string[] (table) =>
            [
                FormatHeading(table.Title), .. FormatTable(table, FormatText),
                .. table.Notes.Select(note => $"  {FormatText(note)}"),
            ]),
            report.LeftOut is [] ? []
                : [FormatHeading(LabelMessages.LeftOut), .. report.LeftOut.Select(
                    item => $"  {item.FormatSentence(formatter)}")],
        ];
        if (paragraphs.Any(lines => lines is not []))
        {
            var subtitle = report.Subtitle == Message.Empty
                ? null
                : Message.Join(", ", "", report.Simulated ? ReportMessages.SimulatedMark
                    : null) + ": " + report.Subtitle;
            var text = paragraphs
                .Prepend([FormatHeading(report.Title) + FormatText(subtitle), FormatText(report.Settings)])
                .Append([FormatText(report.Caution)])
                .Select(lines => string.Join('\n', lines.Select(line => line.TrimEnd())).Trim('\n'));
            Console.WriteLine(string.Join("\n\n", text.Where(paragraph => paragraph != "")));
        }

        Terminal.PrintWarning(report.Warnings, formatter);

        string FormatText(Message? message) => formatter.Format(message) ?? "";

        string FormatHeading(Message heading) => Terminal.FormatBold(FormatText(heading));
    }

    /// <summary>
    /// Numeric columns that exceed the terminal's width wrap to a block that repeats the first column.
    /// </summary>
    private static IEnumerable<string> FormatTable(ReportTable table, Func<Message, string> formatCell)
    {
        Message[][] header =
            [[.. table.Columns.Select(column => column.Label)], [.. table.Columns.Select(column => column.Unit)]];
        var rows = header.Where(row => row.Any(cell => cell != Message.Empty)).Concat(table.Rows)
            .Select(row => row.Select(formatCell).ToArray()).ToArray();
        int[] widths = [.. table.Columns.Select((_, i) => rows.Max(row => row.ElementAtOrDefault(i)?.Length ?? 0))];
        var maxWidth = table.Columns.Any(column => column.IsText) ? int.MaxValue : Terminal.Width;
        List<List<int>> blocks = [[0]];
        for (var column = 1; column < widths.Length; column++)
        {
            if (blocks[^1].Count > 1 && blocks[^1].Sum(i => widths[i] + Gap.Length) + widths[column] > maxWidth)
            {
                blocks.Add([0]);
            }

            blocks[^1].Add(column);
        }

        return blocks.SelectMany(block =>
            rows.Select(row => string.Join(Gap, block.Select(i => PadCell(row.ElementAtOrDefault(i) ?? "", i))))
                .Prepend("")).Skip(1);

        string PadCell(string cell, int i) =>
            i == 0 || table.Columns[i].IsText ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]);
    }
}
