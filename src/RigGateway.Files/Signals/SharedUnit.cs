namespace RigGateway.Files.Signals;

/// <summary>
/// A unit that is given for several files at once is often meant for only one of them. A file therefore keeps a unit
/// that it states, and takes the given one if it states none, unless its values fit only the other.
/// </summary>
internal static class SharedUnit
{
    /// <summary>The column in the unit that it is to be read in.</summary>
    public static SelectedColumn ResolveUnit(
        SelectedColumn requested, Memory<double> values, ReadDiagnostics diagnostics)
    {
        if (requested.WithoutSharedUnit is not { } fromFile || fromFile.Unit == requested.Unit)
        {
            return requested;
        }

        var (isRequestedPlausible, isFilePlausible) =
            (PlausibilityChecker.IsPlausible(requested, values), PlausibilityChecker.IsPlausible(fromFile, values));
        var (field, unit, fileUnit) = (requested.UnitField, requested.Unit.Symbol, fromFile.Unit.Symbol);
        var isStated = fromFile.Source == UnitSource.File;
        if (isRequestedPlausible == isFilePlausible ? isStated : isFilePlausible)
        {
            diagnostics.Warnings.Add(isStated
                ? SignalMessages.SharedUnitStatedOtherwise(field, unit, fromFile, fileUnit)
                : SignalMessages.SharedUnitImplausible(field, unit, fromFile, fileUnit));
            return fromFile;
        }

        if (isStated || isFilePlausible)
        {
            diagnostics.Warnings.Add(isStated
                ? SignalMessages.SharedUnitOverrides(field, unit, fromFile, fileUnit)
                : SignalMessages.SharedUnitAmbiguous(field, unit, fromFile, fileUnit));
        }

        return requested;
    }
}
