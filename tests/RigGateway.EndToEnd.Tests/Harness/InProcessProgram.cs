using System.Text;
using RigGateway.Host;
using RigGateway.Host.CommandLine;

namespace RigGateway.EndToEnd.Tests.Harness;

/// <summary>
/// Runs <c>rig-gateway</c> commands inside the test process, where they share its compiled code. Starting a process
/// costs seconds of just-in-time compilation.
/// </summary>
internal static class InProcessProgram
{
    private static readonly AsyncLocal<TextWriter?> Output = new(), Error = new();

    static InProcessProgram()
    {
        Environment.SetEnvironmentVariable("RIG_GATEWAY_KEY", TestGateway.Key);
        Console.SetOut(new RoutedWriter(Output, Console.Out));
        Console.SetError(new RoutedWriter(Error, Console.Error));
        CommandLineProgram.ConfigureNumerics();
    }

    /// <summary>False for the benchmarks, and when RIG_PROGRAM names the program to test.</summary>
    public static bool IsEnabled { get; } = Environment.GetEnvironmentVariable("RIG_PROGRAM") is null
        && AppDomain.CurrentDomain.FriendlyName.EndsWith(".Tests", StringComparison.Ordinal);

    /// <returns>The exit status.</returns>
    public static Task<int> RunCommandAsync(
        string[] arguments, TextWriter output, TextWriter error, CancellationToken cancellationToken = default) =>
        Task.Factory.StartNew(
            () =>
            {
                (Output.Value, Error.Value) = (output, error);
                return Invocation.RunCommandAsync(arguments, CommandLineProgram.CreateRootCommand(), cancellationToken);
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();

    /// <summary>Writes to the writer of the command on whose behalf the current code runs.</summary>
    private sealed class RoutedWriter(AsyncLocal<TextWriter?> current, TextWriter fallback) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => (current.Value ?? fallback).Write(value);

        public override void Write(char[] buffer, int index, int count) =>
            (current.Value ?? fallback).Write(buffer, index, count);

        public override void Write(string? value) => (current.Value ?? fallback).Write(value);
    }
}

/// <summary>Passes each complete line to a callback.</summary>
internal sealed class LineWriter(Action<string> onLine) : TextWriter
{
    private readonly StringBuilder _line = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value)
    {
        if (value != '\n')
        {
            _line.Append(value);
            return;
        }

        onLine(_line.ToString().TrimEnd('\r'));
        _line.Clear();
    }
}
