/// Weighted sums and recursions, of which the definitions are made.
[<AutoOpen>]
module internal R2Bandit.Spec.Sums

open System

/// A weight of zero silences even an infinite term.
let dot (weights: Real list) (values: Real list) : Real =
    match weights, values with
    | Vector left, Vector right -> Symbolic(Term.Dot(left, right))
    | _ -> List.fold2 (fun sum weight value -> if weight = 0R then sum else sum + weight * value) 0R weights values

/// The weighted sum of outcomes 0, 1, …, without a look at those that cannot happen.
let average (weights: Real list) (outcome: int -> Real) : Real =
    dot
        weights
        (weights
         |> List.mapi (fun index weight -> if weight = 0R then 0R else outcome index))

/// Lets a recursive definition visit each state once.
let memoised (define: ('State -> 'Result) -> 'State -> 'Result) : 'State -> 'Result =
    let known =
        Collections.Concurrent.ConcurrentDictionary<'State, 'Result>(HashIdentity.Structural)

    let rec recall (state: 'State) = known.GetOrAdd(state, define recall)
    recall
