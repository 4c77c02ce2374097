using ScottPlot;
using ScottPlot.PathStrategies;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace RigGateway.Reports.Rendering;

internal static class ChartRenderer
{
    private static readonly Color[] Palette = Color.FromHex(
        ["#c42846", "#076f9e", "#1f3566", "#7444c4", "#141b26", "#566274", "#1d5bd0", "#b04e00", "#0b7560", "#a82f8f"]);

    private static readonly Dictionary<StrokeStyle, float[]> Patterns = new()
    {
        [StrokeStyle.Dashed] = [6, 4],
        [StrokeStyle.Dotted] = [1, 3],
        [StrokeStyle.DashDot] = [9, 4, 1, 4],
    };

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown, MarkerShape.OpenCircle, MarkerShape.OpenSquare,
    ];

    public static Plot CreatePlot(Chart chart, MessageFormatter formatter)
    {
        var panel = new Plot();
        panel.Title(formatter.Format(chart.Title), size: 15);
        panel.XLabel(formatter.Format(chart.X.ToMessage()), size: 13);
        panel.YLabel(formatter.Format(chart.Y.ToMessage()), size: 13);
        panel.Axes.Bottom.Label.Bold = panel.Axes.Left.Label.Bold = false;
        panel.Axes.Left.MinimumSize = 62;
        foreach (var trace in chart.Traces.Where(trace => trace.Y.Any(double.IsFinite)))
        {
            DrawTrace(panel, chart, trace, formatter);
        }

        foreach (var value in chart.Y.Include)
        {
            panel.Add.Marker(chart.Traces[0].X[0], value, size: 0);
        }

        var legend = panel.Legend;
        (legend.Alignment, legend.Orientation) = (Alignment.UpperRight, Orientation.Horizontal);
        (legend.FontSize, legend.OutlineWidth, legend.Margin) = (11, 0, new PixelPadding(3));
        (legend.SymbolWidth, legend.TightHorizontalWrapping, legend.ShadowColor) = (18, true, Colors.Transparent);
        panel.Axes.Margins(0.03, 0.03, 0.1, chart.Legend ? 0.35 : 0.1);
        panel.Axes.AutoScale();
        ConfigureAxis(panel.Axes.Bottom, chart.X, formatter);
        ConfigureAxis(panel.Axes.Left, chart.Y, formatter);
        return panel;
    }

    private static void DrawTrace(Plot panel, Chart chart, Trace trace, MessageFormatter formatter)
    {
        var (x, y) = (ToCoordinates(trace.X, chart.X), ToCoordinates(trace.Y, chart.Y));
        var line = panel.Add.Scatter(x, y, Palette[(int)trace.Color].WithAlpha(trace.Faint ? 0.35 : 1));
        (line.LineWidth, line.MarkerSize) =
            trace.Style is StrokeStyle.Points or StrokeStyle.Crosses ? (0f, 7 * trace.Weight)
                : (1.8f * trace.Weight, 0f);
        line.LegendText = chart.Legend ? formatter.Format(trace.Label) : "";
        if (trace.Style == StrokeStyle.Crosses)
        {
            (line.MarkerShape, line.MarkerLineWidth) = (MarkerShape.Eks, 1.5f);
        }

        if (Patterns.TryGetValue(trace.Style, out var pattern))
        {
            line.PathStrategy = new DashedPathStrategy(pattern);
        }

        if (trace.Errors is { } errors)
        {
            var traceIndex = chart.Traces.TakeWhile(other => other != trace).Count();
            (line.MarkerShape, line.MarkerSize) = (Shapes[traceIndex % Shapes.Length], 7);
            int[] known = [.. Enumerable.Range(0, x.Length).Where(i => double.IsFinite(y[i] + errors[i]))];
            if (known is not [])
            {
                var bars = panel.Add.ErrorBar(
                    Array.ConvertAll(known, i => x[i]), Array.ConvertAll(known, i => y[i]),
                    Array.ConvertAll(known, i => errors[i]));
                (bars.Color, bars.CapSize) = (line.Color, 5);
            }
        }

        if (trace.Tag is { } text)
        {
            var tag = panel.Add.Text(formatter.Format(text), x[^1], y[^1]);
            (tag.LabelAlignment, tag.LabelFontSize, tag.OffsetX) = (Alignment.MiddleLeft, 12, 8);
            line.MarkerSize = 6;
        }
    }

    private static double[] ToCoordinates(IReadOnlyList<double> values, Axis axis) =>
        [.. axis.Log ? values.Select(Math.Log10) : values];

    private static void ConfigureAxis(IAxis plotAxis, Axis axis, MessageFormatter formatter)
    {
        (plotAxis.Min, plotAxis.Max) = axis.Limits ?? (plotAxis.Min, plotAxis.Max);
        if (axis.Names is { } names)
        {
            (plotAxis.Min, plotAxis.Max) = (-0.5, names.Count - 0.5);
            plotAxis.TickGenerator = new NumericManual([.. names.Select((name, index) => Tick.Major(index, name))]);
        }
        else if (axis.Log)
        {
            int[] digits = plotAxis.Max - plotAxis.Min > 4 ? [1] : [1, 2, 5];
            var values = Enumerable.Range(-9, 18).SelectMany(power => digits.Select(n => n * Math.Pow(10, power)));
            plotAxis.TickGenerator = new NumericManual([.. values.Select(
                value => Tick.Major(Math.Log10(value), formatter.Format(Numbers.Format(value, "G4"))))]);
        }
        else if (plotAxis.TickGenerator is NumericAutomatic { LabelFormatter: var formatTick } ticks)
        {
            ticks.LabelFormatter = value => formatter.Format(new NumberMessage(formatTick(value)));
        }
    }

    /// <summary>Splits a line into dashes. Skia's dash effect writes a warning to standard error for an SVG.</summary>
    private sealed class DashedPathStrategy(float[] pattern) : IPathStrategy
    {
        public SKPath GetPath(IEnumerable<Pixel> pixels)
        {
            using var path = new Straight().GetPath(pixels);
            using var measure = new SKPathMeasure(path);
            var dashes = new SKPath();
            do
            {
                for (var (distance, i) = (0f, 0); distance < measure.Length; i = (i + 2) % pattern.Length)
                {
                    measure.GetSegment(distance, distance + pattern[i], dashes, startWithMoveTo: true);
                    distance += pattern[i] + pattern[i + 1];
                }
            }
            while (measure.NextContour());

            return dashes;
        }
    }
}
