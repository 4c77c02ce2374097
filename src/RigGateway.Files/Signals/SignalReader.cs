using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

/// <summary>
/// The one reader of pressure and flow: text, workbooks, WFDB, EDF, the legacy pair, and the gateway's recordings.
/// </summary>
internal static class SignalReader
{
    /// <summary>Reads one recording, whose channels may be in separate files.</summary>
    /// <param name="progress">Receives the fraction done.</param>
    /// <exception cref="ValidationException">A file cannot be read, or could be read in more than one way.</exception>
    public static RecordedSignals ReadSignals(
        IReadOnlyList<string> paths, ReadOptions options, Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        options.ThrowIfInvalid();
        if (WfdbHeader.ResolvePaths(paths).Count is not (1 or 2))
        {
            throw new ValidationException("too-many-files", SignalMessages.TooManyFiles(paths.Count));
        }

        var diagnostics = new ReadDiagnostics();
        var signals = ReadFiles(paths, options, diagnostics, progress ?? (_ => { }), cancellation);
        if (signals is { Pressure: null, Flow: null })
        {
            var problem = SignalMessages.NoSamples(signals.Name ?? Path.GetFileName(paths[0]));
            throw new ValidationException("no-samples", Message.Join(" ", [problem, .. diagnostics.Warnings]));
        }

        if (paths.Any(LegacyFiles.IsMarkedSimulated))
        {
            signals = signals with { Simulated = true, OriginUnknown = false };
        }

        if (signals.Replayed)
        {
            diagnostics.Notes.Add(SignalMessages.Replayed);
        }

        if (options.DistalColumn is null && signals.DistalChannel is { } distal)
        {
            diagnostics.Notes.Add(SignalMessages.DistalChannelTaken(distal.Channel.Name));
        }

        progress?.Invoke(1);
        return WithPosition(signals, options, diagnostics) with
        {
            AssumedUnits = diagnostics.AssumedUnits,
            Notes = [.. diagnostics.Notes.Distinct()],
            Warnings = [.. diagnostics.Warnings.Distinct()]
        };
    }

    private static RecordedSignals ReadFiles(
        IReadOnlyList<string> paths, ReadOptions options, ReadDiagnostics diagnostics, Action<double> progress,
        CancellationToken cancellation)
    {
        var tables = new List<Table>();
        try
        {
            LegacyComment? comment = null;
            foreach (var path in WfdbHeader.ResolvePaths(paths).SelectMany(LegacyFiles.ExpandPath))
            {
                using var file = InputFile.Open(path);
                if (file.IsDatabase)
                {
                    return paths.Count == 1
                        ? ExtraChannelReader.WithSecondPressures(
                            RecordingSignalReader.ReadSignals(file, options, diagnostics, progress, cancellation),
                            options)
                        : throw new ValidationException("whole-recording", SignalMessages.WholeRecording(file.Name));
                }

                if (LegacyFiles.TryOpenZip(file, tables, ref comment))
                {
                    continue;
                }

                if (file.IsWorkbook)
                {
                    WorkbookSheets.OpenSheets(file, options.Sheet, tables, diagnostics);
                }
                else
                {
                    tables.Add(Table.FromFile(file.TransferOwnership(), paths));
                }
            }

            options = options with
            {
                RateHz = options.RateHz ?? comment?.RateHz,
                FlowRateHz = options.FlowRateHz ?? comment?.FlowRateHz,

                // Each of two files has a time of its own.
                SharedUnits = tables.Count > 1 ? [.. options.SharedUnits, Quantity.Time] : options.SharedUnits,
            };
            options.ThrowIfInvalid();
            var signals = tables is []
                ? new RecordedSignals()
                : ReadTables(tables, options, diagnostics, progress, cancellation);
            return comment is null
                ? signals
                : signals with
                {
                    FlowPosition = comment.FlowPosition,
                    Simulated = comment.Simulated,

                    // The comment does not say whether the gateway was replaying a file.
                    OriginUnknown = !comment.Simulated,
                };
        }
        finally
        {
            tables.ForEach(table => table.Dispose());
        }
    }

    private static RecordedSignals ReadTables(
        List<Table> tables, ReadOptions options, ReadDiagnostics diagnostics, Action<double> progress,
        CancellationToken cancellation)
    {
        var selector = new ColumnSelector(tables, options, diagnostics);
        var parts = selector.SelectSignals().GroupBy(channel => channel.Table).Select((channels, index) =>
        {
            var reader = new TableSignalReader(channels.Key, options, diagnostics);
            var signals = reader.ReadSignals(
                [.. channels.Select(channel => (channel, selector.SelectTimeColumn(channel)))],
                fraction => progress((index + fraction) / tables.Count), cancellation);
            return (Signals: signals, reader.IsAbsolute, reader.FirstDate);
        }).ToList();
        return TimeAligner.MergeSignals(parts, diagnostics);
    }

    private static RecordedSignals WithPosition(
        RecordedSignals signals, ReadOptions options, ReadDiagnostics diagnostics)
    {
        if (options.FlowPosition is { } requested)
        {
            if (signals is { FlowPositionStated: true, Flow: not null } && requested != signals.FlowPosition)
            {
                diagnostics.Warnings.Add(SignalMessages.PositionOverridden(
                    DescribePosition(signals.FlowPosition), DescribePosition(requested)));
            }

            signals = signals with { FlowPosition = requested, FlowPositionStated = true };
        }

        if (signals.Flow is { } flow)
        {
            diagnostics.Notes.Add(
                signals.FlowPositionStated
                    ? SignalMessages.PositionStated(DescribePosition(signals.FlowPosition))
                    : SignalMessages.PositionAssumed(DescribePosition(FlowPosition.Inflow)));
            diagnostics.Warnings.AddRange(
                PlausibilityChecker.GetFlowWarning(flow, !signals.FlowPositionStated) is { } warning ? [warning] : []);
        }

        return signals;
    }

    private static CatalogMessage DescribePosition(FlowPosition position) =>
        position == FlowPosition.Inflow ? SignalMessages.Inflow : SignalMessages.Outflow;
}
