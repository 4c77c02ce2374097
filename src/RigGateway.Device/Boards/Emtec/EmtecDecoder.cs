using System.Buffers;
using System.Globalization;

namespace RigGateway.Device.Boards.Emtec;

/// <summary>Reads an em-tec meter's text lines: nine fields from a DIGIFLOW, or eight from a BioProTT.</summary>
/// <param name="fieldNumbers">The fields to read, counted from 1; null for the layout's own field of the flow.</param>
internal sealed class EmtecDecoder(int?[] fieldNumbers) : TextDecoder
{
    public const int MaxFieldCount = 16;

    // Far above the range of any probe that fits the rig's tubing.
    private const double MaxMlPerMin = 100_000;

    private static readonly SearchValues<byte> AllowedBytes = SearchValues.Create("0123456789ABCDEFabcdef+-.^v \t"u8);

    private readonly int _maxFieldNumber = fieldNumbers.Max() ?? 0;
    private readonly bool _usesDefaultField = fieldNumbers.Contains(null);
    private int _previousFieldCount;
    private int _layoutFieldCount;

    protected override Reading? DecodeLine(ReadOnlySpan<byte> line)
    {
        if (line.ContainsAnyExcept(AllowedBytes))
        {
            return RejectLine(SensorMessages.NotMeterText);
        }

        Span<Range> fields = stackalloc Range[MaxLineLength / 2];
        var count = 0;
        foreach (var field in line.SplitAny(" \t"u8))
        {
            if (!line[field].IsEmpty)
            {
                fields[count++] = field;
            }
        }

        if ((_usesDefaultField && count is not (8 or 9)) || count < _maxFieldNumber || count > MaxFieldCount)
        {
            return RejectLine(SensorMessages.FieldCount(count));
        }

        // A truncated nine-field line looks like the eight-field layout, so a layout is accepted only once it repeats.
        _layoutFieldCount = count == _previousFieldCount || (_layoutFieldCount == 0 && count == 9) ? count
            : _layoutFieldCount;
        _previousFieldCount = count;
        if (count != _layoutFieldCount)
        {
            return _layoutFieldCount == 0 ? null
                : RejectLine(SensorMessages.OtherFieldCount(count, _layoutFieldCount));
        }

        var reading = new Reading(new double[fieldNumbers.Length]);
        for (var i = 0; i < fieldNumbers.Length; i++)
        {
            var field = line[fields[(fieldNumbers[i] ?? (count == 9 ? 4 : 5)) - 1]];
            if (double.IsNaN(reading.Values[i] = ParseFlow(field)))
            {
                var reason = GetMissingValueReason(field);
                RejectLine(reason ?? SensorMessages.FlowNotANumber);
                if (reason is null)
                {
                    return null;
                }

                reading = reading with { Problem = reason };
            }
        }

        return reading;
    }

    private static double ParseFlow(ReadOnlySpan<byte> field)
    {
        const NumberStyles Signed = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return double.TryParse(field, Signed, CultureInfo.InvariantCulture, out var flow)
            && Math.Abs(flow) <= MaxMlPerMin
                ? flow
                : double.NaN;
    }

    private static CatalogMessage? GetMissingValueReason(ReadOnlySpan<byte> field) =>
        field.ContainsAnyExcept(field[0]) ? null : (char)field[0] switch
        {
            '-' => SensorMessages.NoProbe,
            '^' => SensorMessages.FlowAboveRange,
            'v' => SensorMessages.FlowBelowRange,
            _ => null,
        };
}
