using System.CommandLine;
using RigGateway.Host.CommandLine;
using RigGateway.Models.Windkessels;
using RigGateway.Reports.Windkessels;

namespace RigGateway.Host.Windkessels;

internal static class SimulateCommand
{
    private static readonly Argument<string?> Model = new("model")
    {
        Description = "wk2, wk3, wk4s (inertance in series) or wk4p (inertance in parallel).",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create() => new Command("simulate", "Solve a Windkessel model under a sin² inflow.") { Model }
        .WithOptions(SimulationInputs.All)
        .WithOptions(OutputWriter.AsJson, OutputWriter.Csv, OutputWriter.Plot, OutputWriter.Locale)
        .WithAction(ExecuteCommand);

    private static void ExecuteCommand(ParseResult parsed, CancellationToken cancellation)
    {
        var kind = Simulation.ParseKind(
            parsed.GetValue(Model) ?? throw new ValidationException("no-model", UsageMessages.NoModel));
        var values = parsed.GetInputValues();
        var (simulation, outputs) =
            (new Simulation(kind, SimulationInputs.ReadValues(values)), new OutputWriter(values));
        values.WarnIfUnused(!kind.HasZc(), UsageMessages.NoZc(kind.ToKebabCase()), SimulationInputs.Zc);
        values.WarnIfUnused(!kind.HasL(), UsageMessages.NoL(kind.ToKebabCase()), SimulationInputs.L);
        values.WarnIfUnused(simulation.StartMmHg is null, UsageMessages.NoStart, SimulationInputs.P0);
        var result = new SimulationResult(simulation);
        outputs.WriteResult(new(result, () => SimulationReport.Create(simulation, result)));
    }
}
