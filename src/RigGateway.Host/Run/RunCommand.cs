using System.CommandLine;
using RigGateway.Device.Valve;
using RigGateway.Files.Signals;
using RigGateway.Host.CommandLine;
using RigGateway.Host.Settings;
using RigGateway.Rig;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Run;

internal static class RunCommand
{
    private static readonly Option<bool> Demo = new("--demo")
    { Description = "Run a simulated rig in place of the hardware" };

    private static readonly Option<bool> Open = new("--open")
    { Description = "Open the page in the browser, and take the next free port in place of one that is in use" };

    private static readonly Option<string[]> Replay = new("--replay")
    {
        Description = "Play a recorded file in place of the hardware; several files are channels of one recording",
        HelpName = "file",
        AllowMultipleArgumentsPerToken = true,
        Arity = ArgumentArity.OneOrMore,
    };

    public static Command Create()
    {
        var command = new Command("run", "Read the rig, pace it, and serve the page and MQTT")
            { Demo, Open, Replay, ReadFlags.Position };
        var flags = new SettingsFlags(
            command, "data", "id", "listen", "http_port", "mqtt_port", "https_port", "mqtts_port", "pressure_port",
            "flow_port", "valve", "trigger", "stop_button", "flow_position", "twin", "uplink", "uplink_commands");
        foreach (var option in ReadFlags.All.Except(command.Options).ToList())
        {
            command.Add(option);
        }

        command.SetAction((parsed, cancellationToken) =>
        {
            var settings = flags.LoadSettings(parsed) with { OpenBrowser = parsed.GetValue(Open) };
            return Gateway.RunAsync(
                settings, CreateSampleSource(parsed, flags, settings, cancellationToken), cancellationToken);
        });
        return command;
    }

    private static SampleSource CreateSampleSource(
        ParseResult parsed, SettingsFlags flags, GatewaySettings settings, CancellationToken cancellationToken)
    {
        var (isDemo, replayPaths) = (parsed.GetValue(Demo), parsed.GetValue(Replay) ?? []);
        if (isDemo && replayPaths is not [])
        {
            throw new ValidationException("flags-conflict", SystemMessages.TwoSources);
        }

        var readFlag = ReadFlags.All.FirstOrDefault(option =>
            option != ReadFlags.Position && parsed.GetResult(option) is not null);
        if (readFlag is not null && replayPaths is [])
        {
            throw new ValidationException("flags-conflict", SystemMessages.FlagNeedsReplay(readFlag.Name));
        }

        if (!isDemo && replayPaths is [])
        {
            return SampleSource.FromBoards(settings);
        }

        // A line in the settings file is a real rig's, so only a flag can give a demo or a replay one.
        var valve = flags.IsSpecified(parsed, "valve") ? settings.Valve : ValveAddress.None;
        var trigger = flags.IsSpecified(parsed, "trigger") ? settings.Trigger : ValveAddress.None;
        var mode = isDemo ? Demo.Name : Replay.Name;
        if (valve is ValveAddress.Gpio)
        {
            throw new ValidationException("flags-conflict", SystemMessages.SimulatedWithValve(mode, $"{valve}"));
        }

        if (trigger is ValveAddress.Gpio)
        {
            throw new ValidationException("flags-conflict", SystemMessages.SimulatedWithTrigger(mode, $"{trigger}"));
        }

        var source = isDemo
            ? SampleSource.CreateDemo(settings, valve)
            : CreateReplaySource(replayPaths, settings, ReadFlags.ParseOptions(parsed), valve, cancellationToken);
        return source.WithTrigger(trigger);
    }

    private static SampleSource CreateReplaySource(
        string[] paths, GatewaySettings settings, ReadOptions options, ValveAddress valve,
        CancellationToken cancellationToken)
    {
        if (paths is [var only] && CaptureFile.TryRead(only) is { } capture)
        {
            return SampleSource.CreateReplay(capture, settings.Hardware, options, valve);
        }

        var file = Terminal.RunWithProgress(
            "Reading", progress => SignalReader.ReadSignals(paths, options, progress, cancellationToken));
        foreach (var note in file.Notes)
        {
            Terminal.PrintNote(note);
        }

        Terminal.PrintWarning(file.Warnings);
        return SampleSource.CreateReplay(file, valve);
    }
}
