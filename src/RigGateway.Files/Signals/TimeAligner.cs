using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

/// <summary>Puts what was read from one file, or from the pressure's and then the flow's, on one time axis.</summary>
internal static class TimeAligner
{
    /// <param name="parts">Each with whether its times are a clock's. Those are counted from the first sample.</param>
    public static RecordedSignals MergeSignals(
        List<(RecordedSignals Signals, bool Absolute, CalendarDate? FirstDate)> parts, ReadDiagnostics diagnostics)
    {
        var (first, last) = (parts[0], parts[^1]);
        var (pressure, flow) = (first.Signals.Pressure, last.Signals.Flow);
        var pressureOrigin = first.Absolute ? (pressure ?? flow)?.Start ?? 0 : 0;
        var flowOrigin = !last.Absolute || flow is null ? 0
            : !first.Absolute ? flow.Start
            : last.FirstDate is { } flowDate && first.FirstDate?.GetDaysUntil(flowDate) is { } days
                ? pressureOrigin - days * ClockTime.Day
            : flow.Start - Math.IEEERemainder(flow.Start - pressureOrigin, ClockTime.Day);
        (pressure, flow) = (ShiftSignal(pressure, pressureOrigin), ShiftSignal(flow, flowOrigin));

        var simultaneous = first.Signals.Simultaneous && last.Signals.Simultaneous;
        if (pressure is not null && flow is not null)
        {
            var isDisjoint = first.Absolute != last.Absolute
                || pressure.Start >= flow.Start + flow.Duration || flow.Start >= pressure.Start + pressure.Duration;
            if (!simultaneous || isDisjoint)
            {
                diagnostics.Warnings.Add(
                    simultaneous ? SignalMessages.DisjointTimes : SignalMessages.LegacyNotSimultaneous);
                simultaneous = false;
            }
        }

        return last.Signals with
        {
            Pressure = pressure,
            Flow = flow,
            Distal = ShiftSignal(first.Signals.Distal, pressureOrigin),
            Ventricle = ShiftSignal(first.Signals.Ventricle, pressureOrigin),
            DistalChannel = first.Signals.DistalChannel,
            Replayed = first.Signals.Replayed || last.Signals.Replayed,
            RestingFloorMmHg = first.Signals.RestingFloorMmHg,
            ExtraSignals =
                [.. first.Signals.ExtraSignals.Select(
                    other => other with { Signal = ShiftSignal(other.Signal, pressureOrigin)! })],
            Simultaneous = simultaneous,
            Simulated = first.Signals.Simulated || last.Signals.Simulated,
            Edges = [.. first.Signals.Edges.Select(edge => edge with { Time = edge.Time - pressureOrigin })],
        };
    }

    private static Signal? ShiftSignal(Signal? signal, double origin) => signal is null || origin == 0
        ? signal
        : new Signal(signal.Values.ToArray(), signal.RateHz, Math.Round(signal.Start - origin, 6));
}
