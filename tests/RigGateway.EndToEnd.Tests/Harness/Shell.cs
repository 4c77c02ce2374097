using System.Diagnostics;
using System.Text.Json.Nodes;

namespace RigGateway.EndToEnd.Tests.Harness;

internal sealed record ProcessResult(int ExitCode, string Output, string Error)
{
    /// <summary>The output as one JSON document, from a run that must have succeeded.</summary>
    public JsonNode Json => ExitCode == 0
        ? JsonNode.Parse(Output)!
        : throw new InvalidOperationException($"Status {ExitCode}: {Error}");
}

/// <summary>Runs programs as a user's shell would.</summary>
internal static class Shell
{
    /// <summary>The build beside these tests, unless RIG_PROGRAM names another, such as a published one.</summary>
    public static string RigGatewayPath { get; } = Environment.GetEnvironmentVariable("RIG_PROGRAM")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "rig-gateway.exe" : "rig-gateway");

    /// <summary>Runs a command of the program, inside the test process where possible.</summary>
    public static async Task<ProcessResult> RunGatewayAsync(params string[] arguments)
    {
        if (!InProcessProgram.IsEnabled)
        {
            return await RunGatewayProcessAsync(arguments);
        }

        var (output, error) = (new StringWriter(), new StringWriter());
        return new(await InProcessProgram.RunCommandAsync(arguments, output, error), $"{output}", $"{error}");
    }

    public static Task<ProcessResult> RunGatewayProcessAsync(params string[] arguments) =>
        RunProgramAsync(RigGatewayPath, arguments);

    public static async Task<ProcessResult> RunProgramAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(CreateStartInfo(program, arguments))!;
        process.StandardInput.Close();
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        return new ProcessResult(process.ExitCode, await output, await error);
    }

    public static ProcessStartInfo CreateStartInfo(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // The test process has this variable for the gateways that run inside it.
        start.Environment.Remove("RIG_GATEWAY_KEY");
        return start;
    }
}
