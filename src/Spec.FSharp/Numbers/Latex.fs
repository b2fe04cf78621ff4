/// Turns the spec's Unicode notation into LaTeX.
module internal R2Bandit.Spec.Latex

open System.Text.RegularExpressions

let private commands: Map<string, string> =
    """α alpha β beta γ gamma δ delta θ theta λ lambda μ mu ν nu π pi σ sigma τ tau φ phi Δ Delta Λ Lambda Φ Phi
       Ψ Psi ψ psi · cdot × times ≤ le ≥ ge ≠ ne ⇒ Rightarrow ⇔ Leftrightarrow ∞ infty ‖ Vert | mid ∼ sim ℓ ell
       ρ rho Σ sum min min max max log log exp exp"""
        .Split([| ' '; '\r'; '\n' |], System.StringSplitOptions.RemoveEmptyEntries)
    |> Array.chunkBySize 2
    |> Array.map (fun pair -> pair[0], $"\\%s{pair[1]} ")
    |> Map.ofArray

/// An argument, a script (one token, or any in brackets), a barred letter, a word, or any other character.
let private token: Regex =
    Regex(
        @"\{(?<argument>\d+)\}|(?<script>[_^])(\((?<scripted>[^)]*)\)|(?<scripted>\{\d+\}|[A-Za-z0-9]+|.))"
        + @"|[A-Za-z]\u0304|[A-Za-z][A-Za-z0-9]*|."
    )

let private spell (word: string) : string =
    match word with
    | _ when commands.ContainsKey word -> commands[word]
    | "E" -> @"\mathbb{E}"
    | "ℛ" -> @"\mathcal{R}"
    | "ℬ" -> @"\mathcal{B}"
    | " " -> @"\,"
    | "−" -> "-"
    | "′" -> "'"
    | "²" -> "^{2}"
    | "⋆" -> @"^{\star}"
    | _ when word.EndsWith '\u0304' -> $"\\bar{{%c{word[0]}}}"
    | _ when word.Length > 1 -> $"\\mathrm{{%s{word}}}"
    | _ -> word

/// LaTeX spaces operators and punctuation by itself.
let private withoutSpareSpaces (template: string) : string =
    Regex.Replace(template, " ?([=|+−×·≤≥≠<>,;‖∼]) ?", "$1")

let rec ofNotation (template: string) (arguments: string list) : string =
    let isTall =
        template.Contains 'Σ'
        || arguments |> List.exists (fun argument -> argument.Contains @"\frac")

    let translate (found: Match) =
        if isTall && "([".Contains found.Value then
            @"\left" + found.Value
        elif isTall && ")]".Contains found.Value then
            @"\right" + found.Value
        elif found.Groups["argument"].Success then
            arguments[int found.Groups["argument"].Value]
        elif found.Groups["script"].Success then
            let scripted = ofNotation found.Groups["scripted"].Value arguments
            found.Groups["script"].Value + "{" + scripted + "}"
        else
            spell found.Value

    token.Replace(withoutSpareSpaces template, translate).Replace(@"\,\max \,", @"\max ")
