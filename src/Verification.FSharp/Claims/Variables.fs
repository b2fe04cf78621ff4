/// The two-armed quantities that an expression can name, each from the spec's own definition.
module internal R2Bandit.Verification.Variables

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs

/// The spec's chances are good to about twelve digits at the largest shapes that are drawn.
let private accuracy = 1e-10

let private upTo (size: unit -> Real) (value: Real) : Estimate =
    if Real.isExact value then
        Estimate.exact value
    else
        Estimate.within (accuracy * float (size ())) value

/// The size of the terms from which expected maxima and regrets are added up.
let private scale (belief: Belief) () : Real =
    List.sumBy abs (means belief) + sqrt (List.sum (variances belief))

let private count (k: int) (belief: Belief) : Estimate =
    match belief with
    | Independent arms -> Estimate.exact (Arms.count arms[k])
    | _ -> Estimate.undefined

let private chance (belief: Belief) : Estimate =
    let p = (probabilityBest belief).[0]
    upTo (fun () -> p) p

let private regret (k: int) (belief: Belief) : Estimate =
    (armRegrets belief).[k]
    |> upTo (fun () -> scale belief () * (probabilityBest belief).[1 - k])

/// The difference of two informations is divided by the gap, and each is the square of a difference itself.
let private idsRegularizer (belief: Belief) : Estimate =
    let size () =
        100R * Ids.informationRatio belief * List.sum (Ids.information belief)
        / abs (gap belief)

    if isTrue (gap belief === 0R) then
        Estimate.undefined
    else
        upTo size (Ids.idsRegularizer belief)

let all: (string * (Belief -> Estimate)) list =
    [
        "mean1", means >> List.item 0 >> Estimate.exact
        "mean2", means >> List.item 1 >> Estimate.exact
        "var1", variances >> List.item 0 >> Estimate.exact
        "var2", variances >> List.item 1 >> Estimate.exact
        "n1", count 0
        "n2", count 1
        "p", chance
        "emax", (fun belief -> upTo (scale belief) (expectedMax belief))
        "regret1", regret 0
        "regret2", regret 1
        "nu_ts", (fun belief -> upTo (scale belief) (Thompson.biserialCovariance belief))
        "nu_ids", idsRegularizer
    ]

let byName: Map<string, Belief -> Estimate> = Map.ofList all
