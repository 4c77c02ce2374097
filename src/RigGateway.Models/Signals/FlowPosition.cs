namespace RigGateway.Models.Signals;

/// <summary>Where a flow probe sits, which decides what its signal can determine.</summary>
public enum FlowPosition
{
    /// <summary>Between the pump and the arteries: the probe sees the ejection.</summary>
    Inflow,

    /// <summary>After the resistance: the probe sees about P/R.</summary>
    Outflow,
}
