namespace R2Bandit.Verification

open R2Bandit.Spec
open R2Bandit.Verification.Syntax

/// The priors on which a written claim is checked.
[<RequireQualifiedAccess>]
type Family =
    /// The other three, mixed.
    | All
    | Beta
    | Gaussian
    /// Finite joint priors, with correlations and ties. They have no n1 or n2.
    | Finite

/// Arithmetic over the two-armed quantities mean1, mean2, var1, var2, n1, n2, p, emax, regret1, regret2, nu_ts
/// and nu_ids. Text that cannot be read raises a BanditInputException that points at the place.
[<RequireQualifiedAccess>]
module Expression =
    let private evaluator (belief: Belief) : Node -> Estimate =
        let variable = memoised (fun _ (name: string) -> Variables.byName[name] belief)

        let rec evaluate (node: Node) =
            match node with
            | Number value -> Estimate.exact value
            | Variable name -> variable name
            | Unary(operation, operand) -> operation (evaluate operand)
            | Binary(operation, left, right) -> operation (evaluate left) (evaluate right)

        evaluate

    /// An expression such as "0.5*nu_ts" as a function of a two-armed belief. It is NaN where it is undefined.
    let quantity (text: string) : Belief -> Real =
        let node = readExpression text
        fun belief -> (evaluator belief node).Value

    /// A comparison that rounding could tip either way by more than this decides nothing.
    let private coarsest = 1e-7

    let private decide (leftSide: Node, relation: Relation, rightSide: Node) (belief: Belief) : Judge.Finding =
        let evaluate = evaluator belief
        let left, right = evaluate leftSide, evaluate rightSide
        let radius = Real.ofFloat (left.Radius + right.Radius)
        let miss = Judge.excess left.Value relation right.Value
        let relative = Judge.scaled left.Value right.Value

        if not (Estimate.isDefined left && Estimate.isDefined right) then
            Judge.Undefined
        elif miss > (if radius = 0R then 0R else radius) then
            Judge.failure left.Value relation right.Value
        elif miss > -radius && relative radius > coarsest then
            Judge.Undefined
        else
            Judge.Holds(relative miss, (radius = 0R))

    let private priors (family: Family) : Cases<Belief> =
        let beta = Priors.anyOf [ Priors.wholeBeta 2; Priors.beta 2; Priors.beta 2 ]

        match family with
        | Family.All -> Priors.anyOf [ beta; Priors.gaussian 2; Priors.finite 2 ]
        | Family.Beta -> beta
        | Family.Gaussian -> Priors.gaussian 2
        | Family.Finite -> Priors.finite 2

    /// Refuses a claim that cannot be read, without checking it.
    let requireClaim (text: string) : unit = readClaim text |> ignore

    /// Checks "EXPR = EXPR", or the same with ≤ or ≥, in 3000 cases unless the search says otherwise.
    let check (text: string) (family: Family) (search: Search) (run: R2Bandit.RunControl) : Verdict =
        let tolerance = "a bound on the rounding error, carried through the expression"
        Runner.run (text, tolerance, 3000) (priors family) (decide (readClaim text)) search run
