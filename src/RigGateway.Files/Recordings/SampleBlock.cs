using System.Runtime.InteropServices;

namespace RigGateway.Files.Recordings;

/// <summary>The time and value range of a block of samples, for plotting long recordings.</summary>
internal readonly record struct BlockOutline(double First, double Last, double Low, double High, bool AfterGap);

/// <summary>
/// A short run of one channel's samples with no gap in it. It grows, and is stored again, until it is full.
/// </summary>
internal sealed class SampleBlock(long id, double first, bool afterGap)
{
    /// <summary>At 100 Hz, two such blocks just fill one of SQLite's pages.</summary>
    public const double MaxSeconds = 2.4;

    // At any rate, one block fits a page.
    private const int MaxSampleCount = 480;

    private readonly List<StoredSample> _samples = [];

    public long Id => id;

    public BlockOutline Outline => new(
        first, first + _samples[^1].Offset, _samples.Min(sample => sample.Value), _samples.Max(sample => sample.Value),
        afterGap);

    public bool CanAppend(double time) => _samples.Count < MaxSampleCount && time - first < MaxSeconds;

    public void Add(Sample sample) => _samples.Add(new StoredSample((float)(sample.Time - first), (float)sample.Value));

    public byte[] ToBytes() => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_samples)).ToArray();

    /// <exception cref="InvalidDataException">The samples do not match the block's summary.</exception>
    public static Sample[] ReadSamples(BlockOutline outline, ReadOnlySpan<byte> packed)
    {
        var stored = MemoryMarshal.Cast<byte, StoredSample>(packed);
        var samples = new Sample[stored.Length];
        for (var index = 0; index < stored.Length; index++)
        {
            var (offset, value) = stored[index];
            var isValid = value >= outline.Low && value <= outline.High
                && (index == 0 ? offset == 0 : offset > stored[index - 1].Offset);
            samples[index] = isValid ? new Sample(outline.First + offset, value) : throw new InvalidDataException();
        }

        return samples is [.., var last] && last.Time == outline.Last ? samples : throw new InvalidDataException();
    }

    private readonly record struct StoredSample(float Offset, float Value);
}
