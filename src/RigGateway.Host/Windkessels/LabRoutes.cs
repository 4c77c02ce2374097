using System.Text.Json.Serialization;
using RigGateway.Host.Http;
using RigGateway.Models.Windkessels;
using RigGateway.Reports.Windkessels;

namespace RigGateway.Host.Windkessels;

/// <summary>The routes of the page's Model lab. The query's fields are those of <c>simulate</c>.</summary>
internal static class LabRoutes
{
    // With this, no answer holds more than about 8,000 numbers.
    private static readonly NumberInput Cycles = SimulationInputs.Cycles with { Max = ApiLimits.Lab.Cycles.Max };

    private static readonly ChoiceInput<Func<Simulation[], LabResponse>> Curves = new(
        "curves", "What to draw",
        ("beat", LabResponse.CreateBeats), ("decay", LabResponse.CreateDecay), ("bode", LabResponse.CreateBode),
        ("linear", LabResponse.CreateLinear));

    public static void MapLab(this IEndpointRouteBuilder api)
    {
        api.MapGet("/lab", (HttpRequest request) => CreateResponse(request.Query)).LimitQuickCompute();
        api.MapGet("/lab/rig", LabRig.FromHistory).LimitCompute();
        api.MapGet("/lab/units", () => new Dictionary<string, Dictionary<string, LabUnit>>
        {
            ["pressure"] = GetUnitSystems(PhysicalQuantity.Pressure),
            ["volume"] = GetUnitSystems(PhysicalQuantity.Volume),
            ["flow"] = GetUnitSystems(PhysicalQuantity.Flow),
            ["resistance"] = GetUnitSystems(PhysicalQuantity.Resistance),
            ["compliance"] = GetUnitSystems(PhysicalQuantity.Compliance),
            ["inertance"] = GetUnitSystems(PhysicalQuantity.Inertance),
        });
    }

    private static Dictionary<string, LabUnit> GetUnitSystems(PhysicalQuantity units) =>
        new[] { UnitSystem.Si, UnitSystem.Cgs }.ToDictionary(
            system => system.ToKebabCase(),
            system => new LabUnit(units.ConvertValue(1, system), units.GetSymbol(system)));

    private static LabResponse CreateResponse(IQueryCollection query)
    {
        // The models are a list, which may be given in parts.
        var inputs = query.ToInputValues(name => name is not ("model" or "locale"));
        _ = (inputs["model"], inputs.GetNumberOrNull(Cycles));
        var (values, createResponse) = (SimulationInputs.ReadValues(inputs), inputs.GetChoice(Curves));
        inputs.ThrowIfUnknownFields();
        var kinds = (query.ContainsKey("model") ? $"{query["model"]}" : "wk2").Split(',').Select(Simulation.ParseKind);
        return createResponse([.. kinds.Distinct().Select(kind => new Simulation(kind, values))]);
    }
}

internal sealed record LabUnit(double Factor, string Symbol);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(LabRig))]
[JsonSerializable(typeof(Dictionary<string, Dictionary<string, LabUnit>>))]
internal sealed partial class LabJsonContext : JsonSerializerContext;
