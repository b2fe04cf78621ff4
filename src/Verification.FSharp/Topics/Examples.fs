namespace R2Bandit.Verification

open R2Bandit.Spec

/// The arms at which an example can be worked.
type internal Needs =
    {
        Described: string
        Fit: Arm list -> bool
    }

[<RequireQualifiedAccess>]
module internal Needs =
    let private pair (described: string) (first: Arm -> bool) (second: Arm -> bool) : Needs =
        {
            Described = described
            Fit = fun arms -> arms.Length = 2 && first arms[0] && second arms[1]
        }

    let fewArms: Needs =
        {
            Described = "two to four arms"
            Fit = fun arms -> arms.Length <= 4
        }

    let twoArms: Needs =
        pair "two arms, such as beta:5,4 beta:2,2" (fun _ -> true) (fun _ -> true)

    let private orKnown (isOfFamily: Arm -> bool) (arm: Arm) : bool = isOfFamily arm || arm.IsKnown

    /// Several rounds are a finite sum only for these.
    let betaPair: Needs =
        pair "a Beta arm, then a Beta or known one, such as beta:5,4 beta:2,2" _.IsBeta (orKnown _.IsBeta)

    let gaussianPair: Needs =
        pair
            "a Gaussian arm, then a Gaussian or known one, such as normal:0,sd=1 known:0.5"
            _.IsGaussian
            (orKnown _.IsGaussian)

    let againstKnown: Needs =
        pair "an unknown arm, then a known one, such as beta:2,3 known:0.5" (_.IsKnown >> not) _.IsKnown

    let gaussianAgainstKnown: Needs =
        pair "a Gaussian arm, then a known one, such as normal:-0.2,sd=1 known:0" _.IsGaussian _.IsKnown

    let counts: Needs =
        let isCounted (arm: Arm) =
            arm.IsBeta
            && Arms.parameters arm
               |> List.forall (fun shape -> System.Double.IsInteger(float shape))

        {
            Described = "two to four Beta arms with whole shapes, such as 12/20 2/5"
            Fit = fun arms -> fewArms.Fit arms && List.forall isCounted arms
        }

/// The beliefs that examples share, and the ways to work one.
[<AutoOpen>]
module internal Examples =
    let betas (shapes: (int * int) list) : Belief =
        Independent [ for alpha, beta in shapes -> Beta(Real.ofInt alpha, Real.ofInt beta) ]

    let uniform: Belief = betas [ 1, 1; 1, 1 ]

    let uneven: Belief = betas [ 5, 4; 2, 2 ]

    /// The leader is also the better known arm, so R2 mixes.
    let contested: Belief = Bridge.inFloats (betas [ 3, 2; 1, 1 ])

    let (=>) (label: string) (value: Real) : string * string = label, Display.brief value

    let (==>) (label: string) (entries: Real list) : string * string =
        let isShort (entry: Real) =
            entry.IsExact && (string<Real> entry).Length <= 9

        let show =
            if List.forall isShort entries then
                string<Real>
            else
                float >> Float >> Display.brief

        label, Display.vector show entries

    /// For a regularizer, which divides by the gap.
    let unlessTied (belief: Belief) (quantity: Belief -> Real) : Real =
        if isTrue (Beliefs.gap belief === 0R) then
            Float nan
        else
            quantity belief

    /// What `solve` gives, with no truncation.
    let estimate (policy: string) (belief: Belief) : R2Bandit.PolicyResult =
        Library.solveWith (R2Bandit.SolveOptions()) policy belief

    /// The setting of results that come from `estimate`.
    let asSolved: string = ", as `solve` estimates it with no truncation"

    /// The lattice that leaves the better known Beta arm this many pulls. The other arm gets more, so counts are capped.
    let latticeWithRoom (pulls: int) (belief: Belief) : Lattice =
        let highest =
            Bridge.armsOf belief |> List.filter _.IsBeta |> List.map Arms.count |> List.max

        if highest > 300R then
            Runner.refuse $"This example solves lattices, and takes α + β up to 300, not %s{Display.full highest}."

        Truncated.at (int (ceil (float highest)) + pulls)

    /// To no more digits than an estimate is likely to have.
    let roughly (label: string) (entries: Real list) : string * string =
        match entries with
        | [ only ] -> label, Display.digits 3 (float only)
        | _ -> label, Display.vector (float >> Display.digits 3) entries

    let valueWithError (label: string) (result: R2Bandit.PolicyResult) : string * string =
        let value, error = float (Library.valueOf result), float (Library.errorOf result)

        label,
        Display.digits 5 value
        + (if error > 0.0 then $" ± %s{Display.digits 2 error}" else "")

    /// The spec's floats are trusted as far as a search for counterexamples takes them.
    let private requireInRange (arms: Arm list) : unit =
        let range = Extremes.ranges arms.Length

        let require (what: string) (low: float, high: float) (number: Real) =
            if not (low <= float number && float number <= high) then
                Runner.refuse
                    $"With %d{arms.Length} arms an example takes %s{what} from %s{Display.digits 6 low} to \
                      %s{Display.digits 6 high}, not %s{Display.full number}. 'r2bandit solve' takes any."

        let decades (low: int, high: int) =
            float (10R ** Real.ofInt low), float (10R ** Real.ofInt high)

        for arm in arms do
            require "means" (-(10.0 ** range.Means), 10.0 ** range.Means) (Arms.mean arm)

            match arm with
            | Beta(alpha, beta) -> List.iter (require "shapes" (decades range.Shapes)) [ alpha; beta ]
            | Gaussian(_, variance, noise) ->
                List.iter (require "variances" (decades range.Variances)) [ variance; noise ]
            | Gamma(shape, rate) -> List.iter (require "shapes and rates" (decades range.Shapes)) [ shape; rate ]
            | Known _ -> ()

    /// A fixed example, and another to work at the reader's arms. Its setting follows the belief, as in ", for 4 rounds".
    let workedApart
        (setting: string, work: unit -> Results)
        (needs: Needs)
        (suffix: string, workAt: Belief -> Results)
        : Example =
        let at (arms: Arm list) =
            let belief = Independent arms

            if not (needs.Fit arms) then
                Runner.refuse $"This example needs %s{needs.Described}."

            requireInRange arms
            $"%s{Display.belief belief}%s{suffix}.", workAt belief

        {
            Setting = setting
            Work = work
            At = at
        }

    /// One example, at this belief or at the reader's.
    let worked (belief: Belief) (needs: Needs) (suffix: string) (work: Belief -> Results) : Example =
        workedApart ($"{belief}%s{suffix}.", fun () -> work belief) needs (suffix, work)
