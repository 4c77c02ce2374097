using RigGateway.Device.Sensors;
using RigGateway.Host.CommandLine;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Run;

/// <summary>
/// Logs each change of state, and shows a status line. It polls the retained messages from a thread of its own, because
/// a write to a terminal can block.
/// </summary>
internal sealed partial class StatusPrinter(
    RigSetup setup, RigBus bus, RecentHistory history, TimeProvider time, ILogger<StatusPrinter> logger)
    : BackgroundService
{
    // Where the line cannot be redrawn it is printed this seldom, and for a real rig's journal not at all.
    private const int TicksBetweenLines = 4;

    private HashSet<string> _loggedKeys = [];

    public static string FormatStatusLine(RigSetup setup, PacingMessage pacing, BeatMessage? beat, TwinMessage? twin)
    {
        var source = setup.Source == RigSource.Rig ? null : setup.Simulated ? "simulated" : "replay";
        var rhythm = pacing.State == PacingState.Running ? $"{pacing.Bpm:0.#} bpm, duty {pacing.Duty:0.##}"
            : beat is null || setup.CanPace ? pacing.State.ToKebabCase()
            : $"{beat.Bpm:0} bpm";
        string?[] parts =
        [
            source, rhythm,
            beat is null ? "no pulse" : $"{beat.SystolicMmHg:0}/{beat.DiastolicMmHg:0} mmHg",
            beat is null ? null : $"{FormatOptional(beat.FlowLMin, "0.0")} L/min",
            twin is null
                ? null
                : $"{twin.Model} R {FormatOptional(twin.R, "0.000")} C {FormatOptional(twin.C, "0.000")} residual "
                  + $"{FormatOptional(twin.RmsMmHg, "0.0")} mmHg",
            twin?.Findings is { } diagnostics ? string.Join(", ", diagnostics.Select(diagnostic => diagnostic.Code))
                : null,
        ];
        return string.Join(" | ", parts.OfType<string>());
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var terminal = Terminal.CanRedraw;
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(0.5), time);
        for (var tick = 1; await timer.WaitForNextTickAsync(stoppingToken); tick++)
        {
            var pacing = bus.GetLatest<PacingMessage>()!;
            LogStateChanges(pacing);
            var line =
                FormatStatusLine(setup, pacing, history.GetBeats(5).LastOrDefault(), bus.GetLatest<TwinMessage>());

            // On a terminal: erase the line, and cut it at the edge in place of wrapping.
            Console.Error.Write(terminal ? $"\r\e[K\e[?7l{line}\e[?7h"
                : setup.Source != RigSource.Rig && tick % TicksBetweenLines == 0 ? $"{line}\n"
                : "");
        }
    }

    private static string FormatOptional(double? value, string format) => value?.ToString(format) ?? "?";

    private void LogStateChanges(PacingMessage pacing)
    {
        var states = GetStates(pacing).DistinctBy(state => state.Key).ToList();
        foreach (var (_, level, description) in states.ExceptBy(_loggedKeys, state => state.Key))
        {
            LogState(level, description);
        }

        _loggedKeys = [.. states.Select(state => state.Key)];
    }

    private IEnumerable<(string Key, LogLevel Level, string Description)> GetStates(PacingMessage pacing)
    {
        foreach (var sensor in bus.GetSensors())
        {
            var state = $"{sensor.Channel}: {sensor.State.ToKebabCase()}";
            var baudSuffix = sensor.Baud is { } baud ? $", at {baud} baud" : "";
            yield return sensor.State == SensorState.Ok
                ? (state, LogLevel.Information,
                    $"{state} on {sensor.Port}, {sensor.RateHz:0} samples a second{baudSuffix}")
                : (state, LogLevel.Warning, $"{state}. {sensor.Detail}");
        }

        var pump = pacing.Fault is { } fault
            ? $"fault {fault.Code.ToKebabCase()}: {fault.Message}"
            : $"pump: {pacing.State.ToKebabCase()}";
        yield return (pump, pacing.Fault is null ? LogLevel.Information : LogLevel.Error, pump);
        foreach (var warning in bus.GetLatest<HealthMessage>()!.Warnings)
        {
            yield return (warning.Code, LogLevel.Warning, $"{warning.Level.ToKebabCase()}: {warning.Message}");
        }
    }

    [LoggerMessage("{Description}")]
    private partial void LogState(LogLevel level, string description);
}
