namespace RigGateway.Models.Tests.Twin;

internal static class TwinAssertions
{
    /// <summary>R is within 5 % and C within 10 % of the rig's.</summary>
    public static SimulatedRig AssertFitted(this SimulatedRig rig)
    {
        var (r, c) = (rig.Twin.State.R / rig.Settings.R, rig.Twin.State.C / rig.Settings.C);
        Assert.True(r is > 0.95 and < 1.05 && c is > 0.9 and < 1.1, $"{rig.Twin.State} for {rig.Settings}");
        return rig;
    }
}
