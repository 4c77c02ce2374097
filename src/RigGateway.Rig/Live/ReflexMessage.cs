namespace RigGateway.Rig.Live;

/// <summary>Published at each beat while the reflex is on. Firing rates are beat means in spikes/s.</summary>
/// <param name="Limited">Whether the safety limits clamped the rate that the reflex requested.</param>
internal sealed record ReflexMessage(
    bool On, double? SetPointMmHg = null, double? Gain = null, double? T = null, double? MeanMmHg = null,
    double? Bpm = null, double? BaroreceptorHz = null, double? SympatheticHz = null, double? VagalHz = null,
    bool Limited = false)
    : RigMessage("reflex", retained: true);
