using RigGateway.Fuzz;
using SharpFuzz;

switch (args)
{
    case ["instrument", var assembly]:
        Fuzzer.Instrument(assembly, type => type.StartsWith("RigGateway.", StringComparison.Ordinal), Options.Value);
        return 0;
    case ["seed", var name, var directory]:
        Directory.CreateDirectory(directory);
        foreach (var (index, seed) in Targets.All[name].Seeds.Index())
        {
            File.WriteAllBytes(Path.Combine(directory, $"{index}"), seed);
        }

        return 0;
    case ["replay", var name, var file]:
        Targets.All[name].Check(File.ReadAllBytes(file));
        return 0;
    case [var name]:
        Fuzzer.OutOfProcess.Run(input =>
        {
            using var bytes = new MemoryStream();
            input.CopyTo(bytes);
            Targets.All[name].Check(bytes.ToArray());
        });
        return 0;
    default:
        Console.Error.WriteLine(
            "Run tests/RigGateway.Fuzz/run.sh. To see what an input does: RigGateway.Fuzz replay TARGET FILE");
        return 2;
}
