namespace RigGateway.Files.Recordings;

/// <summary>
/// Metadata for the analysis. An export stores each applicable value as a constant column, after the channels.
/// </summary>
internal sealed class ExportMetadata
{
    public const string ReplayedHeading = "replayed";
    public const string RestingFloorHeading = "resting_floor_mmHg";

    private const string DistanceSuffix = "_distance_m";
    private const string SeparateClockSuffix = "_separate_clock";

    private readonly List<(string Heading, double Value)> _columns = [];

    /// <param name="channels">All of the rig's channels, including the pressure.</param>
    public ExportMetadata(IReadOnlyList<Channel> channels, bool isReplayed, double? restingFloorMmHg)
    {
        var pressureBoard = channels.FirstOrDefault(channel => channel.Name == Channel.Pressure)?.Board;
        foreach (var channel in channels.Where(channel => Channel.IsExtra(channel.Name)))
        {
            var hasSeparateClock = channel.Quantity == ChannelQuantity.Pressure && channel.Board != pressureBoard;
            AddColumn(GetDistanceHeading(channel.Name), channel.DistanceM);
            AddColumn(GetSeparateClockHeading(channel.Name), hasSeparateClock ? 1 : null);
        }

        AddColumn(ReplayedHeading, isReplayed ? 1 : null);
        AddColumn(RestingFloorHeading, restingFloorMmHg);
    }

    public static ExportMetadata Empty { get; } = new([], isReplayed: false, restingFloorMmHg: null);

    public static ExportMetadata FromRecording(RecordingFile file) =>
        new(file.Channels, file.Summary.Replayed == true, file.RestingFloorMmHg);

    public static string GetDistanceHeading(string channelName) => channelName + DistanceSuffix;

    public static string GetSeparateClockHeading(string channelName) => channelName + SeparateClockSuffix;

    public static bool IsHeading(string heading) => heading is ReplayedHeading or RestingFloorHeading
        || heading.EndsWith(DistanceSuffix, StringComparison.Ordinal)
        || heading.EndsWith(SeparateClockSuffix, StringComparison.Ordinal);

    public string[] CreateHeader(SampleRows table) => [.. table.Header, .. _columns.Select(column => column.Heading)];

    /// <summary>
    /// A row's cells with the constants filled in, for <see cref="SampleRows.FillCells"/> to complete.
    /// </summary>
    public double[] CreateCells(SampleRows table) =>
        [.. new double[table.Header.Length], .. _columns.Select(column => column.Value)];

    private void AddColumn(string heading, double? value)
    {
        if (value is { } known)
        {
            _columns.Add((heading, known));
        }
    }
}
