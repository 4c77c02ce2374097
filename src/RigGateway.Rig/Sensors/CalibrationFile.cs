using System.Text.Json;
using System.Text.Json.Serialization;
using RigGateway.Device.Pacing;
using RigGateway.Device.Pressure;

namespace RigGateway.Rig.Sensors;

internal sealed record StoredCalibration(int Version, double OffsetMmHg, double Gain, string Method, DateTime? DateUtc)
{
    public const int CurrentVersion = 1;

    public static StoredCalibration None { get; } = new(CurrentVersion, 0, 1, "none", null);

    internal Calibration Calibration => new(OffsetMmHg, Gain);
}

internal sealed partial class CalibrationFile(string dataDirectory, string channel = Channel.Pressure)
{
    private static readonly CalibrationJsonContext JsonContext = new(Json.ConfigureOptions(new()
    {
        WriteIndented = true,
        RespectRequiredConstructorParameters = true,
        RespectNullableAnnotations = true,
    }));

    private readonly string _path =
        Path.Combine(dataDirectory, channel == Channel.Pressure ? "calibration.json" : $"calibration-{channel}.json");

    private bool _isUnreadable;

    public static string? GetChannelName(string fileName) => fileName.Split('-', '.') switch
    {
        ["calibration", "json"] => Channel.Pressure,
        ["calibration", not Channel.Pressure and var name, "json"] => name,
        _ => null,
    };

    /// <summary>The fault for a file that cannot be read. The pressure limit depends on the calibration.</summary>
    public static Fault CreateDamagedFault(string channelName) => new(
        FaultCode.CalibrationDamaged, FaultMessages.CalibrationDamaged(channelName));

    /// <param name="problem">Why an existing file was not used.</param>
    public StoredCalibration ReadCalibration(out Message? problem)
    {
        StoredCalibration? stored = null;
        try
        {
            stored = !File.Exists(_path) ? StoredCalibration.None
                : new FileInfo(_path).Length > 4096 ? null
                : JsonSerializer.Deserialize(File.ReadAllText(_path), JsonContext.StoredCalibration);
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            // Reported below, with the files that parse but have invalid values.
        }

        _isUnreadable = stored is not { Version: StoredCalibration.CurrentVersion, Calibration.IsPlausible: true };
        problem = _isUnreadable
            ? HealthMessages.CalibrationDamaged(_path, channel)
            : null;
        return _isUnreadable ? StoredCalibration.None : stored!;
    }

    /// <summary>A file that could not be read is kept beside the new one.</summary>
    public void WriteCalibration(StoredCalibration calibration)
    {
        if (_isUnreadable && File.Exists(_path))
        {
            File.Copy(_path, $"{_path}.unreadable", overwrite: true);
        }

        AtomicFile.WriteContent(
            _path, file => JsonSerializer.Serialize(file, calibration, JsonContext.StoredCalibration));
        _isUnreadable = false;
    }

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(StoredCalibration))]
    private sealed partial class CalibrationJsonContext : JsonSerializerContext;
}
