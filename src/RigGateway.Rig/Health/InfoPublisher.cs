using System.Reflection;
using RigGateway.Models.Signals;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Health;

/// <summary>
/// Publishes <c>info</c>, and again when the page's address, or the demo's probe or channels, change.
/// </summary>
internal sealed class InfoPublisher(
    RigSettings settings, RigSetup setup, ActiveChannels channels, MachineStatus machine, RigBus bus, Epoch epoch)
    : IRigTask
{
    private const int Schema = 1;

    // It is constant when the clock is set, since clients use it to detect a restart.
    private readonly DateTime _startedUtc = DateTime.UnixEpoch.AddMilliseconds(Math.Round(1000 * epoch.Seconds));
    private InfoMessage? _published;

    public static string Version { get; } =
        typeof(InfoPublisher).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion
            .Split('+')[0];

    public FlowPosition FlowPosition { get; set; } = setup.FlowPosition;

    public void OnTick(double now)
    {
        if (_published?.FlowPosition != FlowPosition || _published.Urls != machine.Urls
            || _published.Channels != channels.All)
        {
            bus.Publish(
                _published = new InfoMessage(
                    Schema, settings.Id, Version, setup.Source, _startedUtc, FlowPosition, setup.CanPace,
                    settings.AnyoneMayStop, machine.Urls, settings.Limits)
                {
                    AnyoneMayTurnKnobs = settings.AnyoneMayTurnKnobs,
                    Channels = channels.All,
                });
        }
    }
}
