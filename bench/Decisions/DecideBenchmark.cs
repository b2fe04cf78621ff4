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
            LongFiles(bench, path, "numeric", random => $"{100 * random.NextDouble():0.00}");
            ManyUsers(bench, path);
            ManyArms(bench, path);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void LongFiles(Bench bench, string path, string kind, Func<Random, string> reward)
    {
        WriteObservations(path, Million, reward);
        var shorter = Bench.Tool($"decide {path}");
        WriteObservations(path, 10 * Million, reward);
        var longer = Bench.Tool($"decide {path}");
        double splitting = Bench.Seconds(() => _ = File.ReadLines(path).Sum(line => line.Split(',').Length), runs: 1);

        bench.Report(
            $"ten million {kind} rows",
            $"{longer.Seconds:0.00} s, {longer.Seconds / splitting:0.0} times reading and splitting the lines",
            "under 5 s",
            longer.Seconds < 5);
        bench.Report(
            $"memory for ten million {kind} rows",
            $"{longer.PeakMebibytes:0} MiB, against {shorter.PeakMebibytes:0} MiB for one million",
            "at most 10% more",
            longer.PeakMebibytes <= 1.1 * shorter.PeakMebibytes);
    }

    /// <summary>Reads the last of the long files, in which each row has an id of its own.</summary>
    private static void ManyUsers(Bench bench, string path)
    {
        var cost = Bench.Tool($"decide {path} --unit user_id", runs: 1);
        bench.Report(
            "ten million users with --unit",
            $"{cost.PeakMebibytes:0} MiB, {cost.Seconds:0.0} s",
            "under 1 GiB",
            cost.PeakMebibytes < 1024);
    }

    private static void ManyArms(Bench bench, string path)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(1, 200).Select(arm => $"{arm},{random.Next(900, 1100)},{random.Next(30, 60)}");
        File.WriteAllLines(path, rows.Prepend("variant,visitors,conversions"));
        double start = Bench.Tool("--version").Seconds;
        foreach (string options in (string[])["", " --batch 10000"])
        {
            double seconds = Bench.Tool($"decide {path}{options}").Seconds;
            string figure = $"{seconds:0.00} s, {seconds / start:0.0} times start-up";
            bench.Report($"200 arms{options}", figure, "under 1 s", seconds < 1);
        }
    }

    private static void WriteObservations(string path, int rows, Func<Random, string> reward)
    {
        var random = new Random(1);
        var lines = Enumerable.Range(1, rows).Select(user => $"{user},variant_{random.Next(4)},{reward(random)}");
        File.WriteAllLines(path, lines.Prepend("user_id,variant,reward"));
    }
}
