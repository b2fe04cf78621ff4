namespace R2Bandit.Benchmarks;

/// <summary>The whole decide command on long files and on many arms.</summary>
internal sealed class DecideBenchmark : IBenchmark
{
    private const int Million = 1_000_000;

    public string Name => "decide";

    public void Run(Bench bench)
    {
        var folder = Directory.CreateTempSubdirectory("r2bandit-bench-");
        try
        {
            string path = Path.Combine(folder.FullName, "experiment.csv");
            LongFiles(bench, path, "binary", random => random.NextDouble() < 0.05 ? "1" : "0");
            double splitting = LongFiles(bench, path, "numeric", random => $"{100 * random.NextDouble():0.00}");
            var users = Bench.Tool($"decide {path} --unit user_id", runs: 1);
            bench.Compare("Ten million users, with `--unit`", users, users.Seconds / splitting, isSpeed: false);
            ManyArms(bench, path);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Leaves the longer file in place, and returns the seconds that splitting its lines takes.</summary>
    private static double LongFiles(Bench bench, string path, string kind, Func<Random, string> reward)
    {
        WriteObservations(path, Million, reward);
        var shorter = Bench.Tool($"decide {path}");
        WriteObservations(path, 10 * Million, reward);
        var longer = Bench.Tool($"decide {path}");
        double splitting = Bench.Seconds(() => _ = File.ReadLines(path).Sum(line => line.Split(',').Length), runs: 1);

        bench.Compare($"Ten million {kind} rows", longer, longer.Seconds / splitting, isSpeed: false);
        bench.Check(
            $"memory for ten million {kind} rows",
            $"{longer.PeakMebibytes:0} MiB, against {shorter.PeakMebibytes:0} MiB for one million",
            "at most 10% more",
            longer.PeakMebibytes <= 1.1 * shorter.PeakMebibytes);
        return splitting;
    }

    private static void ManyArms(Bench bench, string path)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(1, 200).Select(arm => $"{arm},{random.Next(900, 1100)},{random.Next(30, 60)}");
        File.WriteAllLines(path, rows.Prepend("variant,visitors,conversions"));
        double start = Bench.Tool("--version").Seconds;
        foreach (var (label, options) in new[] { ("200 arms", ""), ("200 arms and a batch", " --batch 10000") })
        {
            var cost = Bench.Tool($"decide {path}{options}");
            bench.Compare(label, cost, cost.Seconds / start, isSpeed: false);
        }
    }

    private static void WriteObservations(string path, int rows, Func<Random, string> reward)
    {
        var random = new Random(1);
        var lines = Enumerable.Range(1, rows).Select(user => $"{user},variant_{random.Next(4)},{reward(random)}");
        File.WriteAllLines(path, lines.Prepend("user_id,variant,reward"));
    }
}
