using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Emtec;
using RigGateway.Device.Boards.Medlab;

namespace RigGateway.Device.Sensors;

internal sealed class HardwareConfiguration
{
    public const int MaxBoards = 4;

    /// <param name="boards">A board that no channel uses is omitted.</param>
    /// <param name="channels">In the order in which they are shown. One of them is <c>pressure</c>.</param>
    public HardwareConfiguration(IEnumerable<Board> boards, IReadOnlyList<BoardChannel> channels)
    {
        Boards =
        [
            .. boards.Select(board => board.WithChannels(channels.Where(channel => channel.Board == board.Name)))
                .Where(board => board.Channels.Count > 0),
        ];
        var channelsByName = Boards.SelectMany(board => board.Channels).ToDictionary(channel => channel.Name);
        Channels = [.. channels.Select(channel => channelsByName.GetValueOrDefault(channel.Name, channel))];
    }

    /// <summary>The lab's own rig: a pressure board and a flow meter, each named after its channel.</summary>
    public static HardwareConfiguration Default { get; } = new(
        [new MedlabBoard(Channel.Pressure), new EmtecBoard(Channel.Flow)],
        [
            new(Channel.CreatePressure(Channel.Pressure, Channel.Pressure)),
            new(Channel.CreateFlow(Channel.Flow, Channel.Flow)) { InputUnit = ("mL/min", 1 / 60.0) },
        ]);

    public IReadOnlyList<Board> Boards { get; }

    public IReadOnlyList<BoardChannel> Channels { get; }

    /// <summary>The channel that the beats, the twin and the rule for lost pressure use.</summary>
    public BoardChannel Pressure => Channels.First(channel => channel.Name == Channel.Pressure);

    /// <summary>The boards to detect on a port, the most likely first.</summary>
    /// <param name="configured">The port's configured board. Only boards of other kinds are added to it.</param>
    public IReadOnlyList<Board> GetCandidateBoards(Board? configured) => configured is null
        ? [.. Boards.Where(board => board.Port is null || board.HasUniqueFormat)
            .OrderBy(board => (!board.HasUniqueFormat, board.Port is not null))]
        : [configured, .. Boards.Where(board => board.HasUniqueFormat && board.Kind != configured.Kind)];

    public Board? FindBoard(string? name) => Boards.FirstOrDefault(board => board.Name == name);
}
