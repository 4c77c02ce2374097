namespace RigGateway.Device.Boards;

internal sealed record RawRow(string Bytes, Message Meaning)
{
    public const int MaxRowCount = 4;

    public const int MaxBytes = 16;
    private const int MaxCharacters = 72;

    public static string FormatHex(byte[] bytes) =>
        string.Join(' ', bytes.Take(MaxBytes).Select(value => $"{value:X2}"));

    /// <summary>A device must not be able to send escape codes to the terminal.</summary>
    public static string ToPrintable(string text) => string.Concat(
        text.Take(MaxCharacters).Select(
            character => character == '\t' ? ' ' : character is >= ' ' and <= '~' ? character : '.'));
}
