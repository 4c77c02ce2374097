using System.Threading.Channels;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using RigGateway.Files.Recordings;

namespace RigGateway.Rig.Recordings;

/// <summary>Writes one recording on a dedicated thread, behind a bounded queue. No member ever blocks.</summary>
internal sealed partial class RecordingWriter
{
    /// <summary>The queue's capacity in batches. An SD card can stall for some seconds, and then catch up.</summary>
    public const int Capacity = 40;

    // One slot is reserved for the final batch.
    private readonly Channel<RecordingBatch> _queue =
        System.Threading.Channels.Channel.CreateBounded<RecordingBatch>(Capacity + 1);
    private readonly TaskCompletionSource _created = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly RecordingStore _store;
    private readonly ILogger _logger;
    private volatile Message? _problem;
    private Message? _endReason;

    /// <param name="start">The recording's start on the gateway's clock.</param>
    public RecordingWriter(RecordingStore store, RecordingSummary summary, double start, ILogger logger)
    {
        (_store, _logger) = (store, logger);
        Finished = Task.Factory.StartNew(() => WriteRecording(summary, start), TaskCreationOptions.LongRunning);
    }

    public Task Created => _created.Task;

    /// <summary>Completes when the file is closed, whether or not there was a <see cref="Problem"/>.</summary>
    public Task Finished { get; }

    public Message? Problem =>
        _problem == RecordingMessages.DiskIsFull && !_store.WasFull ? RecordingMessages.DiskWasFull : _problem;

    /// <summary>False if the disk has fallen too far behind.</summary>
    public bool TryAdd(RecordingBatch batch) => _queue.Reader.Count < Capacity && _queue.Writer.TryWrite(batch);

    /// <param name="problem">Why it is interrupted.</param>
    public void EndRecording(RecordingBatch last, Message? problem)
    {
        _endReason = problem;
        _queue.Writer.TryWrite(last);
        _queue.Writer.Complete();
    }

    private void WriteRecording(RecordingSummary summary, double start)
    {
        IDisposable? fileLock = null;
        try
        {
            fileLock = _store.AcquireWriteLock(summary.Id);
            if ((_problem = UpdateDiskFull(_store.IsFull)) is not null)
            {
                return;
            }

            using var file = new RecordingFileWriter(_store.GetPath(summary.Id), summary);
            _store.Revision.Increment();
            _created.SetResult();
            while (_problem is null && _queue.Reader.WaitToReadAsync().AsTask().Result)
            {
                file.AppendBatch(() => WritePendingBatches(file, start));
                _problem = UpdateDiskFull(_store.IsFull);
            }

            file.FinishRecording(_problem is null ? _endReason : RecordingMessages.DiskWasFull);
        }
        catch (Exception error)
        {
            LogWriteFailed(summary.Id, error);
            _problem ??= UpdateDiskFull(error is SqliteException { SqliteErrorCode: Database.Full } || _store.IsFull)
                ?? RecordingMessages.NotWritable(_store.DirectoryPath, error.Message.TrimEnd('.'));
            if (_problem == RecordingMessages.DiskIsFull)
            {
                _store.CreateFullDiskMarker(summary.Id);
            }
        }
        finally
        {
            fileLock?.Dispose();
            _store.Revision.Increment();
            _created.TrySetResult();
        }
    }

    private CatalogMessage? UpdateDiskFull(bool isFull) =>
        (_store.WasFull = isFull) ? RecordingMessages.DiskIsFull : null;

    private void WritePendingBatches(RecordingFileWriter file, double start)
    {
        for (var remaining = _queue.Reader.Count; remaining > 0 && _queue.Reader.TryRead(out var batch); remaining--)
        {
            batch.WriteTo(file, start);
        }
    }

    [LoggerMessage(LogLevel.Error, "Recording {Id} could not be written")]
    private partial void LogWriteFailed(string id, Exception error);
}
