namespace RigGateway.Device.Sensors;

internal enum SensorState
{
    /// <summary>No port is open for it.</summary>
    Missing,

    /// <summary>The port is open and nothing arrives.</summary>
    Silent,

    /// <summary>Another board is on this port.</summary>
    WrongDevice,

    /// <summary>Bytes arrive that hold no reading: noise, or a board that reports no sensor.</summary>
    NoSignal,

    Ok,

    /// <summary>Readings arrive, at a lower rate than the settings require.</summary>
    TooSlow,
}
