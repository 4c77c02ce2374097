using System.Text.Json.Serialization;

namespace RigGateway.Rig.Live;

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(BeatMessage))]
[JsonSerializable(typeof(CalibrationMessage))]
[JsonSerializable(typeof(DemoMessage))]
[JsonSerializable(typeof(HealthMessage))]
[JsonSerializable(typeof(InfoMessage))]
[JsonSerializable(typeof(PacingMessage))]
[JsonSerializable(typeof(ProtocolMessage))]
[JsonSerializable(typeof(RecordingMessage))]
[JsonSerializable(typeof(ReflexMessage))]
[JsonSerializable(typeof(ReplyMessage))]
[JsonSerializable(typeof(RevisionsMessage))]
[JsonSerializable(typeof(SamplesMessage))]
[JsonSerializable(typeof(SensorMessage))]
[JsonSerializable(typeof(SummaryMessage))]
[JsonSerializable(typeof(TriggerMessage))]
[JsonSerializable(typeof(TwinMessage))]
[JsonSerializable(typeof(UplinkMessage))]
[JsonSerializable(typeof(ValveMessage))]
internal sealed partial class RigJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default);
}
