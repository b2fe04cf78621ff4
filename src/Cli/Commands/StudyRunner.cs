using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;

namespace R2Bandit.Cli.Commands;

/// <summary>Runs a command once, or at each point of a study, with its tuning first.</summary>
/// <param name="lossName">What tuning makes least.</param>
internal sealed class StudyRunner(string lossName)
{
    private readonly StudyFlags flags = new(lossName);
    private readonly OutputFlags output = new(latex: true);
    private readonly Option<int?> threads = Flags.Threads();

    public Option[] Options => [.. flags.All, .. output.All, threads];

    public OutputRequest Output(ParseResult parsed) => output.Read(parsed);

    /// <summary>Reads every point before any is computed, so that a bad one costs no work.</summary>
    public (Study Study, TRequest[] Requests) Read<TRequest>(ParseResult parsed, Func<ParseResult, TRequest> read)
    {
        var study = flags.Read(parsed);
        if (study.Tuned is { } tuned)
        {
            At(study, 0, varied =>
                tuned.At(tuned.Values[^1], () => read(study.At(varied, tuned.Values[^1]))));
        }

        return (study, [.. Enumerable.Range(0, study.Varied?.Values.Length ?? 1).Select(point => At(
            study, point, varied => study.Tuned is { Values: [var first, ..] }
                ? study.Tuned.At(first, () => read(study.At(varied, first)))
                : read(study.At(varied, null))))]);
    }

    /// <summary>Each point's result. The loss is that of a request's first policy, and is infinite for none.</summary>
    public TResult[] Run<TRequest, TResult>(
        ParseResult parsed, (Study Study, TRequest[] Requests) points, Func<ParseResult, TRequest> read,
        Func<TRequest, RunControl, double> loss, Func<TRequest, Tuning?, RunControl, TResult> answer,
        ProgressLine progress)
    {
        var (study, requests) = points;
        int step = 0, stepsEach = 1 + (study.Tuned is null ? 0 : Tuner.MostTries(study.Tuned));
        RunControl Next() => progress.Control(parsed.GetValue(threads), step++, requests.Length * stepsEach);
        return [.. requests.Select((request, point) => At(study, point, varied =>
        {
            step = point * stepsEach;
            if (study.Tuned is not { } range)
                return answer(request, null, Next());
            var (best, least, tries) = Tuner.Search(
                range, value => range.At(value, () => loss(read(study.At(varied, value, isTuning: true)), Next())));
            return double.IsFinite(least)
                ? answer(read(study.At(varied, best)), new Tuning(range.Name, best, tries, study.TunedPolicy), Next())
                : throw new BanditInputException(
                    $"--tune found no finite {lossName} at any of {tries} values of {range.Name}. To see why, run "
                    + "one of them. A policy that has no value can be tuned in regret or simulate.");
        }))];
    }

    private static T At<T>(Study study, int point, Func<double?, T> work) => study.Varied is { } varied
        ? varied.At(varied.Values[point], () => work(varied.Values[point]))
        : work(null);
}
