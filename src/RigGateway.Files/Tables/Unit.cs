using RigGateway.Models.Windkessels;

namespace RigGateway.Files.Tables;

/// <param name="Factor">What one of this unit is in s, mmHg, mL/s or mmHg·s/mL.</param>
/// <param name="Spellings">Its names in lower case, with nothing but letters and digits.</param>
internal sealed record Unit(Quantity Quantity, string Symbol, double Factor, params string[] Spellings)
{
    private const double Pascal = 1 / PhysicalQuantity.PascalsPerMmHg;
    private const double UsGallon = 3785.411784;
    private const double CubicFoot = 28_316.846592;

    private static readonly Unit[] Known =
    [
        new(Quantity.Time, "s", 1, "s", "sec", "secs", "second", "seconds", "seg", "segundos"),
        new(Quantity.Time, "ms", 1e-3, "ms", "msec", "millisec", "mseg", "millis", "milliseconds", "milisegundos"),
        new(Quantity.Time, "us", 1e-6, "us", "µs", "μs", "usec", "micros", "microseconds"),
        new(Quantity.Time, "min", 60, "min", "minutes", "minutos"),
        new(Quantity.Time, "ns", 1e-9, "ns", "nsec", "nanos", "nanoseconds"),
        new(Quantity.Pressure, "mmHg", 1, "mmhg", "torr"),
        new(Quantity.Pressure, "kPa", 1e3 * Pascal, "kpa", "kpag", "kpaa", "knm2"),
        new(Quantity.Pressure, "Pa", Pascal, "pa", "nm2", "pascals"),
        new(Quantity.Pressure, "cmH2O", 98.0665 * Pascal, "cmh2o", "cmh20", "cmwc", "cmca"),
        new(Quantity.Pressure, "dyn/cm2", 0.1 * Pascal, "dyncm2", "dynecm2", "dynescm2", "dinascm2", "barye"),
        new(Quantity.Pressure, "mbar", 100 * Pascal, "mbar", "hpa", "millibar"),
        new(Quantity.Pressure, "bar", 1e5 * Pascal, "bar", "barg", "bara"),
        new(Quantity.Pressure, "MPa", 1e6 * Pascal, "mpa"),
        new(Quantity.Pressure, "psi", 6894.757293168 * Pascal, "psi", "psig", "psia", "psid", "lbfin2"),
        new(Quantity.Pressure, "inH2O", 249.08891 * Pascal, "inh2o", "inh20", "inchh2o", "inchesh2o", "inwc", "inwg"),
        new(Quantity.Pressure, "mmH2O", 9.80665 * Pascal, "mmh2o", "mmh20", "mmwc", "mmca"),
        new(Quantity.Pressure, "mH2O", 9806.65 * Pascal, "mh2o", "mwc"),
        new(Quantity.Pressure, "ftH2O", 2989.06692 * Pascal, "fth2o", "ftwc"),
        new(Quantity.Pressure, "cmHg", 10, "cmhg"),
        new(Quantity.Pressure, "inHg", 25.4, "inhg"),
        new(Quantity.Pressure, "atm", 101_325 * Pascal, "atm"),
        new(Quantity.Pressure, "kgf/cm2", 98_066.5 * Pascal, "kgfcm2", "kgcm2"),
        new(Quantity.Flow, "mL/s", 1, "mls", "mlsec", "mlseg", "mls1", "mlps", "cm3s", "ccs"),
        new(Quantity.Flow, "mL/min", 1 / 60.0, "mlmin", "mlmin1", "cm3min", "ccmin", "ccm", "mlpm"),
        new(Quantity.Flow, "L/min", 1000 / 60.0, "lmin", "lmin1", "lpm"),
        new(Quantity.Flow, "L/s", 1000, "ls", "lsec", "ls1", "lps"),
        new(Quantity.Flow, "L/h", 1000 / 3600.0, "lh", "lhr", "lph", "lh1"),
        new(Quantity.Flow, "m3/s", 1e6, "m3s", "m3s1"),
        new(Quantity.Flow, "m3/min", 1e6 / 60, "m3min"),
        new(Quantity.Flow, "m3/h", 1e6 / 3600, "m3h", "m3hr"),
        new(Quantity.Flow, "mL/h", 1 / 3600.0, "mlh", "mlhr", "cch", "cchr"),
        new(Quantity.Flow, "uL/s", 1e-3, "uls", "µls", "μls", "mm3s"),
        new(Quantity.Flow, "uL/min", 1e-3 / 60, "ulmin", "µlmin", "μlmin"),
        new(Quantity.Flow, "gal/min", UsGallon / 60, "galmin", "gpm", "usgpm"),
        new(Quantity.Flow, "gal/h", UsGallon / 3600, "galh", "galhr", "gph", "usgph"),
        new(Quantity.Flow, "ft3/min", CubicFoot / 60, "ft3min", "cfm"),
        new(Quantity.Flow, "ft3/h", CubicFoot / 3600, "ft3h", "cfh"),
        new(Quantity.Impedance, "mmHg.s/mL", 1, "mmhgsml", "mmhgsecml", "mmhgscm3", "mmhgseccm3"),
        new(Quantity.Impedance, "mmHg.min/L", 60 / 1000.0, "mmhgminl"),
        new(Quantity.Impedance, "dyn.s/cm5", 0.1 * Pascal,
            "dynscm5", "dynescm5", "dynesscm5", "dynseccm5", "dyneseccm5", "dynesseccm5", "cgs"),
        new(Quantity.Impedance, "kPa.s/m3", 1e-3 * Pascal, "kpasm3"),
        new(Quantity.Impedance, "MPa.s/m3", Pascal, "mpasm3"),
        new(Quantity.Impedance, "Pa.s/m3", 1e-6 * Pascal, "pasm3"),
    ];

    /// <summary>The units of a quantity, the gateway's own first.</summary>
    public static IEnumerable<Unit> GetUnits(Quantity quantity) => Known.Where(unit => unit.Quantity == quantity);

    public static IEnumerable<string> GetSymbols(Quantity quantity) => GetUnits(quantity).Select(unit => unit.Symbol);

    /// <summary>The unit that a text spells, as in <c>mL/s</c>, <c>ml_per_s</c> or <c>[mL·s⁻¹]</c>.</summary>
    public static Unit? FindUnit(string? text, Quantity? quantity = null)
    {
        var spelling = NormalizeSpelling(text);
        return Known.FirstOrDefault(unit => unit.Spellings.Contains(spelling)
            && (quantity is null ? unit.Quantity != Quantity.Impedance : unit.Quantity == quantity));
    }

    /// <summary>A text in the form of the <see cref="Spellings"/>.</summary>
    public static string NormalizeSpelling(string? text) => string.Concat(
        (text ?? "").ToLowerInvariant().Replace("per", "").Replace('¹', '1').Replace('²', '2').Replace('₂', '2')
            .Replace('³', '3').Replace('⁵', '5').Where(char.IsLetterOrDigit));
}
