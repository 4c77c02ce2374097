using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient;

/// <summary>A number of the virtual patient that can be changed by name.</summary>
public sealed class PatientParameter
{
    private readonly PropertyInfo[] _path;

    private PatientParameter(PropertyInfo[] path, double value)
    {
        _path = path;
        var units = path.Select(property => property.GetCustomAttribute<UnitAttribute>()).ToArray();
        var own = units[^1]!;
        Name = string.Join('.', path.Select(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name)));
        LocalizedUnit = (own.Name is null ? units[^2]! : own).ToMessage();
        Default = value;

        // In decimal, so that a limit is the very number that a user types after reading it.
        var (tenth, tenfold) = (own.CanBeZero ? 0 : (decimal)value / 10, (decimal)value * 10);
        Min = double.IsNaN(own.Min) ? (double)Math.Min(tenth, tenfold) : own.Min;
        Max = double.IsNaN(own.Max) ? (double)Math.Max(tenth, tenfold) : own.Max;
    }

    /// <summary>Every parameter, organ by organ.</summary>
    public static IReadOnlyList<PatientParameter> All { get; } = [.. GetParameters(new Physiology(), [])];

    /// <summary>The path from the organ to the number, such as <c>systemic.aorta.compliance</c>.</summary>
    public string Name { get; }

    /// <summary>The unit, or an empty string for a pure number.</summary>
    [JsonIgnore]
    public string Unit => LocalizedUnit.ToString();

    [JsonInclude]
    [JsonPropertyName("unit")]
    internal Message LocalizedUnit { get; }

    /// <summary>The value in a resting adult.</summary>
    public double Default { get; }

    /// <summary>The lowest value accepted.</summary>
    public double Min { get; }

    /// <summary>The highest value accepted.</summary>
    public double Max { get; }

    /// <exception cref="ArgumentException">There is no such parameter.</exception>
    internal static PatientParameter GetByName(string name) =>
        All.FirstOrDefault(parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ModelInputException(PatientMessages.UnknownParameter(name, FindNearest(name).Name));

    /// <exception cref="ArgumentException">The value is outside the limits.</exception>
    internal Physiology SetValue(Physiology physiology, double value)
    {
        RangeGuard.ThrowIfOutOfRange(Name, value, Min, Max, LocalizedUnit);
        return (Physiology)ReplaceValue(physiology, _path, value);
    }

    private static IEnumerable<PatientParameter> GetParameters(ParameterGroup group, PropertyInfo[] path) =>
        group.GetWritableProperties().SelectMany(property => property.GetValue(group) switch
        {
            double value => [new PatientParameter([.. path, property], value)],
            var child => GetParameters((ParameterGroup)child!, [.. path, property]),
        });

    /// <summary>A nested <c>with</c> expression along a path that is known only at run time.</summary>
    private static ParameterGroup ReplaceValue(ParameterGroup group, ReadOnlySpan<PropertyInfo> path, double value)
    {
        var copy = group with { };
        path[0].SetValue(
            copy, path.Length == 1 ? value : ReplaceValue((ParameterGroup)path[0].GetValue(group)!, path[1..], value));
        return copy;
    }

    /// <summary>The name that shares most pairs of letters, which tolerates both a typo and a missing organ.</summary>
    private static PatientParameter FindNearest(string name)
    {
        var inputPairs = GetBigrams(name.ToLowerInvariant());
        return All.MaxBy(parameter => (GetBigrams(parameter.Name).Count(inputPairs.Contains), -parameter.Name.Length))!;

        static HashSet<(char, char)> GetBigrams(string text) => [.. text.Zip(text.Skip(1))];
    }
}
