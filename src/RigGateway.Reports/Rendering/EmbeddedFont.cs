using ScottPlot;
using SkiaSharp;

namespace RigGateway.Reports.Rendering;

/// <summary>
/// Answers every request for a font with Open Sans from inside the program. Raspberry Pi OS Lite has no fonts, and
/// Skia then draws a plot with no text and no error.
/// </summary>
internal sealed class EmbeddedFont : IFontResolver
{
    private readonly SKTypeface _regular = LoadTypeface("OpenSans-Regular.ttf");
    private readonly SKTypeface _bold = LoadTypeface("OpenSans-SemiBold.ttf");

    public static void RegisterResolver()
    {
        Fonts.FontResolvers.Insert(0, new EmbeddedFont());
        Fonts.Default = "Open Sans";
    }

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        weight > FontWeight.Medium ? _bold : _regular;

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => bold ? _bold : _regular;

    private static SKTypeface LoadTypeface(string name)
    {
        using var file = typeof(EmbeddedFont).Assembly.GetManifestResourceStream(name)!;
        using var data = SKData.Create(file);
        return SKTypeface.FromData(data);
    }
}
