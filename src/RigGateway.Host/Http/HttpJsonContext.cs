using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Mvc;
using RigGateway.Device.Boards;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Http;

internal sealed record Steadiness(bool? Steady);

internal sealed record BoardRows(string Name, string Kind, List<RawRow> Rows);

internal sealed record BoardList(List<BoardRows> Boards, bool Simulated);

internal sealed record RecentSignals(
    TimeSeries Pressure, TimeSeries Flow, TimeSeries Model, TimeSeries Inflow, TimeSeries Volume,
    Dictionary<string, TimeSeries> Channels,
    ValveMessage[] Edges, BeatMessage[] Beats, bool Simulated);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ProblemDetails))]
[JsonSerializable(typeof(MessageValues))]
[JsonSerializable(typeof(JsonElement))]
[JsonSerializable(typeof(bool))]
[JsonSerializable(typeof(SortedDictionary<string, object?>))]
[JsonSerializable(typeof(AccessInfo))]
[JsonSerializable(typeof(Steadiness))]
[JsonSerializable(typeof(BoardList))]
[JsonSerializable(typeof(RecentSignals))]
internal sealed partial class HttpJsonContext : JsonSerializerContext;
