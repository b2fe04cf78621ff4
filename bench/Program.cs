using R2Bandit.Benchmarks;

IBenchmark[] all =
[
    .. typeof(IBenchmark).Assembly.GetTypes()
        .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IBenchmark)))
        .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
        .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal),
];

var chosen = args.Length == 0
    ? Array.FindAll(all, benchmark => !benchmark.IsStudy)
    : Array.FindAll(all, benchmark => args[0].Split(',').Contains(benchmark.Name));
if (chosen.Length == 0)
{
    Console.Error.WriteLine(
        $"Unknown benchmark '{args[0]}'. Choose from: {string.Join(", ", all.Select(b => b.Name))}.");
    return 2;
}

var bench = new Bench([.. args.Skip(1)]);
foreach (var benchmark in chosen)
{
    Console.WriteLine($"\n## {benchmark.Name}");
    benchmark.Run(bench);
}

return bench.Failures == 0 ? 0 : 1;
