namespace R2Bandit.Verification

open R2Bandit.Spec

/// One round of a policy, seen through a potential Φ.
type internal Round =
    {
        Belief: Belief
        Allocation: Allocation
        Potential: Real
        /// For each arm, Φ's expected value after a pull of it.
        Later: Real list
        /// Parts of the round's margin. The prover shows that none is negative, so they need no trust.
        Certificate: Real list
    }

/// A number with its derivative: forward-mode automatic differentiation.
[<Sealed>]
type internal Dual(value: Real, slope: Real) =
    member _.Parts: Real * Real = value, slope

    static member Of(number: Real) : Real * Real =
        match number with
        | Indeterminate(:? Dual as dual) -> dual.Parts
        | _ -> number, 0R

    interface IIndeterminate with
        member _.Apply(operation: Operation, arguments: Real list) : Real =
            let result =
                match operation, List.map Dual.Of arguments with
                | Operation.Add, [ x, dx; y, dy ] -> Dual(x + y, dx + dy)
                | Operation.Multiply, [ x, dx; y, dy ] -> Dual(x * y, x * dy + y * dx)
                | Operation.NormalCdf, [ x, dx ] -> Dual(Special.normalCdf x, Special.normalDensity x * dx)
                | Operation.NormalDensity, [ x, dx ] -> Dual(Special.normalDensity x, -x * Special.normalDensity x * dx)
                | _ -> raise (GivenUp "only sums, products, Φ and φ can be differentiated")

            Indeterminate result

        member _.Compare(_, _) : int =
            raise (GivenUp "a function with cases cannot be differentiated")

        member _.AreEqual(_, _) : bool =
            raise (GivenUp "a function with cases cannot be differentiated")

/// How a quantity bends, as a function of the belief's expectations E f(θ). This is disciplined convex programming.
[<System.Flags>]
type internal Curvature =
    | Unknown = 0
    | Convex = 1
    | Concave = 2
    | Linear = 3

/// The rules that take the prover from one round to whole results. A rule gives a scope whose unknowns obey its
/// conclusion, and whose premises the prover must also prove. `Given` states each.
[<RequireQualifiedAccess>]
module internal Rules =
    /// The tower rule, with Jensen's inequality: a quantity's expected value after a pull, from its value now.
    /// `later` gives an unknown that stands for it.
    let tower (algebra: Algebra) (curvature: Curvature) (now: Real) (later: unit -> Real) : Real =
        algebra.Rely Given.tower

        if curvature = Curvature.Linear then
            now
        else
            let average = later ()
            algebra.Rely Given.jensen

            match curvature with
            | Curvature.Convex -> algebra.Assume(Signs.NotNegative, average - now)
            | Curvature.Concave -> algebra.Assume(Signs.NotPositive, average - now)
            | _ -> ()

            average

    /// The potential rule's premise. The scope must hold every belief that pulls can reach from it.
    let potentialFalls (rounds: Scope<Round>) : Premise =
        Scopes.premise "the potential's fall in a round" Given.potential rounds (fun round ->
            let cost =
                Regret.regretToThe 2R round.Belief round.Allocation
                + dot round.Allocation round.Later

            Claim.All
                [
                    for part in round.Potential :: round.Allocation @ round.Certificate do
                        part >== 0R
                    List.sum round.Allocation === 1R
                    cost + List.sum round.Certificate <== round.Potential
                ])

    /// The potential rule: each case, with the policy's squared regret over any number of rounds.
    let potential (round: Algebra -> 'T -> Round) (cases: Scope<'T>) : Scope<'T * Real> =
        cases
        |> Scopes.extend (fun algebra case ->
            let squared = algebra.Unknown("squared", Signs.NotNegative)
            algebra.Assume(Signs.NotPositive, squared - (round algebra case).Potential)
            case, squared)
        |> Scopes.resting [ potentialFalls (Scopes.extend round cases) ]

    /// The witness rule: each parameter, with the instance that is offered for it.
    let witness (instance: 'T -> 'Instance) (parameters: Scope<'T>) : Scope<'T * 'Instance> =
        parameters
        |> Scopes.extend (fun algebra parameter ->
            algebra.Rely Given.witness
            parameter, instance parameter)

    let private rises (f: Real -> Real) : Premise =
        Scopes.number "every x" "x"
        |> Scopes.extend (fun algebra x ->
            algebra.Rely Given.normalSlopes
            snd (Dual.Of(f (Indeterminate(Dual(x, 1R))))))
        |> fun slopes -> Scopes.premise "the sign of the derivative" Given.derivative slopes isPositive

    let private supposeIncreasing (algebra: Algebra) (f: Real -> Real) (x: Real) (y: Real) : unit =
        algebra.AssumeSameSign(f y - f x, y - x)

    /// The derivative rule: any two numbers, which the function keeps in order.
    let increasing (f: Real -> Real) : Scope<Real * Real> =
        Scopes.numbers "every two points" "x" 2
        |> Scopes.extend (fun algebra points ->
            supposeIncreasing algebra f points[0] points[1]
            points[0], points[1])
        |> Scopes.resting [ rises f ]

    /// The derivative rule: each case, with the function's root between the two ends. The case's point is on the side
    /// of the root that the function's sign shows.
    let root (f: Real -> Real) (low: Real, high: Real) (point: 'T -> Real) (cases: Scope<'T>) : Scope<'T * Real> =
        let changesSign =
            Scopes.premise "the change of sign" Given.derivative (Scopes.constants [ low; high ]) (fun ends ->
                Claim.All [ exceeds 0R (f ends[0]); isPositive (f ends[1]) ])

        cases
        |> Scopes.extend (fun algebra case ->
            let root = algebra.Unknown("root", Signs.Any)
            algebra.Suppose(Claim.All [ exceeds root low; exceeds high root; f root === 0R ])
            supposeIncreasing algebra f root (point case)
            case, root)
        |> Scopes.resting [ rises f; changesSign ]
