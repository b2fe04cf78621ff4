/// Finds the exact difference of two sides that floats cannot tell apart, as regret1 and regret2 at equal means.
/// Each irrational quantity becomes an unknown, and the difference is exact if the unknowns cancel.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Identities

open System.Collections.Generic
open R2Bandit.Spec

/// What an unknown stands for.
type private Atom =
    | Whole of Node
    | Function of Unary * Rational
    | Pair of Binary * Rational * Rational

/// The arms with the same belief as this one, itself included.
let private twinsOf (belief: Belief) (k: int) : int list =
    match belief with
    | Independent arms -> List.init arms.Length id |> List.filter (fun j -> arms[j] = arms[k])
    | _ -> [ k ]

/// The same expression about the earliest twins of its arms. A share is of the first arm, so it stays as it is.
let private canonical (belief: Belief) (node: Node) : Node =
    let renamed = Dictionary<int, int>()

    let rename (k: int) =
        if not (renamed.ContainsKey k) then
            renamed[k] <- twinsOf belief k |> List.find (renamed.ContainsValue >> not)

        renamed[k]

    let favoursAnArm (quantity: Quantity, _) =
        match quantity with
        | Quantity.Value player -> not (Players.isInSpec player)
        | _ -> quantity.IsShare

    let change (part: Node) =
        match part with
        | Node.Name quantity -> Node.Name(Quantities.renumber rename quantity)
        | Node.Next(k, body) -> Node.Next(rename k, body)
        | _ -> part

    if List.exists favoursAnArm (Tree.uses node) then
        node
    else
        Tree.map change node

let private constantOf (form: Rational) : Real option =
    if form.Factors.IsEmpty then
        Some(Exact form.Scale)
    else
        None

/// A quantity in terms of fewer others, by results that the catalogue checks.
let private rewritten (belief: Belief) (quantity: Quantity) : Node option =
    let arms, name = Beliefs.armCount belief, Node.Name

    let minus (left: Node) (right: Node) =
        Node.Combine(Binary.Subtract, left, right)

    let times (left: Node) (right: Node) =
        Node.Combine(Binary.Multiply, left, right)

    let last = twinsOf belief (arms - 1)

    match quantity with
    | Quantity.Regret k -> Some(minus (name Quantity.ExpectedMax) (name (Quantity.Mean k)))
    | Quantity.Chance k when List.contains k last ->
        [ for j in List.except last [ 0 .. arms - 1 ] -> name (Quantity.Chance j) ]
        |> List.fold minus (Node.Number 1R)
        |> times (Node.Number(Real.fraction 1 last.Length))
        |> Some
    | Quantity.ThompsonRegularizer ->
        let part (k: int) =
            times (name (Quantity.Chance k)) (name (Quantity.Regret k))

        Some(times (Node.Number 2R) (Node.Combine(Binary.Add, part 0, part 1)))
    | Quantity.Share player when last.Length = arms && Players.isInSpec player ->
        Some(Node.Number(Real.fraction 1 arms))
    | _ -> None

/// The expression as a rational function of unknowns.
let private formOf (evaluate: Node -> Estimate) (belief: Belief) : Node -> Rational =
    let atoms = Dictionary<Atom, int>(HashIdentity.Structural)

    let unknown (atom: Atom) =
        atoms.TryAdd(atom, atoms.Count) |> ignore
        Rational.unknown atoms[atom]

    let exactOr (atom: Atom) (estimate: Estimate) =
        match estimate.Value with
        | Exact fraction when estimate.Radius = 0.0 -> Rational.constant fraction
        | _ -> unknown atom

    let signOf (node: Node) (form: Rational) =
        match constantOf form, evaluate node with
        | Some constant, _ -> Some(compare constant 0R)
        | _, estimate when abs (float estimate.Value) > estimate.Radius -> Some(compare estimate.Value 0R)
        | _ -> None

    let rec form (node: Node) : Rational =
        match node with
        | Node.Apply(operation, operand) -> applied operation operand (form operand)
        | Node.Combine(operation, left, right) -> combined operation (left, form left) (right, form right)
        | Node.Name quantity when not (evaluate node).Value.IsExact && (rewritten belief quantity).IsSome ->
            form (rewritten belief quantity).Value
        | _ -> exactOr (Whole(canonical belief node)) (evaluate node)

    and applied (operation: Unary) (operand: Node) (inner: Rational) : Rational =
        match operation, constantOf inner with
        | Unary.Negative, _ -> Rational.negate inner
        | _, Some constant -> exactOr (Function(operation, inner)) (Estimate.unary operation (Estimate.exact constant))
        | Unary.Abs, _ when (signOf operand inner).IsSome ->
            Rational.multiply (Rational.whole (signOf operand inner).Value) inner
        | _ -> exactOr (Function(operation, inner)) (evaluate (Node.Apply(operation, operand)))

    and combined (operation: Binary) (left: Node, first: Rational) (right: Node, second: Rational) : Rational =
        match operation, constantOf second with
        | Binary.Add, _ -> Rational.add [] first second
        | Binary.Subtract, _ -> Rational.subtract first second
        | Binary.Multiply, _ -> Rational.multiply first second
        | Binary.Divide, _ -> Rational.multiply first (Rational.power second -1)
        | Binary.Power, Some(Real.Whole power) when abs power <= 8 -> Rational.power first power
        | Binary.Power, _ -> unknown (Pair(operation, first, second))
        | _ ->
            match signOf (Node.Combine(Binary.Subtract, left, right)) (Rational.subtract first second) with
            | Some sign -> if (sign < 0) = operation.IsMin then first else second
            | None -> unknown (Pair(operation, first, second))

    form

/// The left side less the right, if that is a fraction. Both must have a finite value at the belief.
let lead (evaluate: Node -> Estimate) (belief: Belief) (left: Node) (right: Node) : Real option =
    try
        constantOf (formOf evaluate belief (Node.Combine(Binary.Subtract, left, right)))
    with GivenUp _ ->
        None
