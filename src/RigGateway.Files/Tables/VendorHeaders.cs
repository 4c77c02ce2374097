namespace RigGateway.Files.Tables;

/// <summary>The headings of the text exports of LabChart, LabVIEW, AcqKnowledge and rdsamp.</summary>
internal static class VendorHeaders
{
    /// <summary>
    /// The keywords whose rows must be the same in every block, or the columns would change their meaning.
    /// </summary>
    public static readonly string[] InvariantKeywords = ["ChannelTitle=", "UnitName=", "Y_Unit_Label", "Delta_X"];

    public static TableHeader? DetectLabChart(List<string[]> head)
    {
        if (FindRow(head, "ChannelTitle=") is not [_, .. var titles]
            || FindRow(head, "Interval=") is not [_, var interval, ..])
        {
            return null;
        }

        var first = head.FindIndex(
            head.IndexOf(FindRow(head, "ChannelTitle=")), row => row.Any(CellParser.IsNumber) && !row[0].EndsWith('='));
        if (first < 0)
        {
            return null;
        }

        // A channel that was not converted has the unit of its range, as in "500.0 mV".
        titles = [.. titles.Reverse().SkipWhile(title => title == "").Reverse()];
        var units = titles.Select((_, channel) => FindRow(head, "UnitName=").ElementAtOrDefault(channel + 1) switch
        {
            "*" or null => FindRow(head, "Range=").ElementAtOrDefault(channel + 1)?.Split(' ', 2).ElementAtOrDefault(1)
                ?? "",
            var unit => unit,
        });

        // The time, and a date after it, are exported only on request, and have no title.
        var untitled = Math.Max(0, head[first].Count(cell => cell != "" && !cell.StartsWith('#')) - titles.Length);
        string[] GetLeadingCells(string time) =>
            [.. Enumerable.Range(0, untitled).Select(index => index == 0 ? time : "")];
        var unitOfInterval = CellParser.GetUnitSuffix(interval);
        return new TableHeader(first, [.. GetLeadingCells("Time"), .. titles], [.. GetLeadingCells("s"), .. units])
        {
            Interval = ParsePositive(interval, unitOfInterval) * (Unit.FindUnit(unitOfInterval)?.Factor ?? 1),
            IsKeyed = true,
        };
    }

    public static TableHeader? DetectLabView(List<string[]> head)
    {
        if (FindRow(head, "LabVIEW Measurement") is [] || FindRow(head, "X_Value") is not [_, ..] names)
        {
            return null;
        }

        var labels = FindRow(head, "Y_Unit_Label");
        var units = names.Select((name, index) => name == "X_Value" ? "s" : labels.ElementAtOrDefault(index) ?? "");
        return new TableHeader(head.IndexOf(names) + 1, names, [.. units])
        {
            Interval = ParsePositive(FindRow(head, "Delta_X").ElementAtOrDefault(1) ?? "", ""),
            IsKeyed = true,
        };
    }

    /// <summary>
    /// The interval, the number of channels, and a line for each one's name and unit. A row of channel numbers and a
    /// row of sample counts may follow.
    /// </summary>
    public static TableHeader? DetectBiopac(List<string[]> head, char separator)
    {
        var lines = head.ConvertAll(row => string.Join(separator, row).Trim(separator));
        var lineIndex =
            lines.FindIndex(line => line.Length < 40 && line.EndsWith("sec/sample", StringComparison.Ordinal));
        if (lineIndex < 0 || PreambleParser.ParseInterval(lines[lineIndex]) is not { } interval
            || lines.ElementAtOrDefault(lineIndex + 1)?.Split(' ') is not [var digits, "channels" or "channel"]
            || !ushort.TryParse(digits, out var count) || count == 0 || lineIndex + 2 + 2 * count >= head.Count)
        {
            return null;
        }

        var (described, first) = (lines.Slice(lineIndex + 2, 2 * count).Chunk(2).ToList(), lineIndex + 2 + 2 * count);
        first = head.FindIndex(first, row => row.Any(CellParser.IsNumber));
        if (first < 0)
        {
            return null;
        }

        string[] GetNumbers(int row) => [.. head[row].Where(CellParser.IsNumber)];
        var counted = lines[first - 1].Contains("CH", StringComparison.Ordinal)
            && first + 1 < head.Count && GetNumbers(first).Length == count
            && GetNumbers(first).All(cell => int.TryParse(cell, out var rows) && rows > 0)
            && (GetNumbers(first + 1).Length > count || GetNumbers(first).Max(int.Parse) >= head.Count - first - 2);
        var uneven = counted && GetNumbers(first).Distinct().Count() > 1;
        first += counted ? 1 : 0;
        string[] time = GetNumbers(first).Length > count ? ["Time"] : [];
        return new TableHeader(
            first, [.. time, .. described.Select(channel => channel[0])],
            [.. time.Select(_ => ""), .. described.Select(channel => channel[1])])
        {
            Interval = interval,
            IsUniform = true,
            Warning = uneven
                ? TableMessages.UnevenChannels
                : null,
        };
    }

    /// <summary>PhysioNet's rdsamp may number the samples, and then gives the interval as that column's unit.</summary>
    public static TableHeader? DetectRdsamp(List<string[]> head) =>
        head is [["sample interval", ..] names, [var step, .. var units], _, ..]
        && ParsePositive(step, "sec") is { } interval
            ? new TableHeader(2, names, ["", .. units]) { Interval = interval, IsUniform = true }
            : null;

    public static string[] FindRow(List<string[]> head, string keyword) => head.Find(row => row[0] == keyword) ?? [];

    private static double? ParsePositive(string text, string unit) =>
        CellParser.Parse(text, new NumberStyle(text.Contains(','), unit)) is > 0 and var value ? value : null;
}
