using System.Text;
using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;

namespace RigGateway.Reports.Rendering;

/// <param name="simulated">Every panel is then marked, so that a cropped one is too.</param>
internal sealed partial class Figure(
    IReadOnlyList<Chart> charts, bool simulated, FigureLayout layout, MessageFormatter formatter)
{
    private const int LineHeight = 20;
    private const int Margin = 8;

    private int Columns => layout.Columns ?? (charts.Count > 6 ? 3 : Math.Min(2, charts.Count));

    private int Width => Columns * layout.PanelWidth;

    private int Height => (charts.Count + Columns - 1) / Columns * layout.PanelHeight + Caption.Length * LineHeight;

    // Few letters of the caption's font are wider than seven pixels.
    private char[][] Caption => [.. (formatter.Format(layout.Caption) ?? "").Chunk((Width - 2 * Margin) / 7)];

    static Figure() => EmbeddedFont.RegisterResolver();

    public void SaveImage(string path)
    {
        if (path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            OutputFile.WriteText(path, text => text.Write(ToSvg()));
            return;
        }

        using var surface = SKSurface.Create(new SKImageInfo(Width * layout.PngScale, Height * layout.PngScale));
        surface.Canvas.Scale(layout.PngScale);
        DrawPanels(surface.Canvas);

        // Skia's default tries five filters on each row, which gains nothing on a plot's flat colours.
        using var pixels = surface.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 3))!;
        OutputFile.WriteContent(path, png.SaveTo);
    }

    public string ToSvg()
    {
        using var svg = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, Height), svg))
        {
            DrawPanels(canvas);
        }

        // An SVG does not embed its font, so it lists fallbacks.
        return GetFontFamilyPattern().Replace(
            Encoding.UTF8.GetString(svg.ToArray()), "font-family=\"Open Sans, Arial, sans-serif\"");
    }

    [GeneratedRegex("(?<=<text [^<>]*)font-family=\"[^\"]*\"")]
    private static partial Regex GetFontFamilyPattern();

    private void DrawPanels(SKCanvas canvas)
    {
        // A plot's first rendering may restart, which would write it to an SVG twice.
        using var dryRunCanvas = new SKNoDrawCanvas(Width, Height);
        canvas.Clear(SKColors.White);
        var mark = simulated ? formatter.Format(layout.Mark ?? ReportMessages.SimulatedMark) : "";
        foreach (var (index, plot) in charts.Select(chart => ChartRenderer.CreatePlot(chart, formatter)).Index())
        {
            var (left, top) = (index % Columns * layout.PanelWidth, index / Columns * layout.PanelHeight);
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            var bounds = new PixelRect(left, left + layout.PanelWidth, top + layout.PanelHeight, top);
            plot.Render(dryRunCanvas, bounds);
            plot.Render(canvas, bounds);
            DrawText(canvas, mark, left + Margin, top + layout.PanelHeight - Margin);
        }

        foreach (var (index, line) in Caption.Reverse().Index())
        {
            DrawText(canvas, new string(line), Margin, Height - Margin - index * LineHeight);
        }
    }

    private static void DrawText(SKCanvas canvas, string text, int left, int baseline)
    {
        using var font = new SKFont(Fonts.GetTypeface(Fonts.Default, bold: false, italic: false), 12);
        using var paint = new SKPaint { Color = new SKColor(0x56, 0x62, 0x74), IsAntialias = true };
        canvas.DrawText(text, left, baseline, font, paint);
    }
}

/// <param name="Columns">If null, it depends on the number of charts.</param>
/// <param name="Caption">A line under the panels.</param>
/// <param name="Mark">Replaces the default mark of simulated data.</param>
internal sealed record FigureLayout(
    int? Columns = null, int PanelWidth = 520, int PanelHeight = 320, Message? Caption = null, Message? Mark = null)
{
    /// <summary>PNG pixels per layout pixel. Print needs about three.</summary>
    public int PngScale { get; init; } = 1;
}
