using RigGateway.Models.Beats;

namespace RigGateway.Models.Cuff;

/// <summary>A pressure to put a cuff on, which lasts as long as the cuff needs.</summary>
internal interface IArterialWave
{
    /// <summary>What a perfect cuff would read.</summary>
    BloodPressure Reference { get; }

    /// <summary>The pressure in mmHg at a time since the deflation began.</summary>
    double GetPressureAt(double seconds);
}
