using RigGateway.Models.Validation;

namespace RigGateway.Models.Analysis;

internal sealed class AnalysisContext(Action<double>? progress, CancellationToken cancellation)
{
    public CancellationToken Cancellation => cancellation;

    public List<Omission> Omissions { get; } = [];

    public List<Message> Warnings { get; } = [];

    public List<FitDiagnostic> Diagnostics { get; } = [];

    public void ReportProgress(double fraction)
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Invoke(fraction);
    }

    public void OmitResults(Message reason, params Message[] results) =>
        Omissions.AddRange(results.Select(result => new Omission(result, reason)));

    public void OmitResults(FitDiagnostic cause, params Message[] results) =>
        Omissions.AddRange(results.Select(result => new Omission(result, cause)));

    /// <summary>Warns of each kind of diagnostic once.</summary>
    public void AddWarnings(params IEnumerable<FitDiagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics.Where(
            diagnostic => Diagnostics.All(known => known.Code != diagnostic.Code)))
        {
            Diagnostics.Add(diagnostic);
            Warnings.Add(diagnostic.LocalizedMessage);
        }
    }

    /// <summary>Omits results that the validator has rejected, and warns of the cause.</summary>
    public void RejectResults(FitDiagnostic cause, params Message[] results)
    {
        OmitResults(cause, results);
        AddWarnings(cause);
    }

    public T? OmitIfNull<T>(T? result, Message name, Message reason)
        where T : class
    {
        if (result is null)
        {
            OmitResults(reason, name);
        }

        return result;
    }
}
