using RigGateway.Files.Tables;

namespace RigGateway.Files.Signals;

internal static class WorkbookSheets
{
    // A shorter sheet is a summary and not a signal. Each sheet that is examined reopens the workbook.
    private const int MinRowCount = 20, MaxExaminedSheets = 12;

    /// <summary>Adds the chosen sheets to <paramref name="tables"/>, whose owner disposes of them.</summary>
    /// <param name="requested">A sheet's name or number, or two with a slash, which no name has, between them.</param>
    public static void OpenSheets(InputFile file, string? requested, List<Table> tables, ReadDiagnostics diagnostics)
    {
        if (requested is not null)
        {
            tables.AddRange(requested.Split('/', 2).Select(name => Table.FromFile(file.ReopenFile(), sheet: name)));
            return;
        }

        var main = (RowTable)Table.FromFile(file.ReopenFile());
        tables.Add(main);
        var workbook = main.Workbook!;
        if (workbook.Sheet is null or WorkbookRowReader.ContinuedSheet)
        {
            return;
        }

        List<string> otherNames = [.. workbook.GetSheetNames(MinRowCount).Where(name => name != workbook.Sheet)];
        if (otherNames is not [])
        {
            diagnostics.Notes.Add(SignalMessages.SeveralSheets(file.Name, otherNames.Count + 1));
        }

        if (GetSignalQuantities(main) is [var present] && otherNames.Count <= MaxExaminedSheets
            && FindComplement(file, main, present, otherNames) is { } complement)
        {
            tables.Add(Table.FromFile(file.ReopenFile(), sheet: complement));
        }
    }

    /// <summary>Returns the only other sheet with a signal, if that has just what the main sheet lacks.</summary>
    private static string? FindComplement(InputFile file, Table main, Quantity present, List<string> sheetNames)
    {
        List<(string Name, bool IsComplement)> sheetsWithSignals = [];
        foreach (var name in sheetNames)
        {
            using var table = TryOpenSheet(file, name);
            if (table is not null && GetSignalQuantities(table) is [_, ..] quantities)
            {
                sheetsWithSignals.Add((name, !quantities.Contains(present) && HasTimes(table) == HasTimes(main)));
            }
        }

        return sheetsWithSignals is [(var only, true)] ? only : null;
    }

    private static Table? TryOpenSheet(InputFile file, string name)
    {
        try
        {
            return Table.FromFile(file.ReopenFile(), sheet: name);
        }
        catch (ValidationException error) when (error.Error.Code == "no-numbers")
        {
            return null;
        }
    }

    private static bool HasTimes(Table table) =>
        table.Columns.Any(column => ColumnNames.GetQuantity(column) == Quantity.Time);

    private static List<Quantity> GetSignalQuantities(Table table) =>
    [
        .. table.Columns.Where(column => column.Style.HasNumbers).Select(ColumnNames.GetQuantity).OfType<Quantity>()
            .Intersect([Quantity.Pressure, Quantity.Flow]),
    ];
}
