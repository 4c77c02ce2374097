using RigGateway.Device.Boards;
using RigGateway.Device.Pacing;
using RigGateway.Device.Pressure;
using RigGateway.Device.Sensors;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Sensors;

internal sealed class ChannelCalibration
{
    private const double MinSpanMmHg = 20;

    private readonly (CalibrationFile? File, HealthRegistry Health, TimeProvider Time) _rig;
    private readonly SteadyPressureDetector _steadyPressure;
    private StoredCalibration _stored;
    private Calibration _calibration;
    private (double Raw, double True)? _firstPoint;

    /// <param name="file">Null if it is not to be stored.</param>
    public ChannelCalibration(
        BoardChannel boardChannel, CalibrationFile? file, HealthRegistry health, TimeProvider time)
    {
        Message? problem = null;
        (BoardChannel, _rig, _steadyPressure) =
            (boardChannel, (file, health, time), new SteadyPressureDetector(boardChannel.Range.Min));
        _stored = file?.ReadCalibration(out problem) ?? StoredCalibration.None;
        _calibration = _stored.Calibration;
        if (problem is not null)
        {
            health.SetWarning(WarningCode, problem);
            Fault = CalibrationFile.CreateDamagedFault(boardChannel.Name);
        }
    }

    public BoardChannel BoardChannel { get; }

    /// <summary>Set from a failed read of the file until the calibration is replaced.</summary>
    public Fault? Fault { get; private set; }

    /// <summary>
    /// Whether the pressure was steady enough for a calibration at the last check. Any thread may read it.
    /// </summary>
    public bool IsSteady { get; private set; }

    /// <summary>Completes when the last change is on the disk.</summary>
    public Task Saved { get; private set; } = Task.CompletedTask;

    public CalibrationMessage Message =>
        new(_stored.OffsetMmHg, _stored.Gain, _stored.Method, _stored.DateUtc, _firstPoint?.True, BoardChannel.Name);

    private string WarningCode =>
        BoardChannel.Name == Channel.Pressure ? "calibration" : $"calibration/{BoardChannel.Name}";

    /// <param name="dataDirectory">Null if the calibrations are not stored.</param>
    public static Dictionary<string, ChannelCalibration> CreateAll(
        HardwareConfiguration hardware, string? dataDirectory, HealthRegistry health, TimeProvider time) =>
        hardware.Channels.Where(channel => channel.Channel.Quantity == ChannelQuantity.Pressure).ToDictionary(
            channel => channel.Name,
            channel => new ChannelCalibration(
                channel, dataDirectory is null ? null : new CalibrationFile(dataDirectory, channel.Name), health,
                time));

    /// <summary>
    /// Calibrates a reading, passes it to the safety rules of <paramref name="pump"/>, and returns it.
    /// </summary>
    public double AddSample(double time, double rawMmHg, Pump? pump)
    {
        _steadyPressure.Add(new Sample(time, rawMmHg));
        var mmHg = _calibration.CorrectPressure(rawMmHg);
        pump?.AddPressure(time, rawMmHg, mmHg, BoardChannel.Name, BoardChannel.IsSaturated(rawMmHg));
        return mmHg;
    }

    public double? GetSteadyLevel(double now)
    {
        var level = _steadyPressure.GetSteadyLevel(now);
        IsSteady = level is not null;
        return level;
    }

    public void SetZero(double rawMmHg, double trueMmHg) =>
        ApplyCalibration(_calibration.WithZero(rawMmHg, trueMmHg), "zero");

    public void Clear() => ApplyCalibration(Calibration.None, StoredCalibration.None.Method);

    /// <summary>Reloads the calibration from its file. It does nothing if there is no file.</summary>
    public void ApplyRestored(StoredCalibration stored)
    {
        if (_rig.File is not null)
        {
            (_stored, _calibration, _firstPoint, Fault) = (stored, stored.Calibration, null, null);
            _rig.Health.ClearWarning(WarningCode);
        }
    }

    public void SetFirstPoint(double rawMmHg, double trueMmHg) => _firstPoint = (rawMmHg, trueMmHg);

    public void SetSecondPoint(double rawMmHg, double trueMmHg)
    {
        var first = _firstPoint ?? throw new ValidationException("no-first-point", CalibrationMessages.NoFirstPoint);
        if (Math.Abs(trueMmHg - first.True) < MinSpanMmHg)
        {
            throw new ValidationException(
                "points-too-close", CalibrationMessages.PointsTooClose(first.True, trueMmHg, MinSpanMmHg));
        }

        ApplyCalibration(Calibration.FromPoints(first, (rawMmHg, trueMmHg)), "two-point");
    }

    private void ApplyCalibration(Calibration calibration, string method)
    {
        if (!calibration.IsPlausible)
        {
            throw new ValidationException(
                "unlikely-calibration",
                CalibrationMessages.Implausible(calibration.Gain, calibration.OffsetMmHg, Calibration.MinGain,
                    Calibration.MaxGain, Calibration.MaxOffsetMmHg));
        }

        var date = method == StoredCalibration.None.Method ? (DateTime?)null : _rig.Time.GetUtcNow().UtcDateTime;
        var stored = _stored = new(
            StoredCalibration.CurrentVersion, Math.Round(calibration.OffsetMmHg, 3), Math.Round(calibration.Gain, 5),
            method, date);
        (_calibration, _firstPoint, Fault) = (stored.Calibration, null, null);
        Saved = Saved.ContinueWith(_ => SaveToFile(stored), TaskScheduler.Default);
    }

    private void SaveToFile(StoredCalibration stored)
    {
        try
        {
            _rig.File?.WriteCalibration(stored);
            _rig.Health.ClearWarning(WarningCode);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _rig.Health.SetWarning(WarningCode, HealthMessages.CalibrationNotSaved(error.Message));
        }
    }
}
