using System.Buffers.Binary;

namespace RigGateway.Files.Tables;

/// <summary>How whole numbers are packed into bytes, under WFDB's numbers for the formats.</summary>
internal enum SampleFormat
{
    Int16 = 16,
    Int24 = 24,
    Int32 = 32,
    Int16BigEndian = 61,
    Offset8 = 80,
    Offset16 = 160,

    /// <summary>Two samples of 12 bits in three bytes.</summary>
    Packed12 = 212,
}

internal static class SampleFormats
{
    public static int GetBitCount(this SampleFormat format) => format switch
    {
        SampleFormat.Offset8 => 8,
        SampleFormat.Packed12 => 12,
        SampleFormat.Int24 => 24,
        SampleFormat.Int32 => 32,
        _ => 16,
    };

    /// <summary>The sample at an index of some bytes that begin with a whole one.</summary>
    public static int ReadSample(this SampleFormat format, ReadOnlySpan<byte> bytes, int index)
    {
        bytes = bytes[(index * format.GetBitCount() / 8)..];
        return format switch
        {
            SampleFormat.Offset8 => bytes[0] - 128,
            SampleFormat.Packed12 when index % 2 == 0 => ((bytes[1] << 28) >> 20) | bytes[0],
            SampleFormat.Packed12 => (((bytes[0] >> 4) << 28) >> 20) | bytes[1],
            SampleFormat.Int16BigEndian => BinaryPrimitives.ReadInt16BigEndian(bytes),
            SampleFormat.Offset16 => BinaryPrimitives.ReadUInt16LittleEndian(bytes) - 32768,
            SampleFormat.Int24 => ((sbyte)bytes[2] << 16) | (bytes[1] << 8) | bytes[0],
            SampleFormat.Int32 => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadInt16LittleEndian(bytes),
        };
    }
}
