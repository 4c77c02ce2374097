using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Files.Signals;

/// <summary>An absolute sensor reads from vacuum, where a blood pressure is counted from the atmosphere.</summary>
internal static class AbsolutePressure
{
    public const double StandardKPa = 101.325;

    // Atmospheric pressure exceeds this at any inhabited altitude, and arterial pressure never does.
    private const double MinMmHg = 380;
    private const double MaxMmHg = 1100;

    public static void ConvertToGauge(
        SelectedColumn channel, Memory<double> values, ReadOptions options, ReadDiagnostics diagnostics)
    {
        if (options.AtmosphereKPa is null && !ColumnNames.IsAbsolute(channel.Column))
        {
            return;
        }

        var median = new Percentiles(values.Length, row => values.Span[row])[50];
        if (!IsPlausible(median * channel.Unit.Factor))
        {
            diagnostics.Warnings.Add(channel is { Source: UnitSource.Assumed, Site: PressureSite.Artery }
                ? throw new ValidationException(
                    "unlikely-unit", SignalMessages.NotAbsolute(channel, median, channel.Unit.Symbol).With(
                        "quantity", channel.Quantity.ToKebabCase()))
                : SignalMessages.AtmosphereNotSubtracted(channel, median, channel.Unit.Symbol));
            return;
        }

        var kPa = options.AtmosphereKPa ?? StandardKPa;
        foreach (ref var value in values.Span)
        {
            value -= 1000 * kPa / PhysicalQuantity.PascalsPerMmHg / channel.Unit.Factor;
        }

        var message = SignalMessages.AtmosphereSubtracted(channel, kPa);
        if (options.AtmosphereKPa is null)
        {
            diagnostics.Warnings.Add(SignalMessages.AtmosphereAssumed(message));
        }
        else
        {
            diagnostics.Notes.Add(message);
        }
    }

    public static bool IsPlausible(double mmHg) => mmHg is > MinMmHg and < MaxMmHg;
}
