using System.Text.Json;
using RigGateway.Files.Backups;
using RigGateway.Files.Classes;
using RigGateway.Files.Recordings;
using RigGateway.Host.Classes;
using RigGateway.Host.Practice;
using RigGateway.Rig.Protocols;
using RigGateway.Rig.Sensors;

namespace RigGateway.Host.Backups;

/// <summary>
/// One restore into a data directory, on which a gateway may be running. It only adds, except for a calibration that
/// the policy replaces. Everything is validated before the first change, and a later failure undoes the changes.
/// </summary>
internal sealed class RestoreOperation(string dataDirectory, WorkDirectory work, ClassStore classes) : IDisposable
{
    private readonly RecordingStore _recordings = new(dataDirectory);
    private readonly FileMoveTransaction _transaction = new(work, dataDirectory);
    private readonly ClassStore _backupClasses = new(work.Root);
    private readonly List<Warning> _notes = [];

    /// <summary>The installed calibrations by channel, for a running gateway to load.</summary>
    public Dictionary<string, StoredCalibration> Calibrations { get; } = [];

    /// <param name="path">A backup, or one recording.</param>
    /// <param name="progress">Receives the fraction done, and may throw to cancel.</param>
    public RestoreResult RestoreFiles(string path, CalibrationConflictPolicy choice, Action<double> progress)
    {
        var number = _recordings.Ids.Select(RecordingStore.GetNumber).FirstOrDefault() + 1;
        var files = BackupReader.UnpackFile(path, work, number, progress);
        var backupPractice = new PracticeFile(work.Root, new Revision()).ReadActiveBytes();
        var backupClasses = CheckClasses(files.SingleOrDefault(file => file.Path == ClassStore.Name));
        var (calibrations, sameCalibrations) = SelectCalibrations(files, choice);
        var (protocols, sameProtocols) = SelectProtocols([.. files.Where(IsProtocol)]);
        var recordings = files.Where(file => Manifest.IsRecording(file.Path)).ToList();
        var newRecordings = FindNewRecordings(recordings);
        progress(1);

        AddFiles(newRecordings, maxNameLength: 200);
        AddFiles(protocols, maxNameLength: 64);
        calibrations.ForEach(InstallCalibration);
        var result = new RestoreResult(
            new(newRecordings.Count, recordings.Count - newRecordings.Count), new(calibrations.Count, sameCalibrations),
            new(protocols.Count, sameProtocols),
            AddPractice(files.SingleOrDefault(file => file.Path == PracticeFile.Name)),
            AddClasses(backupClasses, backupPractice), _notes);
        _transaction.Commit();
        return result;
    }

    public void Dispose()
    {
        _backupClasses.Dispose();
        _transaction.Dispose();
    }

    private static bool IsProtocol(BackedUpFile file) => file.Path.StartsWith("protocols/", StringComparison.Ordinal);

    private static string GetBaseName(string path) => Path.GetFileNameWithoutExtension(path);

    /// <summary>Each recording of the gateway accounts for one of the backup's at most, under whatever id.</summary>
    private List<BackedUpFile> FindNewRecordings(List<BackedUpFile> fromBackup)
    {
        var (existing, unpacked) =
            (_recordings.ListRecordings().ToDictionary(item => item.Id), new RecordingStore(work.Root));
        var unmatched = fromBackup.FindAll(file => !TryMatchRecording(file, [GetBaseName(file.Path)]));
        return unmatched.FindAll(file => !TryMatchRecording(file, [.. existing.Keys]));

        bool TryMatchRecording(BackedUpFile file, string[] ids)
        {
            var backupSummary = unpacked.ReadSummary(GetBaseName(file.Path));
            var match = ids.Select(existing.GetValueOrDefault).OfType<RecordingSummary>().FirstOrDefault(local =>
                local.StartedUtc == backupSummary.StartedUtc
                && ((backupSummary.Problem == BackupMessages.WasRunning && local.Seconds >= backupSummary.Seconds)
                    || (local.State != RecordingState.Recording
                        && _transaction.HasSameContent($"recordings/{local.Id}.sqlite", file))));
            return match is not null && existing.Remove(match.Id);
        }
    }

    private (List<BackedUpFile> New, int Same) SelectProtocols(List<BackedUpFile> fromBackup)
    {
        var added = fromBackup.FindAll(file =>
            !FileMoveTransaction.GetCandidatePaths(file.Path, 64).TakeWhile(_transaction.Exists).Any(
                path => _transaction.HasSameContent(path, file)));
        var directory = Path.Combine(dataDirectory, "protocols");
        var existing = Directory.Exists(directory) ? Directory.GetFiles(directory, "*.txt").Length : 0;
        return existing > 0 && added.Count > 0 && existing + added.Count > ProtocolLibrary.MaxListed
            ? throw new ValidationException(
                "too-many-protocols", BackupMessages.TooManyProtocols(ProtocolLibrary.MaxListed))
            : (added, fromBackup.Count - added.Count);
    }

    /// <summary>Those whose own names are free go first, so that no copy takes one of those names.</summary>
    private void AddFiles(List<BackedUpFile> files, int maxNameLength)
    {
        foreach (var file in files.OrderBy(item => _transaction.Exists(item.Path)).ToList())
        {
            var path = FileMoveTransaction.GetCandidatePaths(file.Path, maxNameLength).First(
                item => !_transaction.Exists(item));
            _transaction.AddFile(file.Path, path);
            if (path != file.Path)
            {
                var (name, newName) = (GetBaseName(file.Path), GetBaseName(path));
                AddNote("restored-beside", BackupMessages.RestoredBeside(name, newName));
            }
        }
    }

    private (List<string> Paths, int Same) SelectCalibrations(
        IReadOnlyList<BackedUpFile> files, CalibrationConflictPolicy choice)
    {
        var (paths, differing, same) = (new List<string>(), new List<string>(), 0);
        foreach (var path in files.Select(file => file.Path))
        {
            if (CalibrationFile.GetChannelName(path) is not { } channel)
            {
                continue;
            }

            var fromBackup = new CalibrationFile(work.Root, channel).ReadCalibration(out var problem);
            if (problem is not null)
            {
                AddUnreadableNote(path);
            }
            else if (_transaction.Exists(path)
                && new CalibrationFile(dataDirectory, channel).ReadCalibration(out _) == fromBackup)
            {
                same++;
            }
            else if (_transaction.Exists(path) && choice != CalibrationConflictPolicy.Replace)
            {
                differing.Add(channel);
            }
            else
            {
                paths.Add(path);
                Calibrations[channel] = fromBackup;
            }
        }

        var names = Message.JoinWithAnd([.. differing]);
        if (differing is [_, ..] && choice == CalibrationConflictPolicy.Ask)
        {
            throw new ValidationException(new ValidationError(
                "calibration-differs", BackupMessages.CalibrationDiffers(names).With("channels", differing))
            { Field = "calibration" });
        }

        if (differing is [_, ..])
        {
            AddNote("calibration-kept", BackupMessages.CalibrationKept(names).With("channels", differing));
        }

        return (paths, same);
    }

    private void InstallCalibration(string path)
    {
        if (_transaction.Exists(path))
        {
            _transaction.ReplaceFile(path);
        }
        else
        {
            _transaction.AddFile(path, path);
        }
    }

    /// <summary>An open class with no text of its own yet follows the gateway's, which must then stay.</summary>
    private RestoreCounts AddPractice(BackedUpFile? fromBackup)
    {
        if (fromBackup is null || _transaction.HasSameContent(fromBackup.Path, fromBackup))
        {
            return new(0, fromBackup is null ? 0 : 1);
        }

        if (_transaction.Exists(fromBackup.Path) || classes.FindOpenClass() is { Practice: null })
        {
            AddNote("practice-kept", BackupMessages.PracticeKept(PracticeFile.Name));
            return new(0, 0);
        }

        _transaction.AddFile(fromBackup.Path, fromBackup.Path);
        return new(1, 0);
    }

    /// <summary>Reads all of the backup's classes, as a gradebook would.</summary>
    private List<StoredClass> CheckClasses(BackedUpFile? file)
    {
        if (file is { Unreadable: true })
        {
            AddUnreadableNote(file.Path);
        }

        if (file is not { Unreadable: false })
        {
            return [];
        }

        List<StoredClass> fromBackup;
        try
        {
            fromBackup = _backupClasses.GetClasses();
            foreach (var student in fromBackup.SelectMany(_backupClasses.GetStudents))
            {
                StudentWork.FromEntries(_backupClasses.GetEntries(student));
            }

            fromBackup.ForEach(
                item => _backupClasses.GetOpinions(item).ForEach(opinion => Opinion.Parse(opinion.Json)));
        }
        catch (Exception error) when (error is ValidationException { Error.Code: "classes-unreadable" }
            or JsonException or ArgumentException or InvalidCastException or InvalidOperationException)
        {
            throw BackupReader.CreateDamagedError(BackupMessages.FileUnreadable(file.Path));
        }

        return fromBackup.Concat(classes.GetClasses()).DistinctBy(item => item.Id).Count() <= ClassService.MaxClasses
            ? fromBackup
            : throw new ValidationException("too-many-classes", BackupMessages.TooManyClasses(ClassService.MaxClasses));
    }

    private RestoreCounts AddClasses(List<StoredClass> fromBackup, byte[] backupPractice)
    {
        if (fromBackup is [])
        {
            return new(0, 0);
        }

        // Only one class can be open. One without a text of its own was following the backup's.
        var canStayOpen = classes.FindOpenClass() is null;
        foreach (var open in fromBackup.Where(item => item.State == ClassState.Open)
            .ExceptBy(classes.GetClasses().Select(item => item.Id), item => item.Id))
        {
            _backupClasses.Save(open with
            {
                State = canStayOpen ? ClassState.Open : ClassState.Closed,
                Practice = open.Practice ?? backupPractice,
            });
            if (!canStayOpen)
            {
                AddNote("class-closed", BackupMessages.ClassClosed(open.Name));
            }

            canStayOpen = false;
        }

        var (added, differing) = classes.MergeStore(_backupClasses);
        foreach (var item in fromBackup.Where(item => differing.Contains(item.Id)))
        {
            AddNote("class-kept", BackupMessages.ClassKept(item.Name));
        }

        return new(added.Count, fromBackup.Count - added.Count);
    }

    private void AddUnreadableNote(string path) => AddNote("left-out", BackupMessages.LeftOut(path));

    private void AddNote(string code, Message message) => _notes.Add(new Warning(code, WarningLevel.Notice, message));
}
