using System.Text.RegularExpressions;
using RigGateway.Files.Recordings;
using RigGateway.Files.Signals;
using RigGateway.Files.Tables;
using RigGateway.Models.Analysis;

namespace RigGateway.Reports.Analysis;

/// <summary>An impedance spectrum as a table of frequency, modulus and phase.</summary>
internal static partial class SpectrumFile
{
    private const long MaxBytes = 5_000_000;

    // No artery's resistance is this many mmHg·s/mL, but even a horse's is more in CGS or SI.
    private const double MaxUnitlessModulus = 100;

    public static string ModulusUnitList => string.Join(", ", Unit.GetSymbols(Quantity.Impedance));

    /// <summary>
    /// Whether a file's headings are those of a spectrum. A pipe is not inspected, because that would consume it.
    /// </summary>
    public static bool IsSpectrum(string path)
    {
        try
        {
            using var table = InputFile.GetStoredSize(path) is > 0 and <= MaxBytes ? Table.Open(path) : null;
            return table is not null && FindNamedColumns(table) is not null;
        }
        catch (ValidationException)
        {
            return false;
        }
    }

    /// <summary>Reads the columns that are named as a spectrum's, or else the first three.</summary>
    public static AnalysisDocument AnalyzeFile(string path, SpectrumParameters parameters)
    {
        using var table = File.Exists(path) && new FileInfo(path).Length > MaxBytes
            ? throw FileLimits.CreateTooLargeError(Path.GetFileName(path), MaxBytes)
            : Table.Open(path);
        if ((FindNamedColumns(table) ?? [.. table.Columns.Take(3)]) is not [var frequency, var modulus, var phase])
        {
            throw new ValidationException("not-a-spectrum", SpectrumMessages.NotASpectrum(table.Name));
        }

        Column[] marks = [.. table.Columns.Where(column => ColumnNames.HasName(column, ExportedColumns.Simulated))];
        var data = table.ReadColumns([frequency, modulus, phase, .. marks]);
        ImpedancePoint[] rows =
        [
            .. Enumerable.Range(0, data.RowCount)
                .Select(
                    row => new ImpedancePoint(
                        data[frequency].Span[row], data[modulus].Span[row], data[phase].Span[row]))
                .Select(point => point.FrequencyHz == 0 ? point with { PhaseDeg = 0 } : point)
                .Where(point => double.IsFinite(point.FrequencyHz + point.Modulus + point.PhaseDeg))
                .OrderBy(point => point.FrequencyHz),
        ];
        var unit = GetModulusUnit(table, modulus, parameters.ModulusUnit, rows.FirstOrDefault()?.Modulus);

        // In degrees, no spectrum's phase stays within ±π.
        var radians = parameters.PhaseUnit is { } phaseUnit ? phaseUnit == "rad"
            : NormalizeHeading(phase).Contains("rad") && !NormalizeHeading(phase).Contains("grad")
                || (!Degrees.IsMatch(phase.Name + phase.Unit) && rows.All(row => Math.Abs(row.PhaseDeg) <= Math.PI));
        var angular = NormalizeHeading(frequency).Contains("rad");
        ImpedancePoint[] spectrum =
        [
            .. rows.Select(row => new ImpedancePoint(
                row.FrequencyHz / (angular ? Math.Tau : 1),
                row.Modulus * unit.Factor,
                radians ? double.RadiansToDegrees(row.PhaseDeg) : row.PhaseDeg)),
        ];
        ValidateSpectrum(table.Name, spectrum);
        var note = SpectrumMessages.Source(
            frequency, angular ? "rad/s" : "Hz", modulus, unit.Symbol, phase,
            radians ? SpectrumMessages.Radians : SpectrumMessages.Degrees);
        var source = new AnalysisSource([table.SourceName], [note])
        { Simulated = marks.Any(mark => data[mark].Span.Contains(1)) };
        return new AnalysisDocument(source, parameters.Settings, ArterialAnalysis.Of(spectrum), data.Warnings);
    }

    private static void ValidateSpectrum(Message name, ImpedancePoint[] spectrum)
    {
        var problem = spectrum is not [{ FrequencyHz: 0 }, _, _, ..] ? SpectrumMessages.TooFewRows(name)
            : spectrum.DistinctBy(point => point.FrequencyHz).Count() < spectrum.Length
                ? SpectrumMessages.RepeatedFrequency(name)
            : spectrum.Any(point => point.Modulus is < 1e-6 or > 1e6) ? SpectrumMessages.ModulusOutOfRange(name)
            : spectrum[1].FrequencyHz is < 1e-4 or > 100 ? SpectrumMessages.FrequencyOutOfRange(name)
            : null;
        if (problem is not null)
        {
            throw new ValidationException("unusable-spectrum", problem);
        }
    }

    private static Unit GetModulusUnit(Table table, Column column, string? requestedUnit, double? first)
    {
        var (text, units) = (requestedUnit is null ? NormalizeHeading(column)
            : Unit.NormalizeSpelling(requestedUnit), Unit.GetUnits(Quantity.Impedance));
        return units.FirstOrDefault(unit => unit.Spellings.Any(text.Contains)) is { } known ? known
            : (requestedUnit ?? column.Unit) is null && !(first > MaxUnitlessModulus) ? units.First()
            : throw new ValidationException(
                "unknown-unit",
                SpectrumMessages.UnknownUnit(column, table.Name, first, Unit.GetSymbols(Quantity.Impedance)));
    }

    private static Column[]? FindNamedColumns(Table table) =>
        (FindColumn(table, FrequencyName), FindColumn(table, ModulusName), FindColumn(table, PhaseName))
            is ({ } frequency, { } modulus, { } phase)
            ? [frequency, modulus, phase]
            : null;

    private static Column? FindColumn(Table table, Regex name) => table.Columns.FirstOrDefault(
        column => name.IsMatch(column.Name) && (name == PhaseName || !PhaseName.IsMatch(column.Name)));

    private static string NormalizeHeading(Column column) => Unit.NormalizeSpelling(column.Name + column.Unit);

    [GeneratedRegex("fre[qc]|^(f|hz|omega)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex FrequencyName { get; }

    [GeneratedRegex(@"m[oó]dul|magnitud|amplitud|impedanc|^\|?(z|zin|mod|mag|abs)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex ModulusName { get; }

    [GeneratedRegex("phase|fase|angle|[aá]ngulo|^(phi|arg)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex PhaseName { get; }

    [GeneratedRegex("deg|grad|°", RegexOptions.IgnoreCase)]
    private static partial Regex Degrees { get; }
}
