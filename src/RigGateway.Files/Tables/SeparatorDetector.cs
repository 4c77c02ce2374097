namespace RigGateway.Files.Tables;

internal static class SeparatorDetector
{
    public static void DetectSeparator(TextRowReader rows)
    {
        // A later one must do clearly better: blanks also split a file of tabs, and find the numbers in its comments.
        const double Margin = 1.2;
        var (best, bestScore, lines) = ('\t', 0, rows.ReadLines());
        rows.HasTimestamps = 2 * lines.Count(line => ArrivalTimestamp.MeasurePrefix(line).Whole > 0) > lines.Count;

        // A microcontroller prints no decimal commas.
        var candidates = rows.HasTimestamps ? ",\t;| " : "\t;,| ";

        // The first also stands for a file of one column, so another that is in no line cannot do better.
        foreach (var separator in candidates.Where(
            (candidate, index) => index == 0 || lines.Exists(line => line.Contains(candidate))))
        {
            var score = ReadHead(rows, separator).SelectMany(row => row.Skip(rows.HasTimestamps ? 1 : 0)).Where(
                CellParser.IsNumber)
                .Sum(cell => cell.Length + 1);
            if (score > bestScore * Margin)
            {
                (best, bestScore) = (separator, score);
            }
        }

        rows.Separator = best == '\t' && IsCommaSeparated(ReadHead(rows, best)) ? ',' : best;
    }

    /// <summary>
    /// Whether lines such as <c>120,5</c> are two numbers, not one: the heading decides, if there is one.
    /// </summary>
    private static bool IsCommaSeparated(List<string[]> head)
    {
        if (head.Any(row => row.Count(cell => cell != "") > 1))
        {
            return false;
        }

        var lines = head.Select(row => row[0]).Where(line => line != "").ToList();
        return lines.TakeWhile(line => !char.IsAsciiDigit(line[0]) && !CellParser.IsNumber(line)).LastOrDefault() is
        { } heading
            ? heading.Contains(',') && lines.Count(line => line.Contains(',')) * 2 > lines.Count
            : lines.All(line => line.Contains(','));
    }

    private static List<string[]> ReadHead(TextRowReader rows, char separator)
    {
        rows.Separator = separator;
        return rows.ReadHead();
    }
}
