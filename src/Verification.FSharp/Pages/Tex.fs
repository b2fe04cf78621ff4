/// A statement as LaTeX, for a document that loads amsmath and amssymb.
module internal R2Bandit.Verification.Tex

open System.Text.RegularExpressions

let private words (text: string) : string =
    let escaped = Regex.Replace(Prose.withoutLinks text, "[%&#_]", @"\$0")
    Regex.Replace(escaped, "`([^`]*)`", @"\texttt{$1}")

let private prose (text: string) : string =
    Prose.render words (fun formula -> $"$%s{formula.Latex.TrimEnd()}$") text

let statement (topic: Topic) : string =
    [
        $"%% %s{topic.Title} (%s{topic.Source})"
        for passage in topic.Statement() do
            prose passage.Words

            for formula in passage.Formulas do
                $"\\[ %s{formula.Latex.TrimEnd()} \\]"
        prose topic.Conditions
    ]
    |> String.concat "\n"
