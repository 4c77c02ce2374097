using System.Diagnostics;
using RigGateway.Benchmarks;

const string Alone = "--alone";

var all = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .ToDictionary(benchmark => benchmark.Name);

if (args is [Alone, var only])
{
    await foreach (var result in all[only].RunAsync())
    {
        Console.WriteLine(
            $"| {result.What} | {result.Ours} | {result.Peer} | {result.Target} | {(result.Met ? "yes" : "**no**")} |");
    }

    return 0;
}

if (args.FirstOrDefault(name => !all.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Use any of: {string.Join(", ", all.Keys.Order())}.");
    return 2;
}

Console.WriteLine("| What | Measured | Peer | Target | Met |\n|---|---|---|---|---|");
var status = 0;
foreach (var name in args.Length > 0 ? args : [.. all.Keys.Order()])
{
    // Each has a process of its own, so that none measures the heap that another has left.
    using var process = Process.Start(Environment.ProcessPath!, [Alone, name]);
    await process.WaitForExitAsync();
    status = process.ExitCode == 0 ? status : 1;
}

return status;
