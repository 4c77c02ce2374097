using System.CommandLine;
using System.Net;
using System.Text.Json.Nodes;
using RigGateway.Device.Linux;
using RigGateway.Files.Backups;
using RigGateway.Files.Classes;
using RigGateway.Host.Access;
using RigGateway.Host.CommandLine;
using RigGateway.Host.Settings;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Backups;

internal static class BackupCommands
{
    public static string GetFileName(string rig, DateTime utc) => $"{rig}-backup-{utc:yyyyMMdd-HHmmss}.zip";

    public static Command CreateBackupCommand()
    {
        var output = new InputDefinition("out", "A file or a directory. The default is the current directory", "path");
        var command = new Command("backup", "Write the recordings, calibrations, lessons and classes to one zip")
            .WithOptions(output);
        var flags = new SettingsFlags(command, "data");
        return command.WithAction((parsed, cancellationToken) =>
        {
            var (settings, now) = (flags.LoadSettings(parsed, fallBackToInstalled: true), DateTime.UtcNow);
            var path = parsed.GetInputValues().GetText(output) ?? ".";
            path = Directory.Exists(path) ? Path.Combine(path, GetFileName(settings.Id, now)) : path;
            OutputFile.ValidatePath(path);
            var outputDirectory = OutputFile.IsDevice(path) ? null : Path.GetDirectoryName(Path.GetFullPath(path));
            if (outputDirectory is not null)
            {
                TemporaryFiles.DeleteStale(outputDirectory, $"{settings.Id}-backup-");
            }

            using var backup = Directory.Exists(settings.DataDirectory)
                ? new BackupWriter(settings.DataDirectory, outputDirectory)
                : throw new ValidationException(
                    "no-data-folder", BackupMessages.NoDataDirectory(settings.DataDirectory));
            var files = Terminal.RunWithProgress("Backing up", progress =>
            {
                var count = 0;
                OutputFile.WriteContent(path, zip =>
                    count = backup.WriteZip(zip, settings.Id, now, WithCancellation(progress, cancellationToken))
                        .Files.Count);
                return count;
            });
            Console.Error.WriteLine($"Backed up {files} files in {path}.");
        });
    }

    public static Command CreateRestoreCommand()
    {
        var file = new Argument<string>("file") { Description = "A backup's zip, or one recording's SQLite file" };
        var calibration = new ChoiceInput<CalibrationConflictPolicy>(
            "calibration", "What to do where the backup's calibration differs",
            [.. Enum.GetValues<CalibrationConflictPolicy>().Select(choice => (choice.ToKebabCase(), choice))]);
        var command = new Command("restore", "Add a backup, or one recording, to what the gateway has") { file }
            .WithOptions(calibration, OutputWriter.AsJson);
        var flags = new SettingsFlags(command, "data");
        return command.WithAction((parsed, cancellationToken) =>
        {
            var (settings, path, input) =
                (flags.LoadSettings(parsed, fallBackToInstalled: true), parsed.GetValue(file)!,
                    parsed.GetInputValues());
            if (!File.Exists(path))
            {
                throw new ValidationException("no-file", TableMessages.NoSuchFile(path));
            }

            var result = RestoreWithPrompt(
                input.GetChoice(calibration), choice => AddressFile.ReadAddress(settings) is { } running
                ? SendToGatewayAsync(path, choice, running, cancellationToken).GetAwaiter().GetResult()
                : RestoreOffline(path, choice, settings.DataDirectory, cancellationToken));
            if (input.IsSet(OutputWriter.AsJson))
            {
                Console.WriteLine(BackupJsonContext.Codec.Serialize(result, indented: true));
            }
            else
            {
                PrintResult(result);
            }
        });
    }

    private static Action<double> WithCancellation(
        Action<double> progress, CancellationToken cancellationToken) => fraction =>
    {
        cancellationToken.ThrowIfCancellationRequested();
        progress(fraction);
    };

    private static RestoreResult RestoreWithPrompt(
        CalibrationConflictPolicy choice, Func<CalibrationConflictPolicy, RestoreResult> restore)
    {
        try
        {
            return restore(choice);
        }
        catch (ValidationException error) when (error.Error.Code == "calibration-differs")
        {
            if (Console.IsInputRedirected)
            {
                throw new ValidationException(
                    error.Error with { Message = error.Error.Message + " " + BackupMessages.AddCalibrationFlag });
            }

            Console.Error.Write("The backup has another calibration than the gateway. Replace the gateway's? [y/N] ");
            return restore(Console.ReadLine()?.Trim().ToLowerInvariant() is "y" or "yes"
                ? CalibrationConflictPolicy.Replace
                : CalibrationConflictPolicy.Keep);
        }
    }

    private static RestoreResult RestoreOffline(
        string path, CalibrationConflictPolicy choice, string directory, CancellationToken cancellationToken)
    {
        using var directoryLock = DataDirectoryLock.AcquireLock(directory, new HealthRegistry())
            ?? throw new IOException(
                $"the data directory {directory} cannot be written. Run this as its owner, or with sudo.");
        try
        {
            TemporaryFiles.DeleteInDataDirectory(directory);
            using var classes = new ClassStore(directory);
            using var work = new WorkDirectory(directory);
            using var restoration = new RestoreOperation(directory, work, classes);
            return Terminal.RunWithProgress(
                "Restoring",
                progress => restoration.RestoreFiles(path, choice, WithCancellation(progress, cancellationToken)));
        }
        finally
        {
            // Under sudo the files would be root's, and the service could not use them.
            var noLinks = new EnumerationOptions
            { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
            foreach (var entry in Environment.IsPrivilegedProcess && OperatingSystem.IsLinux()
                ? Directory.GetFileSystemEntries(directory, "*", noLinks)
                : [])
            {
                Libc.CopyOwner(from: directory, to: entry);
            }
        }
    }

    /// <summary>
    /// A running gateway locks the data directory and must load what is restored, so it does the work.
    /// </summary>
    private static async Task<RestoreResult> SendToGatewayAsync(
        string path, CalibrationConflictPolicy choice, GatewaySettings running, CancellationToken cancellationToken)
    {
        // The certificate is for the name that others use, and this connection never leaves the machine.
        using var http = new HttpClient(new HttpClientHandler
        {
            UseProxy = false,
            ServerCertificateCustomValidationCallback = HttpClientHandler.DangerousAcceptAnyServerCertificateValidator,
        });
        http.Timeout = Timeout.InfiniteTimeSpan;
        http.DefaultRequestHeaders.ExpectContinue = true;
        http.DefaultRequestHeaders.Authorization =
            new("Bearer", running.Key ?? new KeyFile(running.DataDirectory).ReadKey());
        using var body = new StreamContent(File.OpenRead(path));
        var address = running.HttpsPort is { } httpsPort && !IPAddress.IsLoopback(running.LocalAddress)
            ? $"https://{new IPEndPoint(running.LocalAddress, httpsPort)}"
            : $"{running.Scheme}://{new IPEndPoint(running.LocalAddress, running.HttpPort)}";
        using var response =
            await http.PostAsync($"{address}/api/restore?calibration={choice.ToKebabCase()}", body, cancellationToken);
        if (response.IsSuccessStatusCode)
        {
            return (await response.Content.ReadFromJsonAsync(
                BackupJsonContext.Codec.GetTypeInfo<RestoreResult>(), cancellationToken))!;
        }

        var problem = JsonNode.Parse(await response.Content.ReadAsStringAsync(cancellationToken))!;
        throw response.StatusCode == HttpStatusCode.Unauthorized
            ? new IOException("the running gateway has another key. Give it in RIG_GATEWAY_KEY, or stop the gateway.")
            : problem["code"] is { } code ? new ValidationException($"{code}", $"{problem["detail"]}")
            : new IOException($"{problem["detail"]}");
    }

    private static void PrintResult(RestoreResult result)
    {
        (string, RestoreCounts)[] kinds =
        [
            ("Recordings", result.Recordings), ("Calibrations", result.Calibrations),
            ("Protocols", result.Protocols), ("Practice", result.Practice), ("Classes", result.Classes),
        ];
        foreach (var (kind, counts) in kinds)
        {
            Console.WriteLine($"{kind + ":",-14}{counts.Added} restored, {counts.Same} here already");
        }

        result.Notes.ToList().ForEach(note => Console.WriteLine(note.Message.ToString()));
    }
}
