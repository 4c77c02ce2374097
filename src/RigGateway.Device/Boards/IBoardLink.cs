namespace RigGateway.Device.Boards;

/// <summary>How a serial port is set up. XON/XOFF is not offered, since it writes to the board.</summary>
internal sealed record SerialSettings(int BaudRate, bool RtsCts = false, bool Dtr = true, bool Rts = true);

/// <summary>An open byte stream from a board. Every failure is an <see cref="IOException"/>.</summary>
internal interface IBoardLink : IDisposable
{
    void ApplySettings(SerialSettings settings);

    /// <summary>Blocks until bytes arrive, and returns their count; 0 on timeout.</summary>
    int ReadBytes(Span<byte> buffer, TimeSpan timeout);
}
