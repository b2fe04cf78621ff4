/// The policies that a claim can name, as in V[ts+1]: how they are written, and what the spec says that they do.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Players

open System
open System.Text.RegularExpressions
open R2Bandit.Spec

/// The name that the library reads.
let rec name (player: Player) : string =
    match player with
    | Player.R2 -> "r2"
    | Player.Thompson -> "ts"
    | Player.Ids -> "ids"
    | Player.Greedy -> "greedy"
    | Player.Guarded(weight, inner) -> $"guard:{Float(float weight)}:%s{name inner}"
    | Player.Improved(steps, inner) -> $"(%s{name inner})+%d{steps}"
    | Player.Other text -> text

let private (|Groups|_|) (pattern: string) (text: string) : string list option =
    let found = Regex.Match(text, $@"^\s*%s{pattern}\s*$", RegexOptions.IgnoreCase)

    if found.Success then
        Some [ for group in Seq.tail found.Groups -> group.Value ]
    else
        None

let private guardPattern: string = $@"guard\s*:\s*(%s{Decimals.Pattern})\s*:(.+)"

let rec private inSpec (text: string) : Player option =
    match text with
    | Groups "r2" _ -> Some Player.R2
    | Groups "ts" _ -> Some Player.Thompson
    | Groups "ids" _ -> Some Player.Ids
    | Groups "greedy" _ -> Some Player.Greedy
    | Groups guardPattern [ weight; inner ] ->
        inSpec inner
        |> Option.map (fun player -> Player.Guarded(Decimals.parse weight, player))
    | Groups @"(.+)\+([0-9]{1,4})" [ inner; steps ] ->
        inSpec inner
        |> Option.map (fun player ->
            if int steps = 0 || player.IsR2 then
                player
            else
                Player.Improved(int steps, player))
    | Groups @"\((.+)\)" [ inner ] -> inSpec inner
    | _ -> None

/// The policy that the library knows by this text. Any other text is refused.
let read (text: string) : Player =
    R2Bandit.Policy.Parse text |> ignore
    inSpec text |> Option.defaultValue (Player.Other(text.Trim()))

let private placesOf (variable: string) : Regex =
    Regex $@"(?<![\w.])%s{variable}(?![\w.])"

let mentions (variable: Variable) (text: string) : bool = (placesOf variable.Name).IsMatch text

/// The policy's text with a number in place of each variable.
let fill (given: (string * Real) list) (text: string) : string =
    // With a point in it, a number after a plus is not taken for improvement steps.
    let written (value: Real) =
        let digits =
            (float value).ToString("0.0################e0", Globalization.CultureInfo.InvariantCulture)

        if value < 0R then $"(%s{digits})" else digits

    given
    |> List.fold (fun filled (variable, value) -> (placesOf variable).Replace(filled, written value)) text

/// The policy one improvement step earlier, whose value guides this one.
let before (steps: int) (origin: Player) : Player =
    if steps > 1 then
        Player.Improved(steps - 1, origin)
    else
        origin

/// The spec's definition of the policy, given every policy's value.
let rec policy (valueOf: Player -> ValueFunction) (player: Player) : Policy =
    match player with
    | Player.R2 -> Bellman.minimizer 2R (valueOf Player.R2)
    | Player.Thompson -> Thompson.thompson
    | Player.Ids -> Ids.ids
    | Player.Greedy -> Baselines.greedy
    | Player.Guarded(weight, inner) -> Guard.guard weight (policy valueOf inner)
    | Player.Improved(steps, origin) -> Bellman.minimizer 2R (valueOf (before steps origin))
    | Player.Other text -> invalidArg (nameof player) $"Only the library knows the policy '%s{text}'."

/// Whether its allocation comes from a value function.
let rec isGuided (player: Player) : bool =
    match player with
    | Player.R2
    | Player.Improved _ -> true
    | Player.Guarded(_, inner) -> isGuided inner
    // A variable stands for no step and no kind of policy, so a trailing +n or an r2 is in the text itself.
    | Player.Other text -> Regex.IsMatch(text, @"\+[0-9]+[\s)]*$|\br2\b", RegexOptions.IgnoreCase)
    | _ -> false
