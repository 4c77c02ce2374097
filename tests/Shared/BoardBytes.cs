using System.Text;

namespace RigGateway.Tests;

/// <summary>What the two boards send, written from their protocols and not from the decoders.</summary>
internal static class BoardBytes
{
    public static byte[] EncodePressure(params IEnumerable<int> mmHg) =>
    [
        .. mmHg.SelectMany(value => new[]
            { (byte)(0xC0 + 4 * ((value + 100) / 128)), (byte)((value + 100) % 128), (byte)0x64 }),
    ];

    public static byte[] EncodeFlow(params IEnumerable<int> mlPerMin) =>
        Encoding.ASCII.GetBytes(
            string.Concat(mlPerMin.Select(flow => $"00 08 +1592 {flow:+0;-0} +113 +0 +1254 +1590 +454\r\n")));

    public static byte[] CreateNoise(int count, int seed = 1)
    {
        var bytes = new byte[count];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }
}
