/// A user's prior as the spec's belief. Each float is read as the short decimal or simple fraction that it stands for.
[<RequireQualifiedAccess>]
module R2Bandit.Verification.ExactPriors

open System.Text.RegularExpressions
open R2Bandit.Spec

/// A variance may have been written as a standard deviation, whose square has twice the digits.
let private variance (number: Real) : Real =
    let isShort (digits: int) (value: Real) =
        Decimals.rounded digits (float value) = value

    let asWritten, deviation =
        Decimals.meant (float number), Decimals.meant (sqrt (float number))

    if isShort 12 deviation && not (isShort 12 asWritten) then
        deviation ** 2R
    else
        asWritten

let internal arm (belief: R2Bandit.Belief) : Arm =
    match Bridge.toSpec belief with
    | Gaussian(mean, spread, noise) -> Gaussian(Decimals.meant (float mean), variance spread, variance noise)
    | other -> Arms.map (float >> Decimals.meant) other

/// Independent arms.
let ofArms (arms: R2Bandit.Belief seq) : Belief =
    Independent [ for each in arms -> arm each ]

let private joint (weights: Real list) (means: Real list list) : Belief =
    if weights.IsEmpty || List.min weights < 0R || List.sum weights = 0R then
        Runner.refuse "The scenarios need weights that are not negative, and not all zero."
    elif
        means.Length <> weights.Length
        || means |> List.exists (fun each -> each.Length <> means.Head.Length)
    then
        Runner.refuse "Each scenario needs a weight, and a mean for every arm."

    List.zip weights means
    |> List.filter (fst >> (<>) 0R)
    |> List.unzip
    ||> Priors.finiteOf

/// A finite joint prior as a counterexample shows it: "θ = (1, 0) with probability 1/3; θ = (0, 1) with …".
let parse (text: string) : Belief =
    let number = Decimals.FractionPattern

    let scenario (part: string) =
        let found =
            Regex.Match(
                part,
                $@"^\s*(?:θ|theta)\s*=\s*\((?:\s*(%s{number})\s*(?:,|(?=\))))+\)\s*with probability\s+(%s{number})\s*$"
            )

        if not found.Success then
            Runner.refuse $"'%s{part.Trim()}' is no scenario. Write one as in: θ = (0.2, 1/3) with probability 1/2"

        Decimals.parseFraction found.Groups[2].Value,
        [ for mean in found.Groups[1].Captures -> Decimals.parseFraction mean.Value ]

    text.Split ';' |> List.ofArray |> List.map scenario |> List.unzip ||> joint
