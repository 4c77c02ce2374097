namespace RigGateway.Device.Boards.Lines;

/// <summary>
/// Recognises a board that prints numbers, whatever its fields are and however many kinds of line it alternates. A
/// reading is the first number of any line whose shape recurs.
/// </summary>
internal sealed class LinesProbeDecoder : NumberLineDecoder
{
    private const int HistoryLength = 24, MinRecurrenceCount = 3;

    private readonly Queue<int> _recentShapes = [];

    protected override Reading? ReadFields(NumberLine line)
    {
        _recentShapes.Enqueue(line.Shape);
        if (_recentShapes.Count > HistoryLength)
        {
            _recentShapes.Dequeue();
        }

        return _recentShapes.Count(shape => shape == line.Shape) >= MinRecurrenceCount ? new Reading([line[0]]) : null;
    }
}
