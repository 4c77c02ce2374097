using RigGateway.Device.Pacing;

namespace RigGateway.Device.Tests.Pacing;

public sealed class PacerWireTests
{
    [Fact]
    public void An_order_does_not_wait_in_a_buffer_such_as_Windows_puts_before_a_pipe()
    {
        using var pipe = new MemoryStream();
        using var buffered = new BufferedStream(pipe, 4096);

        buffered.SendMessage(new PacerCommand(PacerCommandKind.Stop));

        pipe.Position = 0;
        Assert.True(pipe.TryReceiveMessage(out PacerCommand command));
        Assert.Equal(PacerCommandKind.Stop, command.Kind);
    }
}
