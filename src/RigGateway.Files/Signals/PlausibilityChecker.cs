using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

internal static class PlausibilityChecker
{
    private const double MinRateHz = 2.5;
    private const double MaxRateHz = 10_000;

    /// <summary>
    /// Converts a column to mmHg or mL/s in place. A lone impossible value, such as -9999, becomes a gap.
    /// </summary>
    public static void ConvertValues(SelectedColumn channel, Memory<double> values, ReadDiagnostics diagnostics)
    {
        var pressure = channel.Quantity == Quantity.Pressure;
        var (size, low, high) = GetMagnitude(channel, values);
        var converted = size * channel.Unit.Factor;
        var isAbsolute = pressure && channel.Source == UnitSource.File && converted > high
            && AbsolutePressure.IsPlausible(converted);
        if (isAbsolute && channel.Site == PressureSite.Artery)
        {
            throw new ValidationException(
                "absolute-pressure", SignalMessages.SeemsAbsolute(channel, converted, AbsolutePressure.StandardKPa));
        }

        if (!IsPlausible(channel, size, low, high))
        {
            var message = DescribeImplausibleValues(channel, size, low, high);
            diagnostics.Warnings.Add(
                channel.Source == UnitSource.Option || channel.Site != PressureSite.Artery
                || (channel.Source == UnitSource.File && converted < high)
                    ? SignalMessages.QuantityWarning(ColumnRole.FromQuantity(channel.Quantity).Name, message)
                    : throw new ValidationException("unlikely-unit", message));
        }

        var limit = Math.Min(1e12, Math.Max(pressure ? 900 : 5000, 5 * converted));
        var impossible = 0;
        foreach (ref var value in values.Span)
        {
            value *= channel.Unit.Factor;
            (value, impossible) = Math.Abs(value) > limit ? (double.NaN, impossible + 1) : (value, impossible);
        }

        if (impossible > 0)
        {
            diagnostics.Warnings.Add(SignalMessages.ImpossibleValues(
                channel, impossible, limit, Unit.GetUnits(channel.Quantity).First().Symbol));
        }
    }

    /// <summary>Whether a column's values, as they are written, are likely in its unit.</summary>
    public static bool IsPlausible(SelectedColumn channel, Memory<double> values)
    {
        if (channel.Quantity == Quantity.Time)
        {
            var steps = new Percentiles(
                Math.Max(0, values.Length - 1), row => Math.Abs(values.Span[row + 1] - values.Span[row]));
            return 1 / (steps[50] * channel.Unit.Factor) is >= MinRateHz and <= MaxRateHz;
        }

        var (size, low, high) = GetMagnitude(channel, values);
        return IsPlausible(channel, size, low, high);
    }

    /// <summary>Reports a rate too low to resolve a beat, as when times in ms are read as seconds.</summary>
    public static void CheckRate(
        SelectedColumn time, SelectedColumn channel, double rateHz, ReadDiagnostics diagnostics)
    {
        var slow =
            rateHz < (channel.Quantity == Quantity.Pressure || time.Source == UnitSource.Assumed ? MinRateHz : 0);
        if (slow || rateHz > FileLimits.MaxRateHz || (time.Source == UnitSource.Assumed && rateHz > MaxRateHz))
        {
            var message =
                SignalMessages.ImplausibleTimeStep(
                    time, 1 / rateHz / time.Unit.Factor, time.Unit.Symbol, Unit.GetSymbols(Quantity.Time));
            diagnostics.Warnings.Add(
                time.Source != UnitSource.Assumed
                && rateHz is >= FileLimits.MinRateHz and <= FileLimits.MaxRateHz
                    ? SignalMessages.QuantityWarning(SignalMessages.Time, message)
                    : throw new ValidationException(
                        "unlikely-unit", message.With("quantity", time.Quantity.ToKebabCase())));
        }
    }

    /// <summary>Reports a flow that runs backwards, or that is assumed to be inflow but never falls to zero.</summary>
    public static Message? GetFlowWarning(Signal flow, bool assumedInflow)
    {
        var spread = new Percentiles(flow.Count, index => flow.Values[index]);
        return spread.Values.Sum() < 0 && -spread[5] > 2 * spread[95]
            ? SignalMessages.NegativeFlow
            : assumedInflow && spread[10] > 0.15 * spread[95]
            ? SignalMessages.NotAnInflow
            : null;
    }

    private static Message DescribeImplausibleValues(SelectedColumn channel, double size, double low, double high)
    {
        Message[] units = [.. Unit.GetUnits(channel.Quantity)
            .Where(unit => size * unit.Factor >= low && size * unit.Factor <= high).Select(unit => unit.Symbol)
            .Take(3)];
        var candidates = units is [] ? null : SignalMessages.CandidateUnits(units.Aggregate(CommonMessages.Or));
        var value = Math.Round(size, size >= 100 ? 0 : size >= 1 ? 1 : 8);
        var isPressure = channel.Quantity == Quantity.Pressure;
        var message = isPressure
            ? SignalMessages.ImplausiblePressure(channel, value, channel.Unit.Symbol, candidates)
            : SignalMessages.ImplausibleFlow(channel, value, channel.Unit.Symbol, candidates);
        return Message.Join(
            " ", message.With("quantity", channel.Quantity.ToKebabCase()),
            isPressure && AbsolutePressure.IsPlausible(size * channel.Unit.Factor) ? SignalMessages.IfAbsolute : null);
    }

    private static bool IsPlausible(SelectedColumn channel, double size, double low, double high)
    {
        var min = channel.Quantity == Quantity.Pressure || channel.Source == UnitSource.Assumed ? low : 0.5;
        return !(size * channel.Unit.Factor > high || (size * channel.Unit.Factor < min && size > 0));
    }

    /// <summary>A typical value as it is written, and the bounds of a likely one in mmHg or mL/s.</summary>
    private static (double Size, double Low, double High) GetMagnitude(SelectedColumn channel, Memory<double> values)
    {
        var sizes = new Percentiles(values.Length, row => Math.Abs(values.Span[row]));

        // The lower bounds lie just above an arterial pressure in kPa and a cardiac output in L/min.
        return channel.Quantity == Quantity.Pressure
            ? (sizes[95], 28.0, 500.0)
            : (sizes.Values.Where(value => value <= sizes[99]).DefaultIfEmpty().Average(), 12.0, 1000.0);
    }
}
