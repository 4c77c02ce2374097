using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using RigGateway.Host.Access;
using RigGateway.Host.Doctor;
using RigGateway.Host.Logging;
using RigGateway.Host.Settings;
using RigGateway.Rig;
using RigGateway.Rig.Health;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Machine;

internal sealed record VersionInfo(string Version, DateTime CreatedUtc, string System, string Runtime, bool Installed);

/// <summary>A small zip of diagnostics for support. It includes nothing from the data directory.</summary>
internal static class ProblemReport
{
    /// <summary>The journal's lines from before this start, which rig-gateway.service leaves for it.</summary>
    private const string EarlierLog = "/run/rig-gateway/earlier.log";

    public static async Task<IResult> CreateDownloadAsync(
        GatewaySettings settings, RigSetup setup, Pipeline rig, InstructorKey key, RingBufferLoggerProvider ringBuffer,
        JsonCodec codec, HttpContext context)
    {
        byte[] SerializeJson(object value) => Encoding.UTF8.GetBytes(codec.Serialize(value, indented: true));

        var now = DateTime.UtcNow;
        var effectiveSettings =
            settings with { Valve = setup.Valve, Trigger = setup.Trigger, StopButton = setup.StopButton };
        var checkResults = OperatingSystem.IsLinux()
            ? await CheckRunner.CheckRunningGatewayAsync(effectiveSettings, context.RequestAborted) : [];
        var installed = InstalledPi.TryCreate(setup.Source, Environment.UserName) is not null;
        string?[] secrets = [key.Current, settings.ViewerPassword, settings.Uplink.Password];
        var log = (installed && File.Exists(EarlierLog) ? RemoveSecretLines(secrets, File.ReadLines(EarlierLog)) : "")
            + ringBuffer.GetText();
        var about = new VersionInfo(
            InfoPublisher.Version, now, $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}",
            RuntimeInformation.FrameworkDescription, installed);
        var state = rig.Bus.Retained.Where(message =>
                message is InfoMessage or HealthMessage or PacingMessage or SensorMessage or CalibrationMessage
                || message.Topic == "uplink")
            .OrderBy(message => message.Topic).ToDictionary(message => message.Topic, object (message) => message);
        var zip = CreateZip(
        [
            ("version.json", SerializeJson(about)),
            ("settings.json", SerializeJson(EffectiveSettings.Create(settings, setup))),
            ("health.json", SerializeJson(state)), ("doctor.json", SerializeJson(checkResults.ToArray())),
            ("log.txt", Encoding.UTF8.GetBytes(log)),
            .. rig.BoardInputs.RecentBytes.Select(last => ($"raw/{last.Board.Name}.bin", last.Bytes)),
        ]);
        return Results.File(zip, "application/zip", $"{settings.Id}-problem-report-{now:yyyyMMdd-HHmmss}.zip");
    }

    /// <summary>
    /// A running gateway prints no secret, but the journal has other programs' words too. The whole line goes, since a
    /// gap in a known sentence would give a password away.
    /// </summary>
    private static string RemoveSecretLines(string?[] secrets, IEnumerable<string> lines) => string.Concat(
        from line in lines
        where !secrets.Any(secret => secret is [_, ..] && line.Contains(secret, StringComparison.Ordinal))
        select $"{line}\n");

    private static byte[] CreateZip(IEnumerable<(string Name, byte[] Bytes)> files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
