namespace RigGateway.Files.Tables;

/// <summary>A binary file of frames, in each of which every channel has a fixed run of samples.</summary>
/// <param name="Path">Where it is, or would be.</param>
/// <param name="Start">The bytes before the first frame.</param>
/// <param name="FrameSamples">The samples of all channels in one frame.</param>
/// <param name="Frames">The frame count that the header states, if any.</param>
internal sealed record FrameFile(string Path, SampleFormat Format, long Start, long FrameSamples, long? Frames)
{
    /// <summary>The seconds from the first frame to each, where there may be pauses between them.</summary>
    public IReadOnlyList<double>? Onsets { get; init; }

    /// <summary>Why it cannot be read. It is thrown only if one of its channels is requested.</summary>
    public ValidationException? Error { get; init; }
}

/// <summary>One signal in a <see cref="FrameFile"/>. Its value is (sample − baseline)/gain.</summary>
/// <param name="First">The index of its first sample in a frame.</param>
internal sealed record StoredChannel(
    string Name, string Unit, double RateHz, FrameFile File, long First, int PerFrame, double Gain, double Baseline)
{
    /// <summary>The sample that stands for no reading.</summary>
    public int? Missing { get; init; }

    /// <summary>How many frames late it is stored.</summary>
    public int Skew { get; init; }
}
