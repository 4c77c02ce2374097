using System.Text.Json.Serialization;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Machine;

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ClockChange))]
[JsonSerializable(typeof(SystemState))]
[JsonSerializable(typeof(VersionInfo))]
[JsonSerializable(typeof(Dictionary<string, object>))]
[JsonSerializable(typeof(EffectiveSettings))]
internal sealed partial class MachineJsonContext : JsonSerializerContext;
