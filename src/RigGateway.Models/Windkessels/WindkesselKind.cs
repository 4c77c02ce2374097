namespace RigGateway.Models.Windkessels;

/// <summary>The four lumped models of the arteries.</summary>
public enum WindkesselKind
{
    /// <summary>A resistance beside a compliance: R/(1 + sRC).</summary>
    Wk2,

    /// <summary>The same behind a characteristic impedance: Zc + R/(1 + sRC).</summary>
    Wk3,

    /// <summary>With an inertance in series: Zc + sL + R/(1 + sRC).</summary>
    Wk4s,

    /// <summary>With an inertance in parallel to the characteristic impedance: sL·Zc/(Zc + sL) + R/(1 + sRC).</summary>
    Wk4p,
}

/// <summary>Which elements each kind of Windkessel has.</summary>
internal static class WindkesselKinds
{
    /// <summary>Whether the kind has a characteristic impedance.</summary>
    public static bool HasZc(this WindkesselKind kind) => kind != WindkesselKind.Wk2;

    /// <summary>Whether the kind has an inertance.</summary>
    public static bool HasL(this WindkesselKind kind) => kind is WindkesselKind.Wk4s or WindkesselKind.Wk4p;
}
