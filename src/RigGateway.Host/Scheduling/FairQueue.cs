namespace RigGateway.Host.Scheduling;

/// <summary>
/// A queue in which every client's first request precedes any client's second. When it is full it rejects its last
/// entry, which is the latest request of the client with the most, so a flood cannot exclude a new client.
/// </summary>
/// <param name="concurrency">How many leases are held at once.</param>
/// <param name="capacity">How many requests it holds, including those that hold a lease.</param>
/// <param name="fullMessage">The error of a rejected request.</param>
internal sealed class FairQueue(int concurrency, int capacity, Message fullMessage)
{
    private readonly Lock _lock = new();

    /// <summary>The granted leases come first.</summary>
    private readonly List<Lease> _leases = [];

    /// <summary>Waits for a lease, which lasts until it is disposed.</summary>
    /// <param name="reportPosition">Receives the position among the waiting requests, from 1. It must not
    /// block.</param>
    /// <exception cref="TooManyRequestsException">The queue is full.</exception>
    public async Task<IDisposable> AcquireLeaseAsync(
        ClientIdentity client, Action<int>? reportPosition, CancellationToken cancellationToken)
    {
        var lease = new Lease(this, client, reportPosition);
        AddLease(lease);
        try
        {
            await lease.Granted.Task.WaitAsync(cancellationToken);
            return lease;
        }
        catch (OperationCanceledException)
        {
            lease.Dispose();
            throw;
        }
    }

    private void AddLease(Lease lease)
    {
        lock (_lock)
        {
            _leases.Insert(FindInsertionIndex(lease.Client), lease);
            if (_leases.Count > capacity)
            {
                _leases[capacity].Granted.SetException(new TooManyRequestsException(fullMessage));
                _leases.RemoveAt(capacity);
            }

            GrantLeases();
        }
    }

    private void RemoveLease(Lease lease)
    {
        lock (_lock)
        {
            _leases.Remove(lease);
            GrantLeases();
        }
    }

    /// <summary>
    /// The index of the first request with more of its client's, or else of its address's, ahead of it.
    /// </summary>
    private int FindInsertionIndex(ClientIdentity client)
    {
        var rank = CountAhead(client, _leases.Count);
        var position = Math.Max(concurrency, _leases.FindLastIndex(lease => lease.Client == client) + 1);
        while (position < _leases.Count && CountAhead(_leases[position].Client, position).CompareTo(rank) <= 0)
        {
            position++;
        }

        return Math.Min(position, _leases.Count);
    }

    private (int ClientCount, int AddressCount) CountAhead(ClientIdentity client, int position)
    {
        var (clientCount, addressCount) = (0, 0);
        for (var index = 0; index < position; index++)
        {
            if (Equals(_leases[index].Client.Address, client.Address))
            {
                addressCount++;
                clientCount += _leases[index].Client.Name == client.Name ? 1 : 0;
            }
        }

        return (clientCount, addressCount);
    }

    private void GrantLeases()
    {
        for (var index = 0; index < _leases.Count; index++)
        {
            if (index < concurrency)
            {
                _leases[index].Granted.TrySetResult();
            }
            else
            {
                _leases[index].ReportPosition?.Invoke(index - concurrency + 1);
            }
        }
    }

    private sealed class Lease(FairQueue queue, ClientIdentity client, Action<int>? reportPosition) : IDisposable
    {
        public ClientIdentity Client => client;

        public Action<int>? ReportPosition => reportPosition;

        public TaskCompletionSource Granted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Dispose() => queue.RemoveLease(this);
    }
}
