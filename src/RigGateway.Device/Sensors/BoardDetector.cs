using RigGateway.Device.Boards;

namespace RigGateway.Device.Sensors;

/// <param name="boards">In priority order, for bytes that several decoders accept.</param>
internal sealed class BoardDetector(IEnumerable<Board> boards)
{
    private readonly (Board Board, IBoardDecoder Decoder)[] _candidates =
        [.. boards.Select(board => (board, board.CreateDecoder()))];

    private readonly List<Reading> _readings = [];
    private readonly List<Reading> _ignored = [];

    public IBoardDecoder PrimaryDecoder => _candidates[0].Decoder;

    /// <summary>The first board whose readings these bytes completed, and the readings, until the next call.</summary>
    public (Board? Board, IReadOnlyList<Reading> Readings) DecodeBytes(ReadOnlySpan<byte> bytes)
    {
        Board? detected = null;
        _readings.Clear();
        foreach (var (board, decoder) in _candidates)
        {
            decoder.DecodeBytes(bytes, detected is null ? _readings : _ignored);
            detected ??= _readings.Count > 0 ? board : null;
        }

        _ignored.Clear();
        return (detected, _readings);
    }
}
