using System.CommandLine;

namespace RigGateway.Host.CommandLine;

/// <summary>Inputs as flags. Values are kept as text, since System.CommandLine would read 62,5 as 625.</summary>
internal static class Flags
{
    public static Option CreateOption(InputDefinition input) => input is BooleanInput
        ? new Option<bool>(input.Flag) { Description = input.Help }
        : new Option<string>(input.Flag) { Description = input.Help, HelpName = input.Placeholder };

    public static Command WithOptions(this Command command, params IEnumerable<InputDefinition> inputs)
    {
        inputs.Select(CreateOption).ToList().ForEach(command.Add);
        return command;
    }

    /// <summary>Runs the action on the thread pool, so that the calling thread can handle Ctrl+C.</summary>
    public static Command WithAction(this Command command, Action<ParseResult, CancellationToken> action)
    {
        command.SetAction((parsed, cancellation) => Task.Run(() => action(parsed, cancellation), cancellation));
        return command;
    }

    public static InputValues GetInputValues(this ParseResult parsed) => new(
        parsed.CommandResult.Children.OfType<System.CommandLine.Parsing.OptionResult>().Where(flag => !flag.Implicit)
            .Select(flag => CreateValue(flag.Option.Name, flag.Tokens is [.., var last] ? last.Value : "true")),
        InputMessages.ThisCommand);

    public static InputValue CreateValue(string flag, string text) => new(flag[2..].Replace('-', '_'), text);

    public static void WarnIfUnused(
        this InputValues values, bool unused, Message reason, params InputDefinition[] inputs) =>
        Terminal.PrintWarning(inputs.Where(input => unused && values.GetText(input) is not null)
            .Select(input => UsageMessages.NoEffect(input.Field, reason)));
}
