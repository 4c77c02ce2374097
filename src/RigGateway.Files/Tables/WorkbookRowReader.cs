using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace RigGateway.Files.Tables;

/// <summary>
/// The rows of one sheet of a workbook: by default "Samples", with "Samples 2" and so on, or else the longest.
/// </summary>
internal sealed class WorkbookRowReader : RowReader
{
    /// <summary>The sheet of an exported workbook that goes on in others when it reaches Excel's last row.</summary>
    public const string ContinuedSheet = "Samples";

    private const int MaxCachedCellCount = 100_000;

    private readonly string _name;
    private readonly IExcelDataReader _reader;
    private readonly List<(string Name, int Rows)> _sheets = [];
    private readonly int _first;

    // The library parses a whole sheet whenever it opens one. So the first rows are cached, and are read again from
    // here. It is null once the reader has moved beyond them.
    private List<object?[]>? _cachedRows = [];
    private object?[]? _cachedRow;
    private int _part = 1;
    private int _rowsRead;

    static WorkbookRowReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public WorkbookRowReader(InputFile file, string? sheetName)
    {
        _name = file.Name;
        _reader = TranslateErrors(() =>
        {
            CheckUnpackedSize(file);
            return ExcelReaderFactory.CreateReader(file.Stream, new ExcelReaderConfiguration { LeaveOpen = true });
        });
        AddCurrentSheet();

        // The other sheets are opened only if one of them could be chosen.
        var isChosen = _reader.ResultsCount == 1 || (sheetName is null && _sheets is [(ContinuedSheet, > 1)]);
        while (!isChosen && TranslateErrors(_reader.NextResult))
        {
            AddCurrentSheet();
            _cachedRows = null;
        }

        _first = sheetName is null
            ? _sheets.IndexOf(_sheets.MaxBy(sheet => (sheet is (ContinuedSheet, > 1), sheet.Rows)))
            : GetSheetIndex(sheetName);
    }

    /// <summary>The name of the sheet that is read, if there was a choice.</summary>
    public string? Sheet => _reader.ResultsCount > 1 ? _sheets[_first].Name : null;

    public override int Width => _reader.FieldCount;

    public override double Progress => (double)_rowsRead / Math.Max(1, _rowsRead - Line + _reader.RowCount);

    /// <summary>The visible sheets with at least so many rows. After a first sheet "Samples", none is listed.</summary>
    public IEnumerable<string> GetSheetNames(int minRowCount) =>
        _sheets.Where(sheet => sheet.Rows >= minRowCount).Select(sheet => sheet.Name);

    public override void Reset()
    {
        if (_cachedRows is null)
        {
            _reader.Reset();
            for (var sheet = 0; sheet < _first; sheet++)
            {
                _reader.NextResult();
            }

            _cachedRows = [];
        }

        (_part, _rowsRead, Line) = (1, 0, 0);
    }

    public override bool ReadNext()
    {
        (Line, _rowsRead) = (Line + 1, _rowsRead + 1);
        _cachedRow = _cachedRows?.ElementAtOrDefault(Line - 1);
        if (_cachedRow is not null)
        {
            return true;
        }

        if (!TranslateErrors(_reader.Read))
        {
            _cachedRows = null;
            return MoveToNextSheet();
        }

        _cachedRows = Line * Width <= MaxCachedCellCount && Line <= FileLimits.MaxHeadLines ? _cachedRows : null;
        _cachedRows?.Add([.. Enumerable.Range(0, Width).Select(_reader.GetValue)]);
        return true;
    }

    public override ReadOnlySpan<char> GetText(int index) => GetValue(index) switch
    {
        // Excel stores a time with no date on a day in 1899, 1900 or 1904.
        DateTime { Year: > 1904 } moment => moment.ToString("yyyy-MM-dd HH:mm:ss.FFFFFF"),
        DateTime moment => moment.ToString("HH:mm:ss.FFFFFF"),
        TimeSpan span => $"{(int)span.TotalHours}:{span:mm\\:ss\\.ffffff}",
        var value => value?.ToString()?.Trim(),
    };

    public override double GetNumber(int index, NumberStyle style) =>
        GetValue(index) is double value && double.IsFinite(value) ? value : base.GetNumber(index, style);

    public override void Dispose() => _reader.Dispose();

    private object? GetValue(int index) =>
        index >= Width ? null : _cachedRow is null ? _reader.GetValue(index) : _cachedRow[index];

    private void AddCurrentSheet() =>
        _sheets.Add((_reader.Name, _reader.VisibleState == "visible" ? _reader.RowCount : 0));

    private int GetSheetIndex(string nameOrNumber)
    {
        var index = _sheets.FindIndex(sheet => sheet.Name.Equals(nameOrNumber, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
        {
            return index;
        }

        var names = string.Join(", ", _sheets.Take(20).Select(sheet => $"'{CellParser.TruncateText(sheet.Name)}'"));
        return int.TryParse(nameOrNumber, out var number) && number >= 1 && number <= _sheets.Count
            ? number - 1
            : throw new ValidationException(
                "no-such-sheet", TableMessages.NoSuchSheet(CellParser.TruncateText(nameOrNumber), _name, names));
    }

    private bool MoveToNextSheet()
    {
        if (_sheets[_first].Name != ContinuedSheet || !TranslateErrors(_reader.NextResult)
            || _reader.Name != $"{ContinuedSheet} {_part + 1}")
        {
            return false;
        }

        (_part, Line) = (_part + 1, 1);
        return TranslateErrors(_reader.Read) && ReadNext();
    }

    /// <summary>Sheets are streamed, but every other part is held in memory, so it has a far smaller limit.</summary>
    private static void CheckUnpackedSize(InputFile file)
    {
        if (file.IsZip)
        {
            using var zip = new ZipArchive(file.Stream, ZipArchiveMode.Read, leaveOpen: true);
            var parts = zip.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".bin" or ".rels")
                .ToLookup(entry => entry.FullName.Contains("worksheets/"), entry => (double)entry.Length);
            if (parts[true].Sum() > 2 * FileLimits.MaxBytes || parts[false].Sum() > FileLimits.MaxBytes / 10)
            {
                throw new ValidationException("unpacks-too-large", TableMessages.UnpacksTooLarge(file.Name));
            }
        }

        file.Stream.Position = 0;
    }

    private T TranslateErrors<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException)
        {
            throw new ValidationException("has-password", TableMessages.HasPassword(_name));
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException
            or FormatException or ArgumentException or InvalidOperationException or OverflowException
            or IndexOutOfRangeException or NullReferenceException or EndOfStreamException)
        {
            throw new ValidationException("damaged", TableMessages.DamagedWorkbook(_name));
        }
    }
}
