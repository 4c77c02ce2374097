using RigGateway.Models.Signals;

namespace RigGateway.Models.Tests.Signals;

public class SignalTests
{
    private static readonly Signal Ramp = new(new[] { 0, 10, 20, double.NaN, 40 }, rateHz: 10, start: 2);

    [Theory]
    [InlineData(2.05, 5)]
    [InlineData(2.2, 20)]
    [InlineData(2.25, double.NaN)]
    [InlineData(2.4, 40)]
    [InlineData(1.9, double.NaN)]
    [InlineData(2.41, double.NaN)]
    public void A_value_is_interpolated_but_never_across_a_gap(double time, double expected) =>
        Assert.Equal(expected, Ramp.GetValueAt(time), 9);

    [Fact]
    public void A_slice_keeps_its_own_start()
    {
        var slice = Ramp.Slice(2.1, 2.3);

        Assert.Equal([10, 20], slice.Values.ToArray());
        Assert.Equal(2.1, slice.Start, 9);
    }

    [Fact]
    public void An_unbounded_slice_is_the_whole_signal() =>
        Assert.Equal(5, Ramp.Slice(double.NegativeInfinity, double.PositiveInfinity).Count);
}
