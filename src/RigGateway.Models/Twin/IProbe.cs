using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>What the flow probe's position decides: how the twin is fitted, and what drives it.</summary>
internal interface IProbe
{
    /// <summary>The latest time for which the inflow is known; minus infinity if there is none.</summary>
    double KnownUntil { get; }

    /// <summary>The earliest such time.</summary>
    double KnownFrom { get; }

    /// <summary>
    /// Updates its estimates from the newest signals, whether or not they pulse. Called a few times a second.
    /// </summary>
    void ObserveSignals();

    TwinFit FitModel(BeatWindow beats, WindkesselKind kind);

    /// <summary>The inflow for the next step of the simulation. A run begins with a step of no length.</summary>
    InflowSample GetInflow(double from, double to);
}

/// <summary>An inflow in mL/s: its mean over a step, and its value and slope at the step's end.</summary>
internal readonly record struct InflowSample(double Mean, double Flow, double Slope);

/// <param name="Model">The best model to run, which may be simpler than the requested kind.</param>
/// <param name="FloorMmHg">The best estimate of the floor, however uncertain.</param>
/// <param name="Reported">Only what the data determine.</param>
internal sealed record TwinFit(Windkessel? Model, double FloorMmHg, TwinState Reported)
{
    /// <summary>The residual of a least-squares fit to the pressure, if this is one.</summary>
    public double? RmsMmHg { get; init; }

    public static TwinFit CreateEmpty(Message reason) =>
        new(null, 0, new TwinState(default, false) { Reason = reason });

    public static TwinFit FromModel(Windkessel model, double floorMmHg) => new(model, floorMmHg, new(model.Kind, false)
    {
        R = model.R,
        C = model.C,
        Zc = model.Kind.HasZc() ? model.Zc : null,
        L = model.Kind.HasL() ? model.L : null,
        FloorMmHg = floorMmHg,
    });

    /// <summary>A rejected fit shows no values. Its model runs on, so that the residual can recover.</summary>
    /// <param name="runningRmsMmHg">The running twin's residual, which is used where the fit has none.</param>
    public TwinFit ApplyValidation(FitValidator validator, double? runningRmsMmHg)
    {
        var rms = RmsMmHg ?? (Reported.R is null ? null : runningRmsMmHg);
        if ((Model is null ? validator.SignalError : validator.ValidateFit(Model, FloorMmHg, rms)) is { } cause)
        {
            var none = CreateEmpty(cause.LocalizedMessage).Reported;
            return this with { Reported = none with { Rejection = cause, TimedByEdges = Reported.TimedByEdges } };
        }

        var bias = Model is null ? 0 : Model.C * validator.EstimateBias(Model, FloorMmHg).C;
        var uncertainty = Reported.CUncertainty is { } ofFit ? double.Hypot(ofFit, bias) : (double?)null;
        var reported = validator.Warnings.Aggregate(
            Reported with { CUncertainty = uncertainty }, (state, warning) => state.WithWarning(warning));
        return this with { Reported = reported };
    }

    /// <summary>A two-element model, or null if the numbers are far from any artery or rig.</summary>
    public static Windkessel? CreatePlausibleModel(double r, double c) =>
        r is > 1e-3 and < 1e4 && c is > 1e-5 and < 1e3 ? new Windkessel(WindkesselKind.Wk2, r, c) : null;
}
