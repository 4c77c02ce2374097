namespace RigGateway.Device.Sensors;

/// <summary>
/// Detects a field that holds several signals interleaved, as when a board prints each bare number on its own line.
/// Such readings reverse by large steps far more often than a pulse can.
/// </summary>
internal sealed class InterleavingDetector
{
    private const double MinStepMmHg = 10;

    // Two to four signals reverse at half of the readings or more. A pulse reverses twice a beat, which is 40 % at
    // 180 bpm and 15 readings a second.
    private const double SetRatio = 0.45, ClearRatio = 0.2;
    private const int WindowLength = 32, MinReversalCount = 2;

    private uint _reversalBits;
    private int _testedCount;
    private double _previousMmHg = double.NaN;
    private double _previousStepMmHg = double.NaN;

    public bool IsInterleaved { get; private set; }

    public void Add(double mmHg)
    {
        var (step, previousStep) = (mmHg - _previousMmHg, _previousStepMmHg);
        (_previousMmHg, _previousStepMmHg) = (mmHg, step);
        if (double.IsNaN(previousStep))
        {
            return;
        }

        var isReversal = step * previousStep < 0 && Math.Min(Math.Abs(step), Math.Abs(previousStep)) > MinStepMmHg;
        _reversalBits = _reversalBits << 1 | (isReversal ? 1u : 0);
        _testedCount = Math.Min(_testedCount + 1, WindowLength);
        var reversalCount = uint.PopCount(_reversalBits);
        IsInterleaved = reversalCount >= MinReversalCount
            && reversalCount >= (IsInterleaved ? ClearRatio : SetRatio) * _testedCount;
    }
}
