using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;

namespace RigGateway.Rig.Live;

internal sealed class ActiveChannels(HardwareConfiguration hardware)
{
    private readonly HashSet<string> _disabled = [];

    /// <summary>It is an immutable snapshot, so any thread may read it.</summary>
    public IReadOnlyList<Channel> All { get; private set; } =
        [.. hardware.Channels.Select(boardChannel => boardChannel.Channel)];

    public bool IsEnabled(BoardChannel channel) => !_disabled.Contains(channel.Name);

    public void SetEnabled(string name, bool isEnabled)
    {
        if (isEnabled ? _disabled.Remove(name) : _disabled.Add(name))
        {
            All = [.. hardware.Channels.Where(IsEnabled).Select(boardChannel => boardChannel.Channel)];
        }
    }
}
