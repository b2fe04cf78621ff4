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

let inLibrary (player: Player) : R2Bandit.Policy = R2Bandit.Policy.Parse(name player)

let rec private structure (text: string) : Player =
    match text with
    | Groups "r2" _ -> Player.R2
    | Groups "ts" _ -> Player.Thompson
    | Groups "ids" _ -> Player.Ids
    | Groups "greedy" _ -> Player.Greedy
    | Groups guardPattern [ weight; inner ] -> Player.Guarded(Decimals.parse weight, structure inner)
    | Groups @"(.+)\+([0-9]{1,4})" [ inner; steps ] ->
        match structure inner with
        | player when int steps = 0 || player.IsR2 -> player
        | player -> Player.Improved(int steps, player)
    | Groups @"\((.+)\)" [ inner ] -> structure inner
    | _ -> Player.Other(text.Trim())

/// The policy that the library knows by this text. Any other text is refused. The library's reading is the one that
/// counts, so the text is taken apart only where the parts mean the same to it.
let read (text: string) : Player =
    let meant, player = R2Bandit.Policy.Parse text, structure text

    try
        if inLibrary player = meant then
            player
        else
            Player.Other(text.Trim())
    with :? R2Bandit.BanditInputException ->
        Player.Other(text.Trim())

/// The policy before any guard or improvement step.
let rec private origin (player: Player) : Player =
    match player with
    | Player.Guarded(_, inner)
    | Player.Improved(_, inner) -> origin inner
    | _ -> player

let isInSpec (player: Player) : bool = not (origin player).IsOther

/// Whether its value is known to be finite.
let alwaysLearns (player: Player) : bool =
    List.contains (origin player) [ Player.R2; Player.Thompson; Player.Ids ]

/// How many value functions it takes to find its value.
let rec stages (player: Player) : int =
    match player with
    | Player.Guarded(_, inner) -> stages inner + (if inner.IsR2 then 1 else 0)
    | Player.Improved(steps, inner) -> stages inner + steps
    | _ -> 1

/// Its share for the first arm.
let rec share (player: Player) : Node =
    match player with
    | Player.Thompson -> Node.Name(Quantity.Chance 0)
    | Player.Guarded(weight, inner) ->
        let part (size: Real) (whose: Player) =
            Node.Combine(Binary.Multiply, Node.Number size, share whose)

        Node.Combine(Binary.Add, part weight Player.Thompson, part (1R - weight) inner)
    | _ -> Node.Name(Quantity.Share player)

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

/// The expression with a number for each variable. A policy that the numbers make meaningless has no value.
let bind (given: (string * Real) list) (node: Node) : Node =
    let ofPolicy (text: string) (make: Player -> Node) =
        try
            make (read (fill given text))
        with :? R2Bandit.BanditInputException ->
            Node.Number(Float nan)

    let change (part: Node) =
        match part with
        | Node.Variable variable -> Node.Number(given |> List.find (fst >> (=) variable.Name) |> snd)
        | Node.Name(Quantity.Value(Player.Other text)) -> ofPolicy text (Quantity.Value >> Node.Name)
        | Node.Name(Quantity.Share(Player.Other text)) -> ofPolicy text share
        | _ -> part

    if given.IsEmpty then node else Tree.map change node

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

/// The same with its value, on a lattice.
let rec solved (lattice: Lattice) (player: Player) : Solved =
    match player with
    | Player.R2 -> Truncated.optimal lattice
    | Player.Improved(steps, origin) -> Truncated.improveBy steps lattice (solved lattice origin)
    | Player.Guarded(weight, inner) -> Truncated.evaluate lattice (Guard.guard weight (solved lattice inner).Policy)
    | _ -> Truncated.evaluate lattice (policy (solved lattice >> _.Value) player)

/// Whether its allocation comes from a value function.
let rec isGuided (player: Player) : bool =
    match player with
    | Player.R2
    | Player.Improved _ -> true
    | Player.Guarded(_, inner) -> isGuided inner
    // A variable stands for no step and no kind of policy, so a trailing +n or an r2 is in the text itself.
    | Player.Other text -> Regex.IsMatch(text, @"\+[0-9]+[\s)]*$|\br2\b", RegexOptions.IgnoreCase)
    | _ -> false
