using System.Security.Cryptography;
using System.Text;
using RigGateway.Files.Classes;

namespace RigGateway.Host.Classes;

/// <summary>
/// Stores opinions under the hash of a random token that only the student's device has, so that the device can revise
/// its opinion and nothing on the disk says whose it is.
/// </summary>
internal sealed class OpinionCollector(ClassStore store)
{
    public const int MaxOpinions = 250;

    // Limits each student to one opinion. It exists only in memory, and only while the class is open.
    private readonly Dictionary<string, string> _opinionIdsByStudent = [];

    public void SaveOpinion(StoredClass storedClass, StoredStudent student, Opinion opinion, string? token)
    {
        var previousId = _opinionIdsByStudent.GetValueOrDefault(student.Id);
        var id = Convert.ToHexStringLower(
            SHA256.HashData(token is null ? RandomNumberGenerator.GetBytes(32) : Encoding.UTF8.GetBytes(token)));
        var others = store.GetOpinions(storedClass).FindAll(other => other.Id != id && other.Id != previousId);
        if (others.Count >= MaxOpinions)
        {
            throw new ValidationException("too-many-opinions", ClassroomMessages.TooManyOpinions(MaxOpinions));
        }

        store.SaveOpinions(storedClass, [.. others, new(id, ClassJsonContext.Codec.Serialize(opinion))]);
        _opinionIdsByStudent[student.Id] = id;
    }

    public void ClearAuthors() => _opinionIdsByStudent.Clear();
}
