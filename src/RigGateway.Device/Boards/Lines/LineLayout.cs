namespace RigGateway.Device.Boards.Lines;

/// <summary>
/// The layout of lines in which a field's number is valid. It is learned from the first lines and then never
/// changes, because in another layout the same number may be another signal.
/// </summary>
/// <param name="pressureFields">
/// The index of each pressure's field, and the smallest jump of its value that can be a change of signal.
/// </param>
internal sealed class LineLayout((int Index, double MinJump)[] pressureFields)
{
    // A start-up message may repeat a few times, so a layout is replaceable until it has had more lines than that.
    private const int MinMatchCount = 3, FinalMatchCount = 10, MinReplacementCount = 20;

    // A signal that moves to another field continues there to within this fraction of the jump.
    private const double ContinuityRatio = 0.2, MinJumpToStepRatio = 4, StepDecay = 0.99;

    private readonly double[] _previousValues = new double[NumberLineDecoder.MaxFieldCount];
    private readonly double[] _maxSteps = new double[pressureFields.Length];
    private (int Shape, int LineCount) _candidate;
    private int? _shape;
    private int _fieldCount;
    private int _matchCount;
    private bool _isReordered;

    public Message? Change { get; private set; }

    public bool IsKnown => _shape is not null;

    public int FieldCount => _fieldCount;

    /// <summary>Adds the next line of numbers, and returns whether it has the layout.</summary>
    /// <param name="hasField">Whether it has any configured field. Only such a line can define the layout.</param>
    public bool MatchLine(NumberLine line, bool hasField)
    {
        var repeatCount = _candidate.Shape == line.Shape ? _candidate.LineCount + 1 : 1;
        _candidate = (line.Shape, Math.Min(repeatCount, MinReplacementCount));
        if (hasField && _shape != line.Shape && _matchCount < FinalMatchCount
            && repeatCount >= (IsKnown ? MinReplacementCount : MinMatchCount))
        {
            (_shape, _fieldCount, _matchCount) = (line.Shape, line.Count, 0);
        }

        if (_shape != line.Shape)
        {
            if (IsKnown && repeatCount >= MinMatchCount)
            {
                Change = line.Count == _fieldCount
                    ? SensorMessages.LabelsChanged
                    : SensorMessages.FieldCountChanged(_fieldCount, line.Count);
            }

            return false;
        }

        // The same jump occurs when the fields return to their order.
        _isReordered ^= DetectReordering(line);
        _matchCount = Math.Min(_matchCount + 1, FinalMatchCount);
        Change = _isReordered ? SensorMessages.OrderChanged : null;
        return !_isReordered;
    }

    private bool DetectReordering(NumberLine line)
    {
        var hasMoved = false;
        for (var i = 0; i < pressureFields.Length && _matchCount > 0; i++)
        {
            var (index, minJump) = pressureFields[i];
            var jump = index < line.Count ? Math.Abs(line[index] - _previousValues[index]) : double.NaN;
            if (_matchCount >= FinalMatchCount && jump > Math.Max(minJump, MinJumpToStepRatio * _maxSteps[i])
                && HasExchangedValues(line, index, ContinuityRatio * jump))
            {
                hasMoved = true;
            }
            else if (!double.IsNaN(jump))
            {
                _maxSteps[i] = Math.Max(StepDecay * _maxSteps[i], jump);
            }
        }

        for (var index = 0; index < line.Count; index++)
        {
            _previousValues[index] = line[index];
        }

        return hasMoved;
    }

    /// <summary>Whether this field continues another, and another that has jumped too continues this one.</summary>
    private bool HasExchangedValues(NumberLine line, int index, double tolerance)
    {
        var (hasSource, hasDestination) = (false, false);
        for (var other = 0; other < line.Count; other++)
        {
            if (other != index && Math.Abs(line[other] - _previousValues[other]) > 2 * tolerance)
            {
                hasSource |= Math.Abs(line[index] - _previousValues[other]) < tolerance;
                hasDestination |= Math.Abs(line[other] - _previousValues[index]) < tolerance;
            }
        }

        return hasSource && hasDestination;
    }
}
