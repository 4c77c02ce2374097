using RigGateway.Files.Writers;
using RigGateway.Host.Scheduling;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Jobs;

/// <summary>A request for a worker, and the form of its result.</summary>
/// <param name="Formatter">The requester's language and field style.</param>
internal sealed record Job(ReportRequest Request, MessageFormatter Formatter)
{
    /// <summary>About half an hour at 100 Hz, as a table or as a recording.</summary>
    public const long LongInputBytes = 5_000_000;

    /// <summary>Whether it is known to take seconds. Such jobs have a separate queue.</summary>
    public bool IsLong { get; init; }

    /// <summary>If null, the output is the result's document.</summary>
    public ReportView? View { get; init; }

    public CsvDialect CsvDialect { get; init; }

    /// <summary>If set, the worker saves the plot there, and has no output.</summary>
    public string? PlotPath { get; init; }
}

internal delegate void JobOutputWriter(ReadOnlySpan<byte> chunk);

/// <param name="Progress">The completed fraction, or null while the job is queued.</param>
/// <param name="Place">Its position in the queue, from 1.</param>
internal sealed record JobState(double? Progress, int? Place = null);

/// <summary>The last line of a streamed response whose job failed.</summary>
internal sealed record JobError(Message Error, string? Code, MessageValues? Values, string? Field);

/// <param name="ReportState">Must not block.</param>
/// <param name="Cancellation">Is cancelled when the client disconnects.</param>
internal sealed record JobClient(ClientIdentity Identity, Action<JobState> ReportState, CancellationToken Cancellation)
{
    public static JobClient FromContext(HttpContext context) =>
        new(ClientIdentity.FromRequest(context), _ => { }, context.RequestAborted);
}
