using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace RigGateway.Models.Patient.Parameters;

/// <summary>
/// A record whose writable properties are parameters of the patient, or further groups. Their names in snake_case are
/// the parameters' public names. The attribute makes trimming and Native AOT keep the properties of every subtype.
/// </summary>
[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)]
internal abstract record ParameterGroup
{
    /// <summary>In declaration order.</summary>
    public IEnumerable<PropertyInfo> GetWritableProperties() =>
        GetType().GetProperties().Where(property => property.CanWrite);
}
