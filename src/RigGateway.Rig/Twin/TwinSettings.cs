using RigGateway.Models.Twin;
using RigGateway.Models.Windkessels;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Twin;

/// <param name="Manual">The user's own model; null to fit one.</param>
/// <param name="FloorMmHg">The user's own floor; null to take the rig's.</param>
internal sealed record TwinSettings(WindkesselKind Kind, Windkessel? Manual = null, double? FloorMmHg = null)
{
    /// <summary>An omitted parameter keeps its current value, or else takes the textbook's.</summary>
    public TwinSettings WithChanges(InputValues fields, TwinState current)
    {
        var (model, mode) = (fields["model"]?.GetChoice<WindkesselKind>(), fields["mode"]?.GetChoice<TwinMode>());
        var (r, c) =
            (fields["r"]?.GetNumber(ApiLimits.CmdTwin.R.Range), fields["c"]?.GetNumber(ApiLimits.CmdTwin.C.Range));
        var (zc, l) =
            (fields["zc"]?.GetNumber(ApiLimits.CmdTwin.Zc.Range), fields["l"]?.GetNumber(ApiLimits.CmdTwin.L.Range));
        var floor = fields["floor_mmhg"]?.GetNumber(ApiLimits.CmdTwin.FloorMmhg.Range);
        fields.ThrowIfUnknownFields();

        var kind = model ?? Kind;
        var hasParameters = (r ?? c ?? zc ?? l ?? floor) is not null;
        if (model is null && mode is null && !hasParameters)
        {
            throw new ValidationException("nothing-given", CommandMessages.TwinNeedsInput);
        }

        if (hasParameters && mode == TwinMode.Fitted)
        {
            throw new ValidationException("fitted-twin", CommandMessages.TwinIsFitted);
        }

        if (zc is not null && !kind.HasZc())
        {
            throw fields["zc"]!.CreateError("no-such-element", CommandMessages.TwinHasNoZc(kind.ToKebabCase()));
        }

        if (l is not null && !kind.HasL())
        {
            throw fields["l"]!.CreateError("no-such-element", CommandMessages.TwinHasNoL(kind.ToKebabCase()));
        }

        var manual = hasParameters || (mode is null ? Manual is not null : mode == TwinMode.Manual);
        return !manual
            ? new TwinSettings(kind)
            : new TwinSettings(
                kind,
                new Windkessel(
                    kind, r ?? GetCurrentOrDefault(current.R, 1), c ?? GetCurrentOrDefault(current.C, 1),
                    zc ?? GetCurrentOrDefault(current.Zc, 0.05),
                    l ?? GetCurrentOrDefault(current.L, 0.005)),
                floor ?? FloorMmHg);
    }

    public LiveTwin ApplyTo(LiveTwin twin)
    {
        if (Manual is null)
        {
            twin.UseModel(Kind);
        }
        else
        {
            twin.UseModel(Manual, FloorMmHg);
        }

        return twin;
    }

    private static double GetCurrentOrDefault(double? current, double defaultValue) =>
        current is >= Windkessel.MinElement and <= Windkessel.MaxElement ? current.Value.RoundToFigures(6)
            : defaultValue;
}
