using System.Threading.Channels;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Broker;

/// <summary>
/// A bounded message queue for one reader. Any thread may add to it. Consecutive samples of a channel are merged while
/// they wait, so only a reader that is behind receives batches. When the queue is full the oldest message is dropped,
/// unless it is the latest state of its topic.
/// </summary>
internal sealed class Outbox(Action onDropped)
{
    public const int Capacity = 1000;

    /// <summary>Keeps a merged payload under 1 kB, for clients with a small buffer.</summary>
    public const int MaxMergedSampleCount = 32;

    private readonly Lock _lock = new();
    private readonly Queue<Entry> _queue = [];
    private readonly OrderedDictionary<string, Publication> _evictedStates = [];

    // By topic: the entry to which further samples may be appended, and the number of messages merged so far.
    private readonly Dictionary<string, Entry> _openEntries = [];
    private readonly Dictionary<string, long> _mergedCounts = [];

    private readonly Channel<bool> _flushes = System.Threading.Channels.Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1)
        {
            FullMode = BoundedChannelFullMode.DropWrite,
            SingleReader = true,
            AllowSynchronousContinuations = true,
        });

    /// <summary>Never blocks. The reader is not woken until <see cref="Flush"/>.</summary>
    public void Add(Publication message)
    {
        lock (_lock)
        {
            if (message.Samples is { } samples && _openEntries.GetValueOrDefault(message.Topic) is { } open
                && open.TryAppend(samples))
            {
                _mergedCounts[message.Topic] = _mergedCounts.GetValueOrDefault(message.Topic) + 1;
                return;
            }

            var entry = new Entry(message, _mergedCounts.GetValueOrDefault(message.Topic));
            _queue.Enqueue(entry);
            if (message.Samples is null)
            {
                // Later samples must not overtake this message, which may change their meaning.
                _openEntries.Clear();
            }
            else
            {
                _openEntries[message.Topic] = entry;
            }

            if (_queue.Count > Capacity)
            {
                EvictOldest();
            }
        }
    }

    /// <summary>Wakes the reader. If it is waiting, it continues on the calling thread.</summary>
    public void Flush() => _flushes.Writer.TryWrite(true);

    /// <summary>Flushes for the last time.</summary>
    public void Complete()
    {
        Flush();
        _flushes.Writer.TryComplete();
    }

    /// <summary>Waits for the next <see cref="Flush"/>. Returns false once the outbox is completed.</summary>
    public async ValueTask<bool> WaitForFlushAsync() =>
        await _flushes.Reader.WaitToReadAsync() && _flushes.Reader.TryRead(out _);

    /// <summary>Returns null if the queue is empty.</summary>
    public Publication? DequeueMessage()
    {
        Entry entry;
        lock (_lock)
        {
            if (_evictedStates.Count > 0)
            {
                var state = _evictedStates.GetAt(0).Value;
                _evictedStates.RemoveAt(0);
                return state;
            }

            if (_queue.Count == 0)
            {
                return null;
            }

            entry = DequeueEntry();
        }

        return entry.ToPublication();
    }

    private Entry DequeueEntry()
    {
        var entry = _queue.Dequeue();
        if (_openEntries.GetValueOrDefault(entry.First.Topic) == entry)
        {
            _openEntries.Remove(entry.First.Topic);
        }

        return entry;
    }

    private void EvictOldest()
    {
        var oldest = DequeueEntry().First;
        if (!oldest.IsState || _evictedStates.Remove(oldest.Topic))
        {
            onDropped();
        }

        if (oldest.IsState)
        {
            _evictedStates.Add(oldest.Topic, oldest);
        }
    }

    /// <param name="mergedCount">
    /// The messages of its topic that were merged before it. It is subtracted from <c>seq</c>, so that the reader sees
    /// a jump only after a loss.
    /// </param>
    private sealed class Entry(Publication first, long mergedCount)
    {
        private List<SamplesMessage>? _parts;
        private int _sampleCount = first.Samples?.T.Length ?? 0;

        public Publication First => first;

        public bool TryAppend(SamplesMessage next)
        {
            var last = _parts?[^1] ?? first.Samples!;
            if (next.Seq != last.Seq + 1 || next.EpochS != last.EpochS
                || _sampleCount + next.T.Length > MaxMergedSampleCount)
            {
                return false;
            }

            (_parts ??= [last]).Add(next);
            _sampleCount += next.T.Length;
            return true;
        }

        public Publication ToPublication()
        {
            if (first.Samples is not { } samples || (_parts is null && mergedCount == 0))
            {
                return first;
            }

            return Publication.FromMessage(first.Topic, samples with
            {
                Seq = samples.Seq - mergedCount,
                T = _parts is null ? samples.T : [.. _parts.SelectMany(part => part.T)],
                V = _parts is null ? samples.V : [.. _parts.SelectMany(part => part.V)],
            });
        }
    }
}
