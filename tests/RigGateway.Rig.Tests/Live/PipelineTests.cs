using RigGateway.Device.Valve;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Tests.Live;

public sealed class PipelineTests
{
    [Fact]
    public void A_sample_is_published_without_waiting_for_a_tick()
    {
        using var rig = new FastRig(source: settings => new SampleSource(
            new RigSetup(RigSource.Rig, ValveAddress.None, null, settings.FlowPosition, Simulated: false)));
        rig.AdvanceTime(2, now => ReceivePressure(now, 80)).Published.Clear();

        ReceivePressure(rig.Now + 0.02, 81);
        rig.Pipeline.ProcessInputs();

        Assert.Equal([81.0], Assert.IsType<SamplesMessage>(Assert.Single(rig.Published)).V);

        void ReceivePressure(double time, int mmHg) =>
            rig.Pipeline.BoardInputs.OnBytesReceived(Channel.Pressure, time, BoardBytes.EncodePressure(mmHg));
    }
}
