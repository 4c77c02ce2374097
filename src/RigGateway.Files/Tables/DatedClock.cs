namespace RigGateway.Files.Tables;

/// <summary>Follows the date of a column of clock times, which stands in its own cells or in another column.</summary>
internal sealed class DatedClock(int dateIndex, CalendarDate firstDate)
{
    private CalendarDate _date = firstDate;
    private int _elapsedDays;

    public CalendarDate FirstDate { get; } = firstDate;

    /// <summary>Returns null if the first row with a time in that column has no date.</summary>
    public static DatedClock? TryCreate(IEnumerable<string[]> rows, Column clock)
    {
        var row = rows.FirstOrDefault(cells => CellParser.IsNumber(cells.ElementAtOrDefault(clock.Index) ?? "")) ?? [];
        return (from index in Enumerable.Range(0, row.Length)
                let date = CalendarDate.FindInCell(row[index])
                where date is not null
                orderby Math.Abs(index - clock.Index)
                select new DatedClock(index, date)).FirstOrDefault();
    }

    /// <summary>Returns the seconds from the start of <see cref="FirstDate"/> to the start of the row's date.</summary>
    public double GetDayOffset(RowReader row)
    {
        if (CalendarDate.FindInCell(row.GetText(dateIndex), _date) is { } date && date != _date)
        {
            (_elapsedDays, _date) = (_elapsedDays + (_date.GetDaysUntil(date) ?? 0), date);
        }

        return _elapsedDays * ClockTime.Day;
    }
}
