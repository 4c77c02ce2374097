using RigGateway.Files.Recordings;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

/// <summary>An extra channel of a file, in the channel's unit.</summary>
/// <param name="SharesClock">Whether it was timed by the same clock as the pressure, as a transit time needs.</param>
internal sealed record ExtraSignal(Channel Channel, Signal Signal, bool SharesClock = true);

/// <summary>What was read from a user's files. At least one of the two signals is there.</summary>
internal sealed record RecordedSignals
{
    /// <summary>In mmHg.</summary>
    public Signal? Pressure { get; init; }

    /// <summary>In mL/s, at its own rate.</summary>
    public Signal? Flow { get; init; }

    /// <summary>A second pressure downstream, in mmHg, if one was asked for or the gateway recorded one.</summary>
    public Signal? Distal { get; init; }

    /// <summary>The channel that <see cref="Distal"/> came from, if the gateway recorded it.</summary>
    public ExtraSignal? DistalChannel { get; init; }

    /// <summary>The pressure upstream of the valve, in mmHg.</summary>
    public Signal? Ventricle { get; init; }

    /// <summary>The channels that the gateway recorded beyond those two.</summary>
    public IReadOnlyList<ExtraSignal> ExtraSignals { get; init; } = [];

    public FlowPosition FlowPosition { get; init; }

    /// <summary>True if the file or an option gave the position; false if inflow is only assumed.</summary>
    public bool FlowPositionStated { get; init; }

    /// <summary>False if the signals share no time axis, so that only their means can be combined.</summary>
    public bool Simultaneous { get; init; } = true;

    public bool Simulated { get; init; }

    /// <summary>True if the gateway recorded the signals while it replayed a file.</summary>
    public bool Replayed { get; init; }

    /// <summary>The floor that the gateway knew from a rest before the first sample.</summary>
    public double? RestingFloorMmHg { get; init; }

    /// <summary>True if the format cannot mark simulated data, and so may have lost that mark.</summary>
    public bool OriginUnknown { get; init; }

    /// <summary>The name that a recording of the gateway was given. Other files have none.</summary>
    public string? Name { get; init; }

    /// <summary>True if the file was growing when it was read.</summary>
    public bool StillRecording { get; init; }

    /// <summary>In time order, and empty if the file has none.</summary>
    public IReadOnlyList<RecordedEdge> Edges { get; init; } = [];

    /// <summary>The unit assumed for <c>pressure</c> or <c>flow</c>, where no file or option gave one.</summary>
    public IReadOnlyDictionary<string, string> AssumedUnits { get; init; } = new Dictionary<string, string>();

    /// <summary>Which columns, units and rates were taken, as sentences for the user.</summary>
    public IReadOnlyList<Message> Notes { get; init; } = [];

    /// <summary>What may make a result wrong, each with its remedy.</summary>
    public IReadOnlyList<Message> Warnings { get; init; } = [];
}
