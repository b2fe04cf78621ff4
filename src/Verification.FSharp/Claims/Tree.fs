namespace R2Bandit.Verification

open R2Bandit.Spec

/// The priors on which a written claim is checked.
[<RequireQualifiedAccess>]
type Family =
    /// Beta, Gaussian and finite priors, mixed.
    | All
    | Beta
    | Gaussian
    /// Finite joint priors, with correlations and ties. They have no n1 or n2.
    | Finite
    /// Poisson rewards, with Gamma beliefs.
    | Gamma

/// A quantity of a belief that a claim can name. Arms are numbered from 0.
[<RequireQualifiedAccess>]
type internal Quantity =
    | Mean of arm: int
    | Variance of arm: int
    | Count of arm: int
    | Alpha of arm: int
    | Beta of arm: int
    | Chance of arm: int
    | Regret of arm: int
    | Information of arm: int
    | ExpectedMax
    | ThompsonRegularizer
    | IdsRegularizer
    | R2Regularizer
    /// A policy's share for the first arm. Thompson Sampling's is a Chance, and a guard's is written out as a mix.
    | Share of Player
    | Value of Player

/// A policy whose value a claim can name.
and [<RequireQualifiedAccess>] internal Player =
    | R2
    | Thompson
    | Ids
    | Greedy
    | Guarded of weight: Real * Player
    /// After one or more improvement steps.
    | Improved of steps: int * Player
    /// One that only the library knows, or whose text has variables in it.
    | Other of text: string

/// A name that stands for every number in a range, both ends included.
type internal Variable = { Name: string; Low: Real; High: Real }

/// A point at which a claim is decided: a prior, and a value for each variable, by name.
type internal Case =
    {
        Prior: Belief
        Given: (string * Real) list
    }

[<RequireQualifiedAccess>]
type internal Unary =
    | Negative
    | Abs
    | Sign
    | Sqrt
    | Log
    | Exp
    | NormalCdf
    | NormalDensity

[<RequireQualifiedAccess>]
type internal Binary =
    | Add
    | Subtract
    | Multiply
    | Divide
    | Power
    | Min
    | Max

/// A user's expression.
[<RequireQualifiedAccess>]
type internal Node =
    | Number of Real
    | Pi
    | Variable of Variable
    | Name of Quantity
    | Apply of Unary * Node
    | Combine of Binary * Node * Node
    /// The expected value after one pull of the arm.
    | Next of arm: int * Node

/// A user's claim.
[<RequireQualifiedAccess>]
type internal Statement =
    /// The left side less the right has one of these signs.
    | Compare of left: Node * signs: Signs * right: Node
    | And of Statement * Statement
    | Or of Statement * Statement
    | Implies of condition: Statement * Statement

[<RequireQualifiedAccess>]
module internal Tree =
    let unary (operation: Unary) : Real -> Real =
        match operation with
        | Unary.Negative -> (~-)
        | Unary.Abs -> abs
        | Unary.Sign -> Real.sign
        | Unary.Sqrt -> sqrt
        | Unary.Log -> log
        | Unary.Exp -> exp
        | Unary.NormalCdf -> Special.normalCdf
        | Unary.NormalDensity -> Special.normalDensity

    let binary (operation: Binary) : Real -> Real -> Real =
        match operation with
        | Binary.Add -> (+)
        | Binary.Subtract -> (-)
        | Binary.Multiply -> (*)
        | Binary.Divide -> (/)
        | Binary.Power -> ( ** )
        | Binary.Min -> Real.min
        | Binary.Max -> Real.max

    /// Each quantity that the expression names, with the arms that are pulled on the way to it.
    let rec uses (node: Node) : (Quantity * int list) list =
        match node with
        | Node.Number _
        | Node.Pi
        | Node.Variable _ -> []
        | Node.Name quantity -> [ quantity, [] ]
        | Node.Apply(_, operand) -> uses operand
        | Node.Combine(_, left, right) -> uses left @ uses right
        | Node.Next(arm, body) -> [ for quantity, pulls in uses body -> quantity, arm :: pulls ]

    /// The expression and every part of it.
    let rec parts (node: Node) : Node seq =
        seq {
            yield node

            match node with
            | Node.Apply(_, operand)
            | Node.Next(_, operand) -> yield! parts operand
            | Node.Combine(_, left, right) -> yield! Seq.append (parts left) (parts right)
            | _ -> ()
        }

    /// How deep `next` is nested.
    let rec depth (node: Node) : int =
        match node with
        | Node.Next(_, body) -> 1 + depth body
        | Node.Apply(_, operand) -> depth operand
        | Node.Combine(_, left, right) -> max (depth left) (depth right)
        | _ -> 0

    /// What the expression adds up, whatever their signs.
    let rec terms (node: Node) : Node list =
        match node with
        | Node.Combine((Binary.Add | Binary.Subtract), left, right) -> terms left @ terms right
        | _ -> [ node ]

    /// The expression with each part changed, the innermost first.
    let rec map (change: Node -> Node) (node: Node) : Node =
        match node with
        | Node.Apply(operation, operand) -> Node.Apply(operation, map change operand)
        | Node.Combine(operation, left, right) -> Node.Combine(operation, map change left, map change right)
        | Node.Next(arm, body) -> Node.Next(arm, map change body)
        | _ -> node
        |> change

    let rec comparisons (statement: Statement) : (Node * Signs * Node) list =
        match statement with
        | Statement.Compare(left, signs, right) -> [ left, signs, right ]
        | Statement.And(first, second)
        | Statement.Or(first, second)
        | Statement.Implies(first, second) -> comparisons first @ comparisons second

    let sides (statement: Statement) : Node list =
        comparisons statement |> List.collect (fun (left, _, right) -> [ left; right ])
