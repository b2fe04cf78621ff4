/// Typesets a term as LaTeX.
module internal R2Bandit.Spec.Latex

open System.Text.RegularExpressions
open R2Bandit.Spec.Printing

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

let rec private ofNotation (template: string) (arguments: string list) : string =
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

let private relation (sign: string) : string =
    match sign.Trim() with
    | "and" -> @"\;\text{ and }\;"
    | "," -> @",\qquad"
    | "⇒"
    | "⇔" -> @"\quad" + ofNotation (sign.Trim()) [] + @"\quad"
    | other -> ofNotation other []

let rec ofTerm (term: Term) : string =
    let within (least: Binding) (part: Term) =
        if binding part >= least then
            ofTerm part
        else
            @"\left(" + ofTerm part + @"\right)"

    let factor = within Binding.Multiplicative
    let group (part: Term) = "{" + ofTerm part + "}"

    match term with
    | Term.Policy name -> ofNotation (string<PolicyName> name) []
    | Term.Notation(template, arguments) -> ofNotation template (List.map ofTerm arguments)
    | Term.Defined(shown, _)
    | Term.Entry(_, shown) -> ofTerm shown
    | Term.Sum(left, right) -> within Binding.Additive left + " + " + within Binding.Additive right
    | Term.Difference(left, right) -> within Binding.Additive left + " - " + factor right
    | Term.Product(left, right) -> factor left + @"\," + factor right
    | Term.Dot(left, right) -> factor left + @" \cdot " + factor right
    | Term.Quotient(left, right) -> @"\frac" + group left + group right
    | Term.Power(root, Term.Quotient(above, below)) ->
        within Binding.Tight root
        + "^{"
        + factor above
        + "/"
        + within Binding.Tight below
        + "}"
    | Term.Power(root, exponent) -> within Binding.Tight root + "^" + group exponent
    | Term.Negative part -> "-" + factor part
    | Term.Root part -> @"\sqrt" + group part
    | Term.Absolute part -> @"\left|" + ofTerm part + @"\right|"
    | Term.Binder(operator, variable, body) ->
        let name, bound = ofNotation operator [], ofNotation variable []
        @"\underset{" + bound + "}{" + name + @"}\left[" + ofTerm body + @"\right]"
    | Term.Cases(condition, whenTrue, otherwise) ->
        $"\\begin{{cases}} %s{ofTerm whenTrue} & \\text{{if }} %s{ofTerm condition} \\\\ "
        + $"\\displaystyle %s{ofTerm otherwise} & \\text{{otherwise}} \\end{{cases}}"
    | Term.Relation(left, sign, right) -> ofTerm left + " " + relation sign + " " + ofTerm right
