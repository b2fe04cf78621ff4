/// Writes facts in SMT-LIB, and reads a solver's point back.
module internal R2Bandit.Verification.SmtLib

open System.Text.RegularExpressions
open Fractions

let private apply (operator: string) (operands: string list) : string =
    match operands with
    | [ only ] -> only
    | _ -> $"""(%s{operator} %s{String.concat " " operands})"""

let private term (names: string array) (monomial: bigint, coefficient: bigint) : string =
    apply
        "*"
        [
            if coefficient.Sign < 0 then
                $"(- {-coefficient})"
            elif monomial.IsZero || not coefficient.IsOne then
                string<bigint> coefficient

            for unknown, power in Polynomial.powers monomial do
                yield! List.replicate power names[unknown]
        ]

let private relation (signs: Signs) : string =
    match signs with
    | Signs.Negative -> "<"
    | Signs.NotPositive -> "<="
    | Signs.Zero -> "="
    | Signs.NotZero -> "distinct"
    | Signs.NotNegative -> ">="
    | Signs.Positive -> ">"
    | _ -> invalidArg (nameof signs) $"{signs} is no fact about a number."

/// Declares the unknowns, and asserts the facts.
let assertions (names: string array) (facts: Facts) : string =
    String.concat
        "\n"
        [
            for name in names do
                $"(declare-const %s{name} Real)"
            for KeyValue(polynomial, signs) in facts do
                let sum = polynomial.Terms |> List.ofArray |> List.map (term names) |> apply "+"
                $"(assert (%s{relation signs} %s{sum} 0))"
        ]

/// A whole problem, for any solver.
let problem (assertions: string) : string =
    $"(set-logic QF_NRA)\n%s{assertions}\n(check-sat)\n(reset)\n"

/// The rational values in the answer to get-value. An irrational one is left out.
let values (answer: string) : Map<string, Fraction> =
    let entry =
        @"\((?<name>\w+)\s+(?<minus>\(-\s+)?(\(/\s+(?<above>\d+)\.0\s+(?<below>\d+)\.0\)|(?<above>\d+)\.0)\)"

    Map
        [
            for found in Regex.Matches(answer, entry) do
                let part (name: string) = found.Groups[name]

                let below =
                    if (part "below").Success then
                        bigint.Parse (part "below").Value
                    else
                        1I

                let size = Fraction(bigint.Parse (part "above").Value, below)
                (part "name").Value, (if (part "minus").Success then -size else size)
        ]
