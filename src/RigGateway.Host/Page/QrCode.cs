using QRCoder;

namespace RigGateway.Host.Page;

internal static class QrCode
{
    public static string RenderSvg(string text)
    {
        using var code = EncodeText(text);
        using var svg = new SvgQRCode(code);
        return svg.GetGraphic(8);
    }

    /// <summary>Black on white, whatever the terminal's own colours.</summary>
    public static string RenderForTerminal(string text)
    {
        using var code = EncodeText(text);
        using var ascii = new AsciiQRCode(code);
        return string.Concat(ascii.GetGraphicSmall(invert: true).Split('\n').Select(row => $"\e[30;107m{row}\e[0m\n"));
    }

    private static QRCodeData EncodeText(string text) =>
        QRCodeGenerator.GenerateQrCode(text, QRCodeGenerator.ECCLevel.L);
}
