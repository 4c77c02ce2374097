using System.CommandLine;
using RigGateway.Device.Valve;
using RigGateway.Host.CommandLine;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Doctor;

internal static class DoctorCommand
{
    private const double DefaultCaptureSeconds = 30;

    private static readonly NumberInput Seconds = new("seconds", "How long to listen", "s", 5, 1, 600)
    { DefaultDescription = $"5, or more while a baud rate is sought; {DefaultCaptureSeconds} for a capture" };

    private static readonly InputDefinition CapturePath = new("capture", "Save the ports' bytes, for `run --replay`");

    private static readonly BooleanInput TestValve =
        new("test_valve", "Give the valve three beats, and say whether the pressure answered");

    public static Command Create()
    {
        var command = new Command(
                "doctor", "Check the ports, GPIO, permissions and timing, and show raw bytes beside their decoding")
            .WithOptions(Seconds, CapturePath, TestValve, OutputWriter.AsJson);
        var flags = new SettingsFlags(
            command, "data", "mqtt_port", "pressure_port", "flow_port", "valve", "trigger", "stop_button");
        command.SetAction(async (parsed, cancellationToken) =>
        {
            var results = await CreateRunner(parsed.GetInputValues(),
                flags.LoadSettings(parsed, fallBackToInstalled: true)).RunChecksAsync(cancellationToken);
            var failureCount = results.Count(result => result.Verdict == CheckStatus.Failed);
            if (parsed.GetInputValues().IsSet(OutputWriter.AsJson))
            {
                var report = new DoctorReport(failureCount == 0, results);
                Console.WriteLine(DoctorJsonContext.Codec.Serialize(report, indented: true));
            }
            else
            {
                PrintResults(results, failureCount);
            }

            return failureCount == 0 ? 0 : Invocation.Failed;
        });
        return command;
    }

    private static CheckRunner CreateRunner(InputValues input, GatewaySettings settings)
    {
        var (capture, testValve) = (input.GetText(CapturePath), input.IsSet(TestValve));
        var seconds = input.GetNumberOrNull(Seconds) ?? (capture is null ? null : DefaultCaptureSeconds);
        OutputFile.ValidatePath(capture);
        if (!OperatingSystem.IsLinux())
        {
            throw new ValidationException("needs-linux", DoctorMessages.NeedsLinux);
        }

        return testValve && settings.Valve == ValveAddress.None
            ? throw TestValve.CreateError("no-valve", DoctorMessages.NoValve)
            : new CheckRunner(settings, seconds, capture, testValve);
    }

    // Plain text, which can be pasted into a message.
    private static void PrintResults(IReadOnlyList<CheckResult> results, int failureCount)
    {
        const string Indent = "         ";
        foreach (var result in results)
        {
            var status = result.Verdict >= CheckStatus.Warning
                ? result.Verdict.ToKebabCase().ToUpperInvariant()
                : result.Verdict.ToKebabCase();
            Console.WriteLine($"{status.PadRight(Indent.Length)}{result.Check}: {result.Found}");
            foreach (var row in result.Raw)
            {
                var bytes = row.Bytes.PadRight(result.Raw.Max(other => other.Bytes.Length));
                Console.WriteLine($"{Indent}  {bytes}  |  {row.Meaning}".TrimEnd(' ', '|'));
            }

            Console.Write(result.Advice is null ? "" : $"{Indent}-> {result.Advice}\n");
            Console.Write(result.Settings is null ? "" : $"\n{result.Settings}\n");
        }

        Console.WriteLine();
        Console.WriteLine(
            failureCount == 0 ? $"{DoctorMessages.NoneFailed}"
                : $"{DoctorMessages.SomeFailed(failureCount, results.Count)}");
    }
}
