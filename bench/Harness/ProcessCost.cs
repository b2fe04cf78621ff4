using System.Diagnostics;
using System.Globalization;

namespace R2Bandit.Benchmarks;

/// <summary>What one whole process took, and what it printed.</summary>
internal sealed record ProcessCost(double Seconds, double PeakMebibytes, string Output)
{
    /// <summary>Runs a program under GNU time, which reports the peak of resident memory.</summary>
    public static ProcessCost Measure(string program, string[] arguments)
    {
        var start = new ProcessStartInfo("time", ["-f", "%M", program, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed: {errors.Result}");
        double kibibytes = double.Parse(errors.Result.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture);
        return new ProcessCost(seconds, kibibytes / 1024, output);
    }

    public override string ToString() => $"{Seconds:0.000} s, {PeakMebibytes:0} MiB";
}
