using RigGateway.Files.Recordings;
using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

internal sealed class TableSignalReader(Table table, ReadOptions options, ReadDiagnostics diagnostics)
{
    private readonly Column? _valve = FindColumn(table, ExportedColumns.Valve);
    private readonly Column? _atOutflow = FindColumn(table, ExportedColumns.ProbeAtOutflow);
    private readonly Column? _simulated = FindColumn(table, ExportedColumns.Simulated);
    private readonly List<(Column Column, Channel Channel)> _extraChannels = ExtraChannelReader.FindChannels(table);
    private readonly bool _isLegacy = LegacyFiles.IsLegacy(table);

    /// <summary>
    /// Whether the times are those of a clock or an epoch, and so say nothing about where the file begins.
    /// </summary>
    public bool IsAbsolute { get; private set; }

    /// <inheritdoc cref="TableData.FirstDate"/>
    public CalendarDate? FirstDate { get; private set; }

    public RecordedSignals ReadSignals(
        List<(SelectedColumn Signal, SelectedColumn? Time)> channels, Action<double> progress,
        CancellationToken cancellation)
    {
        foreach (var (signal, _) in channels.Where(entry => entry.Time is null))
        {
            _ = GetRate(signal);
        }

        var times = channels.Select(entry => entry.Time).OfType<SelectedColumn>().Distinct().ToList();
        List<Column> others =
        [
            .. channels.Select(entry => entry.Signal.Column)
                .Union(new[] { _valve, _atOutflow, _simulated }.OfType<Column>())
                .Union(_extraChannels.Select(entry => entry.Column)),
        ];
        var data = table.ReadColumns(times.Select(time => time.Column).Concat(others), progress, cancellation);
        diagnostics.Warnings.AddRange(data.Warnings);
        FirstDate = data.FirstDate;
        channels = [.. channels.Select(
            entry => (ResolveUnit(entry.Signal), entry.Time is null ? null : ResolveUnit(entry.Time)))];
        times = [.. times.Select(ResolveUnit)];
        foreach (var time in times)
        {
            TimeAxis.NormalizeTimes(
                time, data,
                others.Where(column => channels.All(entry => entry.Signal.Column != column || entry.Time == time)),
                diagnostics);
            diagnostics.Notes.Add(time.DescribeSelection() + ".");
            var timed = data[channels.First(entry => entry.Time == time).Signal.Column].Span;
            RowTimes.FillMissingTimes(time, data[time.Column].Span, timed, diagnostics);
            RowTimes.SpreadBursts(time, data[time.Column].Span, timed, diagnostics);
        }

        var signals = channels.ToDictionary(
            entry => (entry.Signal.Quantity, entry.Signal.Site), entry => ToSignal(entry.Signal, entry.Time, data));
        if (signals.GetValueOrDefault((Quantity.Pressure, PressureSite.Artery)) is { } pressure
            && IsClosedPeriod(pressure))
        {
            diagnostics.Notes.Add(SignalMessages.ClosedPeriod(table.Name));
            signals = signals.ToDictionary(
                entry => entry.Key,
                entry => entry.Value?.Slice(entry.Value.Start, pressure.GetTime(pressure.Count - 1)));
        }

        IsAbsolute = times.Any(time => time.Column.Style.IsClock)
            || signals.Values.Any(signal => signal?.Start > TimeAxis.Epoch);
        var position = _atOutflow is null || !data[_atOutflow].Span.ContainsAny(0, 1) ? (FlowPosition?)null
            : data[_atOutflow].Span.Contains(1) ? FlowPosition.Outflow : FlowPosition.Inflow;
        var recorded = new RecordedSignals
        {
            Pressure = signals.GetValueOrDefault((Quantity.Pressure, PressureSite.Artery)),
            Flow = signals.GetValueOrDefault((Quantity.Flow, PressureSite.Artery)),
            Distal = signals.GetValueOrDefault((Quantity.Pressure, PressureSite.Distal)),
            Ventricle = signals.GetValueOrDefault((Quantity.Pressure, PressureSite.Ventricle)),
            ExtraSignals =
            [..
                from entry in _extraChannels
                where times is [_] && data[entry.Column].Span.ContainsAnyExcept(double.NaN)
                let even = TimeAxis.ResampleUniformly(
                    SignalMessages.ColumnOfTable(entry.Column, table.Name), data[times[0].Column], data[entry.Column])
                select ExtraChannelReader.CreateSignal(table, entry.Channel, even.Signal)
            ],
            FlowPosition = position ?? (_isLegacy ? FlowPosition.Outflow : FlowPosition.Inflow),
            FlowPositionStated = position is not null || _isLegacy,
            Simultaneous = !_isLegacy,
            Simulated = (_simulated is not null && data[_simulated].Span.Contains(1))
                || channels.Any(entry => ColumnNames.IsSimulated(entry.Signal.Column)),
            OriginUnknown = _isLegacy,
            Edges = _valve is null || times is [] ? [] : FindEdges(data[times[0].Column].Span, data[_valve].Span),
        };
        return ExtraChannelReader.AddExportMetadata(
            recorded, table, options, [.. channels.Select(entry => (entry.Signal.Site, entry.Signal.Column))]);

        SelectedColumn ResolveUnit(SelectedColumn selected) =>
            SharedUnit.ResolveUnit(selected, data[selected.Column], diagnostics);
    }

    private Signal? ToSignal(SelectedColumn channel, SelectedColumn? time, TableData data)
    {
        var values = data[channel.Column];
        if (!values.Span.ContainsAnyExcept(double.NaN))
        {
            diagnostics.Warnings.Add(
                SignalMessages.ColumnEmpty(ColumnRole.FromQuantity(channel.Quantity).Name, channel));
            return null;
        }

        var legacy = _isLegacy && channel.Source == UnitSource.Assumed;
        channel = legacy ? channel with { Source = UnitSource.File } : channel;
        if (channel is { Source: UnitSource.Assumed, Site: PressureSite.Artery })
        {
            diagnostics.AssumedUnits[channel.Quantity.ToKebabCase()] = channel.Unit.Symbol;
        }

        if (channel.Source == UnitSource.Option && ColumnNames.GetUnit(channel.Column) is { } stated
            && stated.Quantity == channel.Quantity && stated != channel.Unit)
        {
            diagnostics.Warnings.Add(
                SignalMessages.UnitOverridden(channel, stated.Symbol, channel.UnitField, channel.Unit.Symbol));
        }

        if (channel.Quantity == Quantity.Pressure)
        {
            AbsolutePressure.ConvertToGauge(channel, values, options, diagnostics);
        }

        PlausibilityChecker.ConvertValues(channel, values, diagnostics);
        var (signal, resampled) = time is null
            ? (new Signal(values[..(values.Span.LastIndexOfAnyExcept(double.NaN) + 1)], GetRate(channel)), false)
            : TimeAxis.ResampleUniformly(channel, data[time.Column], values);
        if (time is not null)
        {
            PlausibilityChecker.CheckRate(time, channel, signal.RateHz, diagnostics);
            if (channel.Quantity == Quantity.Pressure && Math.Abs(signal.RateHz / options.RateHz - 1 ?? 0) > 0.01)
            {
                diagnostics.Warnings.Add(SignalMessages.RateNotUsed(table.Name, ReadOptions.NoColumn));
            }
        }
        else if (Math.Abs(signal.RateHz / (channel.Column.RateHz ?? 1 / table.Heading.Interval) - 1 ?? 0) > 0.01)
        {
            diagnostics.Warnings.Add(SignalMessages.RateOverridden(channel, signal.RateHz));
        }

        var rate = resampled
            ? SignalMessages.Resampled(signal.RateHz)
            : SignalMessages.AtRate(signal.RateHz);
        diagnostics.Notes.Add(
            channel.DescribeSelection() + ", " + rate + ReadDiagnostics.DescribeMissing(signal) + ".");
        return signal;
    }

    /// <summary>Solvers write one period from its start to its end, which are the same instant of the beat.</summary>
    private static bool IsClosedPeriod(Signal pressure) =>
        pressure is { Count: >= 12, Duration: <= 3.2, Values: [var first, .., var before, var last] }
        && Math.Abs(last - first) < 0.2 * Math.Abs(last - before);

    private double GetRate(SelectedColumn channel) =>
        (channel.Quantity == Quantity.Flow ? options.FlowRateHz : null) ?? options.RateHz
        ?? channel.Column.RateHz ?? 1 / table.Heading.Interval
        ?? throw CreateNoTimesError(new(channel.Quantity == Quantity.Flow ? "flow_rate" : "rate"));

    private ValidationException CreateNoTimesError(FieldMessage rateField) => new("no-times", table.Columns.Count > 1
        ? SignalMessages.NoTimeColumn(table.Name, rateField)
        : SignalMessages.NoTimes(table.Name, rateField));

    private static Column? FindColumn(Table table, string name) =>
        table.Columns.FirstOrDefault(column => ColumnNames.HasName(column, name));

    private static List<RecordedEdge> FindEdges(ReadOnlySpan<double> times, ReadOnlySpan<double> valve)
    {
        var edges = new List<RecordedEdge>();
        for (var row = 1; row < times.Length; row++)
        {
            if ((valve[row - 1], valve[row]) is (0, 1) or (1, 0) && !double.IsNaN(times[row]))
            {
                edges.Add(new RecordedEdge(times[row], Systole: valve[row] == 1));
            }
        }

        return edges;
    }
}
