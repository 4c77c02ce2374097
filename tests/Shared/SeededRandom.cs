namespace RigGateway.Tests;

internal static class SeededRandom
{
    /// <summary>Checks a property on many random cases, the same ones in every run. A failure names its seed.</summary>
    public static void CheckProperty(int count, Action<Random> property)
    {
        for (var seed = 0; seed < count; seed++)
        {
            try
            {
                property(new Random(seed));
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"The property fails for seed {seed}.", error);
            }
        }
    }

    public static double NextBetween(this Random random, double min, double max) =>
        min + (max - min) * random.NextDouble();

    /// <summary>The bytes in pieces of random length, as a port might deliver them.</summary>
    public static IEnumerable<byte[]> SplitIntoChunks(this Random random, byte[] bytes)
    {
        for (var from = 0; from < bytes.Length;)
        {
            yield return bytes[from..(from = Math.Min(bytes.Length, from + random.Next(1, 20)))];
        }
    }
}
