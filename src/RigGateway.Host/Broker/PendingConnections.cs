using Microsoft.AspNetCore.Connections;

namespace RigGateway.Host.Broker;

/// <summary>
/// One port's connections that are not yet known as MQTT clients. When it is full the oldest is closed, so idle
/// connections cannot block the instructor's next one, as they would under a plain limit.
/// </summary>
internal sealed class PendingConnections(int capacity)
{
    private readonly LinkedList<PendingConnection> _slots = [];

    /// <summary>
    /// Connection middleware, which gives each connection its <see cref="PendingConnection"/> as a feature.
    /// </summary>
    public ConnectionDelegate CreateMiddleware(ConnectionDelegate next) => async connection =>
    {
        using var slot = AddConnection(connection.Abort);
        connection.Features.Set(slot);
        await next(connection);
    };

    public PendingConnection AddConnection(Action abort)
    {
        var slot = new PendingConnection(this, abort);
        PendingConnection? oldest = null;
        lock (_slots)
        {
            _slots.AddLast(slot);
            if (_slots.Count > capacity)
            {
                oldest = _slots.First!.Value;
                _slots.RemoveFirst();
            }
        }

        oldest?.Abort();
        return slot;
    }

    /// <summary>Disposing it removes the connection from the pending set, and leaves it open.</summary>
    internal sealed class PendingConnection(PendingConnections pending, Action abort) : IDisposable
    {
        public void Abort() => abort();

        public void Dispose()
        {
            lock (pending._slots)
            {
                pending._slots.Remove(this);
            }
        }
    }
}
