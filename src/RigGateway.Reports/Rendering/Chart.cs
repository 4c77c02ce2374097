using System.Text.Json.Serialization;

namespace RigGateway.Reports.Rendering;

/// <summary>The heading of a column, or of a chart's axis.</summary>
internal sealed record Axis(Message Label, [property: JsonIgnore] string UnitSymbol = "")
{
    public static readonly Axis Time = new(LabelMessages.Time, "s");
    public static readonly Axis Pressure = new(LabelMessages.Pressure, "mmHg");
    public static readonly Axis Flow = new(LabelMessages.Flow, "mL/s");
    public static readonly Axis R = new("R", "mmHg·s/mL");
    public static readonly Axis C = new("C", "mL/mmHg");
    public static readonly Axis Zc = new("Zc", "mmHg·s/mL");
    public static readonly Axis L = new("L", "mmHg·s²/mL");
    public static readonly Axis Frequency = new(LabelMessages.Frequency, "Hz");
    public static readonly Axis Modulus = new(LabelMessages.Modulus, "mmHg·s/mL");
    public static readonly Axis Phase = new(LabelMessages.Phase, "°");

    public Message Unit => Numbers.LocalizeUnit(UnitSymbol);

    public bool Log { get; init; }

    /// <summary>Values that the axis always shows, so that it does not magnify a steady signal's last digit.</summary>
    public IReadOnlyList<double> Include { get; init; } = [];

    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>Fixed limits. If null, they are computed from the data.</summary>
    internal (double Min, double Max)? Limits { get; init; }

    /// <summary>Whether a column holds text, which is left-aligned.</summary>
    internal bool IsText { get; init; }

    public static Axis[] FromLabels(params Message[] labels) => [.. labels.Select(label => new Axis(label))];

    public Message ToMessage() => UnitSymbol == "" ? Label : Label + " (" + Unit + ")";
}

/// <param name="Loop">Whether x is not monotonic.</param>
/// <param name="Timeline">Whether x is the recording's time axis, on which a range can be selected.</param>
internal sealed record Chart(
    Message Title, Axis X, Axis Y, IReadOnlyList<Trace> Traces, bool Loop = false, bool Timeline = false)
{
    internal bool Legend { get; init; } = Traces.Count(trace => trace.Label != Message.Empty && trace.Y.Count > 0) > 1;
}

/// <summary>A NaN in y is a gap.</summary>
internal sealed record Trace(
    Message Label, IReadOnlyList<double> X, IReadOnlyList<double> Y, ChartColor Color,
    StrokeStyle Style = StrokeStyle.Solid)
{
    /// <summary>The colours of traces that show the same quantity.</summary>
    public static readonly ChartColor[] Series =
        [ChartColor.A, ChartColor.B, ChartColor.C, ChartColor.D, ChartColor.Text];

    /// <summary>The strokes that distinguish such traces without colour.</summary>
    public static readonly StrokeStyle[] Strokes =
        [StrokeStyle.Solid, StrokeStyle.Dashed, StrokeStyle.DashDot, StrokeStyle.Dotted];

    /// <summary>In a file: the scale factor of its line width or marker size.</summary>
    internal float Weight { get; init; } = 1;

    internal bool Faint { get; init; }

    /// <summary>In a file: half the height of each point's error bar. Each trace's points get a shape.</summary>
    internal IReadOnlyList<double>? Errors { get; init; }

    /// <summary>An annotation beside its last point.</summary>
    internal Message? Tag { get; init; }

    public static Trace FromItems<T>(
        Message label, IEnumerable<T> items, Func<T, (double X, double Y)> point, ChartColor color) =>
        new(label, [.. items.Select(item => point(item).X)], [.. items.Select(item => point(item).Y)], color);
}

/// <summary>The page's colours by name. The first four mean their quantity.</summary>
internal enum ChartColor
{
    Pressure,
    Flow,
    Model,
    Volume,
    Text,
    Muted,
    A,
    B,
    C,
    D,
}

internal enum StrokeStyle
{
    Solid,
    Dashed,
    Dotted,
    DashDot,
    Points,
    Crosses,
}
