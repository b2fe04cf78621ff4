/// Section 4: the online form, and its regularizers for R2 and IDS.
module internal R2Bandit.Verification.OnlineTopics

open R2Bandit.Spec
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.OnlineTheorems

let private nu: Real = named "ν"

/// A claim about the online minimiser, with the argmin written out.
let asArgmin (claim: Claim) : Formula list =
    conclude claim |> spelling [ "x⋆"; "L" ]

let expectedReward () : Slot =
    slot "expected-reward" (define (Regret.expectedReward pi anyAllocation))

let parabola () : Slot =
    checkedSlot "parabola" "online-form/minimiser" (state (onlineMinimizer pi nu === clippedVertex pi nu))

let private onlineForm: Topic =
    let results (belief: Belief) (regularizer: Real) (q: Allocation) =
        [
            "regularizer", regularizer
            "minimiser of the online objective", onlineMinimizer belief regularizer
            "expected reward of R2", Regret.expectedReward belief q
        ]

    let example () =
        let r2 = Truncated.optimal (Truncated.at 8)

        results contested (Bellman.regularizer r2.Value contested) (r2.Policy contested)
        |> List.map ((<||) (=>))

    let atOwn (belief: Belief) =
        let r2 = estimate "r2" belief

        [
            for label, value in results belief (Library.regularizerOf r2) (Library.reals r2.Allocation) ->
                roughly label [ value ]
        ]

    {
        Name = "online-form"
        Aliases = [ "equation-7"; "equation-8"; "online-optimization"; "tension"; "nu_r2" ]
        Source = "Equations 7 and 8"
        Slots =
            lazy
                [
                    checkedSlot
                        "bellman-is-online-optimization"
                        "online-form/any-value"
                        (asArgmin (bellmanIsOnlineOptimization anyValue pi))
                    slot "regularizer" (define (Bellman.regularizer anyValue pi))
                    Equations.futureValue ()
                    expectedReward ()
                    checkedSlot
                        "future-is-linear-in-reward"
                        "online-form/linear"
                        (conclude (futureIsLinearInReward (Bellman.futureValues anyValue pi) pi anyAllocation))
                ]
        Example = workedApart ("Beta(3, 2) × Beta(1, 1), truncated at 8.", example) Needs.twoArms (asSolved, atOwn)
        Spec =
            [
                "OnlineForm.onlineMinimizer"
                "Bellman.regularizer"
                "OnlineTheorems.bellmanIsOnlineOptimization"
            ]
        Library = [ "PolicyResult.Regularizer"; "Minimizer.Penalized" ]
    }

let private positivePart: Topic =
    let example (belief: Belief) =
        [
            for price in [ -1R; 0R; 1R / 4R ] -> $"ν = {price}" => onlineMinimizer belief price
        ]

    {
        Name = "positive-part"
        Aliases = []
        Source = "Section 4.1, remark"
        Slots =
            lazy
                [
                    checkedSlot
                        "negative-regularizer-is-greedy"
                        "positive-part/exact"
                        (state (negativeRegularizerIsGreedy pi nu))
                    slot "online-minimizer" (define (onlineMinimizer pi nu) |> spelling [ "L" ])
                    parabola ()
                ]
        Example = worked uneven Needs.twoArms ": the minimiser" example
        Spec = [ "Bellman.regularizer"; "OnlineTheorems.negativeRegularizerIsGreedy" ]
        Library = [ "PolicyResult.Regularizer" ]
    }

let private equalMeans: Topic =
    let example () =
        let r2 = Truncated.optimal (Truncated.at 5)

        [
            for belief in [ betas [ 2, 2; 1, 1 ]; uniform ] -> $"{belief}" ==> r2.Policy belief
        ]

    let atOwn (belief: Belief) =
        [
            "gap" => Beliefs.gap belief
            roughly "R2's allocation" (Library.reals (estimate "r2" belief).Allocation)
        ]

    {
        Name = "equal-means"
        Aliases = [ "ties" ]
        Source = "Section 4.1, remark"
        Slots =
            lazy
                [
                    checkedSlot "equal-means-rule" "equal-means/any-value" (state (equalMeansRule anyValue pi))
                    Equations.futureValue ()
                    checkedSlot
                        "equal-means-cost-alike"
                        "equal-means/regret"
                        (state (equalMeansCostAlike pi anyAllocation))
                ]
        Example = workedApart ("R2's allocation, truncated at 5.", example) Needs.twoArms (asSolved, atOwn)
        Spec = [ "Bellman.minimizer"; "OnlineTheorems.equalMeansRule" ]
        Library = [ "Minimizer.Penalized" ]
    }

let private ids: Topic =
    let example (belief: Belief) =
        [
            "information" ==> Ids.information belief
            "allocation" ==> Ids.ids belief
            if Beliefs.armCount belief = 2 then
                "regularizer" => unlessTied belief Ids.idsRegularizer
        ]

    {
        Name = "ids"
        Aliases = [ "equation-9"; "equation-10"; "information"; "information-ratio"; "nu_ids" ]
        Source = "Equations 9 and 10"
        Slots =
            lazy
                [
                    slot "ids" (defineVector (Ids.ids pi))
                    checkedSlot
                        "ids-is-online-optimization"
                        "ids/exact"
                        (asArgmin (idsIsOnlineOptimization pi) @ define (Ids.idsRegularizer pi)
                         |> abreast)
                    slot "information" (defineForEachArm Ids.information)
                    checkedSlot "ids-breaks-even" "ids/break-even" (state (idsBreaksEven pi anyAllocation) |> abreast)
                ]
        Example = worked (betas [ 7, 3; 1, 1 ]) Needs.fewArms "" example
        Spec =
            [
                "Ids.information"
                "Ids.ids"
                "Ids.idsRegularizer"
                "OnlineTheorems.idsIsOnlineOptimization"
                "MutualIds.mutualIds"
            ]
        Library = [ "IdsPolicy.Allocate"; "Minimizer.Ratio" ]
    }

let all: Topic list = [ onlineForm; positivePart; equalMeans; ids ]
