/// The Bellman equation for Gaussian arms.
module internal R2Bandit.Verification.GaussianChecks

open R2Bandit.Spec
open R2Bandit.Verification.Judge

let private step: Check =
    let isStep (belief: Belief, z: Real) =
        match Bridge.armsOf belief with
        | [ Gaussian(mean, variance, noise) ] -> Learning.gaussianUpdateIsStep mean variance noise z
        | _ -> Claim.All []

    let posteriorSpread (belief: Belief, z: Real) =
        let arm = List.head (Bridge.armsOf belief)

        Arms.mean (Gaussians.stepped arm z)
        === Arms.mean arm + sqrt (Arms.variance arm) * z

    check
        ("gaussian-bellman/step", rounding, 200)
        (Cases.both (Priors.gaussian 1) (Cases.between "z" -4 4))
        isStep
        [ "σ in place of the step", posteriorSpread ]

let private scaling: Check =
    let value (belief: Belief) =
        Thompson.biserialCovariance belief ** 2R

    let scales = Cases.numbers "c" (fun scale -> scale > 0R) (Numbers.magnitude -1 1)

    let linearly ((scale: Real, shift: Real), belief: Belief) =
        Bellman.update 2R value (Gaussians.rescaled scale shift belief)
        === scale * Bellman.update 2R value belief

    check
        ("gaussian-bellman/scaling", rounding, 30)
        (Cases.both (Cases.both scales (Cases.between "b" -5 5)) (Priors.moderateGaussian 2))
        (fun ((scale, shift), belief) -> Gaussians.updateScales value scale shift belief)
        [ "c in place of c²", linearly ]

let private untruncated: Tolerance =
    absolute 1e-4 "1e-4: the library's values are good to 1e-5, and the spec integrates them on a grid"

/// Against a known arm the library's values are the most accurate. Each case takes over a hundred of them.
let private library: Check =
    let solves (policy: string) (belief: Belief) =
        let value = Library.solveWith (R2Bandit.SolveOptions()) policy >> Library.valueOf

        value belief
        === OneArmed.benefit belief
            + Gaussians.futureValue 0.1 value (Bridge.armsOf belief) 0

    let againstKnown = Priors.lastKnown (Priors.moderateGaussian 2)

    checkWith
        ("gaussian-bellman/library", untruncated, 1)
        (Cases.unshrunk againstKnown)
        solves
        "r2"
        [ "Thompson Sampling's value in place of the optimal one", "ts" ]

let all: Check list = [ step; scaling; library ]
