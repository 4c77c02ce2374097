namespace RigGateway.Files.Recordings;

internal static class ProgressExtensions
{
    public static IEnumerable<T> WithProgress<T>(this IEnumerable<T> items, Action<T> report) =>
        items.Select((item, index) =>
        {
            if (index % 8192 == 0)
            {
                report(item);
            }

            return item;
        });
}
