namespace RigGateway.Models.Analysis;

/// <summary>A part of a recording in which no index changes, with the medians of its beats.</summary>
public sealed class SteadySegment
{
    internal SteadySegment()
    {
    }

    /// <summary>The onset of its first beat, in seconds.</summary>
    public double From { get; internal init; }

    /// <summary>The end of its last beat, in seconds.</summary>
    public double To { get; internal init; }

    /// <summary>The number of its usable beats.</summary>
    public int BeatCount { get; internal init; }

    /// <summary>Whether the results of the analysis are those of this segment alone.</summary>
    public bool IsAnalyzed { get; internal init; }

    /// <summary>The median of each index that the signals give, by a name such as <c>pulse_mmhg</c>.</summary>
    public IReadOnlyDictionary<string, double> Indices { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The names of the <see cref="Indices"/> that differ from those of the segment before.</summary>
    public IReadOnlyList<string> ChangedIndices { get; internal init; } = [];
}
