using System.Net;
using RigGateway.Host.Scheduling;

namespace RigGateway.Host.Tests.Scheduling;

public class FairQueueTests
{
    private readonly Dictionary<string, int> _positions = [];
    private readonly Dictionary<string, Task<IDisposable>> _leases = [];
    private FairQueue _queue = new(concurrency: 1, capacity: 100, "full");

    /// <summary>
    /// A request is named by its address, its browser and a number, so 1a2 is the second of browser a.
    /// </summary>
    [Theory]
    [InlineData("1a1 1a2 1a3 1b1 1c1 1b2", "1b1 1c1 1a2 1b2 1a3")] // One student does not hold up the others.
    [InlineData("1a1 1b1 1c1 1d1 2a1", "2a1 1b1 1c1 1d1")] // Nor does an address that makes names up.
    [InlineData("1a1 2a1 3a1 4a1", "2a1 3a1 4a1")]
    public void Everyone_s_first_request_comes_before_anyone_s_second(string arrivals, string waiting)
    {
        Array.ForEach(arrivals.Split(' '), name => AcquireLease(name, Never));

        Assert.Equal(
            waiting.Split(' '), _positions.OrderBy(position => position.Value).Select(position => position.Key));
        Assert.Equal(Enumerable.Range(1, _positions.Count), _positions.Values.Order());
    }

    [Fact]
    public async Task A_full_queue_rejects_the_flood_and_not_the_newcomer()
    {
        _queue = new FairQueue(concurrency: 1, capacity: 3, "full");
        Array.ForEach(["1a1", "1a2", "1a3", "1a4", "1b1"], name => AcquireLease(name, Never));

        await Assert.ThrowsAsync<TooManyRequestsException>(() => _leases["1a4"]);
        await Assert.ThrowsAsync<TooManyRequestsException>(() => _leases["1a3"]);
        (await _leases["1a1"]).Dispose();
        await _leases["1b1"];
    }

    [Fact]
    public async Task Those_behind_someone_who_leaves_move_up()
    {
        using var leaving = new CancellationTokenSource();
        AcquireLease("1a1", Never);
        AcquireLease("1b1", leaving.Token);
        AcquireLease("1c1", Never);

        await leaving.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => _leases["1b1"]);
        Assert.Equal(1, _positions["1c1"]);
    }

    [Fact]
    public async Task Any_crowd_is_served_whole_in_each_asker_s_own_order_and_never_beyond_the_turns()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (random, served) = (new Random(seed), new List<string>());
            _queue = new FairQueue(concurrency: 1, capacity: 100, "full");
            for (var number = 10; number < 50 || _leases.Count > 0; number++)
            {
                if (number < 50)
                {
                    AcquireLease($"{random.Next(3)}{(char)('a' + random.Next(3))}{number}", Never);
                }

                if (random.Next(3) == 0)
                {
                    var lease = await Task.WhenAny(_leases.Values);
                    served.Add(Assert.Single(_leases, each => each.Value.IsCompleted).Key);
                    _leases.Remove(served[^1]);
                    (await lease).Dispose();
                }
            }

            Assert.Equal(40, served.Count);
            Assert.All(served.GroupBy(name => name[..2]), own => Assert.Equal(own.Order(), own));
        }
    }

    private static CancellationToken Never => TestContext.Current.CancellationToken;

    private void AcquireLease(string name, CancellationToken cancelled) => _leases[name] = _queue.AcquireLeaseAsync(
        new ClientIdentity(IPAddress.Parse($"10.0.0.{name[0]}"), name[1..2]), position => _positions[name] = position,
        cancelled);
}
