using System.CommandLine;

namespace RigGateway.Host.CommandLine;

/// <summary>Runs a command line, and turns every failure into one line and an exit status.</summary>
internal static class Invocation
{
    public const int Failed = 1;
    public const int BadInput = 2;

    public static async Task<int> RunCommandAsync(
        string[] arguments, RootCommand root, CancellationToken cancellationToken = default)
    {
        try
        {
            var parsed = ParseArguments(arguments, root);
            var status = await parsed.InvokeAsync(new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(10),
            }, cancellationToken);
            return parsed.Errors.Count > 0 ? BadInput : status;
        }
        catch (ValidationException error)
        {
            return ReportFailure(error.LocalizedMessage, BadInput);
        }
        catch (OperationCanceledException)
        {
            return ReportFailure(UsageMessages.Cancelled, Failed);
        }
        catch (Exception error)
        {
            var trace = Environment.GetEnvironmentVariable("RIG_DEBUG") is not null;
            // Only the outer exception of a denied access names the path.
            var cause = error is UnauthorizedAccessException ? error : error.GetBaseException();
            return ReportFailure(trace ? new VerbatimMessage(error.ToString()) : cause.GetLocalizedMessage(), Failed);
        }
    }

    /// <exception cref="ValidationException">The arguments are invalid.</exception>
    private static ParseResult ParseArguments(string[] arguments, RootCommand root)
    {
        // A file name may begin with '@', so it must not be taken for a response file.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var help = parsed.CommandResult.Command is RootCommand ? "" : $" {parsed.CommandResult.Command.Name}";
        return parsed.Errors is [var first, ..] && arguments.Length > 0
            ? throw new ValidationException(
                "bad-usage", UsageMessages.SeeHelp(first.Message, new VerbatimMessage($"rig-gateway{help}")))
            : parsed;
    }

    private static int ReportFailure(Message message, int status)
    {
        Console.Error.WriteLine($"rig-gateway: {Terminal.Formatter.Format(message)}");
        return status;
    }
}
