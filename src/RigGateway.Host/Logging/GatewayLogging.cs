using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using RigGateway.Host.CommandLine;

namespace RigGateway.Host.Logging;

internal static class GatewayLogging
{
    /// <summary>Logs to standard error and to <paramref name="ringBuffer"/>. Neither blocks the caller.</summary>
    public static ILoggerFactory CreateLoggerFactory(RingBufferLoggerProvider ringBuffer) =>
        LoggerFactory.Create(logging =>
        {
            logging.Services.AddSingleton<ConsoleFormatter, TerminalFormatter>();
            logging.AddProvider(ringBuffer)
                .AddFilter("Microsoft", LogLevel.Warning)
                // If this category is enabled at all, every request allocates an activity and a scope.
                .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)
                .AddConsole(console =>
                {
                    console.FormatterName =
                        SystemdHelpers.IsSystemdService() ? ConsoleFormatterNames.Systemd : nameof(TerminalFormatter);
                    console.LogToStandardErrorThreshold = LogLevel.Trace;
                    console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
                });
        });

    /// <summary>Writes the message and the exception alone, over the terminal's status line.</summary>
    private sealed class TerminalFormatter() : ConsoleFormatter(nameof(TerminalFormatter))
    {
        private readonly string _prefix = Terminal.CanRedraw ? "\r\e[K" : "";

        public override void Write<TState>(
            in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter) =>
            textWriter.WriteLine(
                $"{_prefix}{logEntry.Formatter(logEntry.State, logEntry.Exception)}\n{logEntry.Exception}".TrimEnd());
    }
}
