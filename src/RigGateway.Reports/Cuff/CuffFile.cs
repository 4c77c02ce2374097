using RigGateway.Files.Signals;
using RigGateway.Models.Cuff;
using RigGateway.Models.Signals;

namespace RigGateway.Reports.Cuff;

/// <summary>A file with a cuff's pressure to read, or with an arterial pressure to put a virtual cuff on.</summary>
/// <param name="Arterial">Which of the two it is. If null, it is detected from the beats.</param>
/// <param name="ReferenceColumn">An arterial line recorded beside the cuff.</param>
internal sealed record CuffFile(
    string Path,
    ReadOptions Options,
    bool? Arterial,
    string? ReferenceColumn,
    double? From,
    double? To)
{
    private const double MaxHours = 24;

    /// <param name="addNote">Receives the selected columns and units.</param>
    public CuffMeasurement MeasurePressure(
        CuffSettings settings, Action<Message> addNote, CancellationToken cancellation)
    {
        var (pressure, file) = ReadPressure(Options, addNote, cancellation);
        var beats = Arterial is false ? [] : RecordedWave.DetectUsableBeats(pressure);
        if (Arterial ?? RecordedWave.IsArterial(pressure, beats))
        {
            addNote(CuffMessages.TakenAsArterial);
            var simulated = CuffMeasurement.FromWave(
                beats.Count > 0
                    ? new RecordedWave(pressure, beats)
                    : throw new ValidationException(
                        "no-beats", CuffMessages.NoBeatsInPressure(new FieldMessage("pressure_column"))),
                CuffSource.ArterialRecording,
                settings);
            return simulated with
            {
                ArterySimulated = file.Simulated,
                Warnings = [.. file.Warnings, .. simulated.Warnings],
            };
        }

        var measurement = new CuffMeasurement(CuffSource.CuffRecording, pressure, settings.Oscillometer.Read(pressure))
        {
            Simulated = file.Simulated,
            Warnings = file.Warnings,
        };
        if (measurement.Main.Refusal is not null && beats.Count > 0)
        {
            addNote(CuffMessages.TakenAsCuff);
        }

        if (ReferenceColumn is null)
        {
            return measurement;
        }

        var line = ReadPressure(Options with { PressureColumn = ReferenceColumn }, addNote, cancellation).Pressure;
        var during = RecordedWave.DetectUsableBeats(line.Slice(measurement.Main.From, measurement.Main.To));
        return measurement with
        {
            Arterial = line,
            Truth = during.Count > 0
                ? RecordedWave.GetMedianPressure(during)
                : throw new ValidationException(
                    "no-beats", CuffMessages.NoBeatsInReference(new FieldMessage("reference_column"))),
        };
    }

    private (Signal Pressure, RecordedSignals File) ReadPressure(
        ReadOptions options, Action<Message> addNote, CancellationToken cancellation)
    {
        // The flow is not used, so an invalid one must not be an error. The legacy pair can only be read whole.
        var pair = Directory.Exists(Path) || Path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);
        var file = SignalReader.ReadSignals(
            [Path], pair ? options : options with { FlowColumn = ReadOptions.NoColumn }, cancellation: cancellation);
        foreach (var sentence in file.Notes)
        {
            addNote(sentence);
        }

        var name = file.Name ?? System.IO.Path.GetFileName(Path);
        var fullPressure = file.Pressure ?? throw new ValidationException("no-pressure", CuffMessages.NoPressure(name));
        var outlierCount = OutlierFilter.FilterPressure(fullPressure, inPlace: true).OutlierCount;
        if (outlierCount > 0)
        {
            addNote(AnalysisMessages.OutliersRemoved(outlierCount));
        }

        var (start, end) = (fullPressure.Start, fullPressure.GetTime(fullPressure.Count));
        var segment = fullPressure.Slice(Math.Clamp(From ?? start, start, end), Math.Clamp(To ?? end, start, end));
        return segment.Count == 0
            ? throw new ValidationException("empty-stretch", CuffMessages.EmptyRange(name, start, end))
            : segment.Duration > MaxHours * 3600
                ? throw new ValidationException("stretch-too-long", CuffMessages.TooLong(name, MaxHours))
                : (segment, file);
    }
}
