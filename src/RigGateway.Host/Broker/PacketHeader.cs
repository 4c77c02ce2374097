using System.Buffers;
using System.Text;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace RigGateway.Host.Broker;

/// <summary>
/// Parses the first bytes of an MQTT packet, so that a stop is recognised even if it is too long or malformed.
/// </summary>
internal static class PacketHeader
{
    public const int MaxPacketBytes = 64 * 1024;

    /// <summary>The packet's total length; null until its fixed header is complete.</summary>
    /// <exception cref="InvalidDataException">It is not MQTT.</exception>
    public static int? GetPacketLength(ReadOnlySequence<byte> bytes)
    {
        var reader = new SequenceReader<byte>(bytes);
        return ReadLength(ref reader);
    }

    /// <summary>A PUBLISH without its properties and payload; null for any other packet.</summary>
    public static MqttPublishPacket? ReadPublishHeader(ReadOnlySequence<byte> bytes)
    {
        const int Publish = 3;
        var reader = new SequenceReader<byte>(bytes);
        if (!reader.TryPeek(out var first) || first >> 4 != Publish || ReadLength(ref reader) is null
            || !reader.TryReadBigEndian(out short length) || !reader.TryReadExact((ushort)length, out var topic))
        {
            return null;
        }

        reader.TryReadBigEndian(out short id);
        var quality = Math.Min(first >> 1 & 3, 2);
        return new MqttPublishPacket
        {
            Topic = Encoding.UTF8.GetString(topic),
            QualityOfServiceLevel = (MqttQualityOfServiceLevel)quality,
            PacketIdentifier = quality == 0 ? default : (ushort)id,
        };
    }

    private static int? ReadLength(ref SequenceReader<byte> reader)
    {
        reader.TryRead(out _);
        for (int remainingLength = 0, shift = 0; reader.TryRead(out var next); shift += 7)
        {
            remainingLength |= (next & 0x7F) << shift;
            if (next < 0x80)
            {
                return (int)reader.Consumed + remainingLength;
            }

            if (shift == 21)
            {
                throw new InvalidDataException("A packet's length has over four bytes.");
            }
        }

        return null;
    }
}
