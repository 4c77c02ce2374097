using RigGateway.Device;
using RigGateway.Device.Linux;
using RigGateway.Device.Valve;
using RigGateway.Host.Settings;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Doctor;

/// <summary>Every check, in the order of the report.</summary>
/// <param name="seconds">The listening duration; null to choose it automatically.</param>
internal sealed class CheckRunner(GatewaySettings settings, double? seconds, string? capturePath, bool testValve)
{
    private const double DefaultListenSeconds = 5, MaxListenSeconds = 30;

    private readonly MachineChecks _machine = new("/");
    private readonly RigClock _clock = new(TimeProvider.System);

    /// <summary>The checks that a running gateway runs on itself. They open no port and claim no line.</summary>
    public static Task<IReadOnlyList<CheckResult>> CheckRunningGatewayAsync(
        GatewaySettings bound, CancellationToken cancellationToken) =>
        new CheckRunner(bound, seconds: null, capturePath: null, testValve: false)
            .RunChecksAsync(bound, cancellationToken);

    public Task<IReadOnlyList<CheckResult>> RunChecksAsync(CancellationToken cancellationToken) =>
        RunChecksAsync(AddressFile.ReadAddress(settings), cancellationToken);

    /// <param name="running">The settings with the running gateway's address, if there is one.</param>
    private async Task<IReadOnlyList<CheckResult>> RunChecksAsync(
        GatewaySettings? running, CancellationToken cancellationToken)
    {
        if (running is not null && (testValve || capturePath is not null))
        {
            throw new LocalizedIOException(
                DoctorMessages.GatewayHoldsPorts(RunningGatewayChecks.GetStopInstruction(settings)));
        }

        string[] devices =
            [.. PortSurvey.ListPorts(settings.Hardware).Select(port => Libc.GetRealPath(port.Path)).OfType<string>()];
        var pins = new[] { settings.Valve, settings.Trigger }.OfType<ValveAddress.Gpio>().ToList();
        var chips = pins.Count > 0 ? Directory.GetFiles("/dev", "gpiochip*") : [];
        return
        [
            _machine.DescribeMachine(),
            .. running is not null ? await RunningGatewayChecks.QueryGatewayAsync(running, cancellationToken)
                : await CheckStoppedGatewayAsync(cancellationToken),
            .. devices.SelectMany(_machine.CheckAdapterLatency),
            .. _machine.CheckCompetingProcesses(devices),
            AccessChecks.CheckGpio(settings),
            await AccessChecks.CheckPermissionsAsync([.. devices, .. chips, settings.DataDirectory]),
            .. pins.Select(line => _machine.CheckBootConfig(line.Pin)).Distinct(),
            .. pins.Count > 0 ? [_machine.CheckWatchdog()] : Array.Empty<CheckResult>(),
            .. settings.Valve is ValveAddress.Gpio ? GuardCheck.CheckLimits(settings.Limits) : [],
            _machine.CheckClock(TimeProvider.System.GetUtcNow(), settings.IsInstalledService),
            .. settings.TlsCertificate is { } path
                ? [CertificateCheck.CheckCertificate(path, DateTime.UtcNow)]
                : Array.Empty<CheckResult>(),
            MachineChecks.CheckDisk(settings.DataDirectory, GetFreeMb(settings.DataDirectory)),
        ];
    }

    private static long GetFreeMb(string directory) =>
        Directory.Exists(directory)
            ? new DriveInfo(directory).AvailableFreeSpace / 1_000_000
            : GetFreeMb(Path.GetDirectoryName(directory)!);

    private async Task<List<CheckResult>> CheckStoppedGatewayAsync(CancellationToken cancellationToken)
    {
        using var survey = new PortSurvey(settings.Hardware, _clock);
        if (!survey.IsEmpty)
        {
            Console.Error.WriteLine(DoctorMessages.Listening(seconds ?? DefaultListenSeconds).ToString());
            await Task.Delay(TimeSpan.FromSeconds(seconds ?? DefaultListenSeconds), cancellationToken);
            while (seconds is null && _clock.Now < MaxListenSeconds && survey.NeedsMoreData)
            {
                await Task.Delay(TimeSpan.FromSeconds(0.5), cancellationToken);
            }
        }

        List<CheckResult> results =
        [
            CheckResult.CreateNote(
                "gateway", DoctorMessages.NotRunning, settings.IsInstalledService ? DoctorMessages.StartService : null),
            .. survey.CheckPorts(),
            AccessChecks.CheckRealTimePriority(AccessChecks.CanUseRealTimePriority(), Environment.UserName),
        ];
        results.AddRange(settings.StopButton is { } button ? [AccessChecks.CheckStopButton(button)] : []);
        results.AddRange(testValve ? [await TestValveAsync(survey, cancellationToken)] : []);
        results.AddRange(
            capturePath is null ? []
                : [SaveCapture(new SerialCapture(settings.FlowPosition, [.. survey.GetCapturedPorts()]), capturePath)]);
        return results;
    }

    private async Task<CheckResult> TestValveAsync(PortSurvey survey, CancellationToken cancellationToken)
    {
        if (survey.FindRecorder(settings.Hardware.Pressure.Board) is null)
        {
            return CheckResult.CreateFailure(
                ValveResponseCheck.CheckName, DoctorMessages.ValveNeedsPressure, DoctorMessages.ConnectPressureBoard);
        }

        try
        {
            Console.Error.WriteLine(DoctorMessages.TestingValve(settings.Valve.ToString()).ToString());
            return await new ValveTest(settings, survey, _clock).RunChecksAsync(cancellationToken);
        }
        catch (IOException error)
        {
            return CheckResult.CreateFailure(ValveResponseCheck.CheckName, error.GetLocalizedMessage());
        }
    }

    private static CheckResult SaveCapture(SerialCapture capture, string path)
    {
        var bytes = capture.Ports.Sum(port => port.Reads.Sum(read => read.Bytes.Length));
        if (bytes == 0)
        {
            return CheckResult.CreateFailure(
                "capture", DoctorMessages.NothingCaptured(path), DoctorMessages.ConnectABoard);
        }

        OutputFile.WriteText(path, text => CaptureFile.WriteCapture(capture, text));
        return CheckResult.CreateOk("capture", DoctorMessages.Captured(bytes, path));
    }
}
