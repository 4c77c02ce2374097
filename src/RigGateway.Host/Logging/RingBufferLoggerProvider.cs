namespace RigGateway.Host.Logging;

/// <summary>Keeps the latest log entries for the problem report, since the service may not read the journal.</summary>
internal sealed class RingBufferLoggerProvider(TimeProvider time) : ILoggerProvider, ILogger
{
    private const int MaxEntryCount = 500, MaxEntryLength = 4000;

    private readonly Queue<string> _entries = [];

    public string GetText()
    {
        lock (_entries)
        {
            return string.Concat(_entries);
        }
    }

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        var text = $"{time.GetUtcNow().UtcDateTime:s}Z {logLevel}: {formatter(state, exception)}\n{exception}".Trim();
        lock (_entries)
        {
            _entries.Enqueue($"{text[..Math.Min(text.Length, MaxEntryLength)]}\n");
            if (_entries.Count > MaxEntryCount)
            {
                _entries.Dequeue();
            }
        }
    }

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }
}
