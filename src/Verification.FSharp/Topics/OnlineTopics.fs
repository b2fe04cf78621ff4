/// Section 4: the online form, and its regularizers for R2 and IDS.
module internal R2Bandit.Verification.OnlineTopics

open R2Bandit.Spec
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.OnlineTheorems

let private nu: Real = named "ν"

/// A claim about the online minimiser, with the argmin written out.
let asArgmin (claim: Claim) : Formula list =
    conclude claim |> spelling [ "x⋆"; "L" ]

let expectedReward () : Passage =
    say
        "An allocation's expected reward $x$ lies between the posterior means $m$:"
        (define (Regret.expectedReward pi anyAllocation))

let parabola () : Passage =
    show
        "online-form/minimiser"
        "For any $ν$ the objective is a parabola in $x$. Its minimiser is the vertex, kept between the two means:"
        (state (onlineMinimizer pi nu === clippedVertex pi nu))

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
        Title = "R2 as online optimization"
        Source = "Equations 7 and 8"
        Meaning =
            "R2 minimises this round's squared regret plus a charge on greed, and the charge is the future regret \
             that exploring would save."
        Result =
            fun () ->
                [
                    show
                        "online-form/any-value"
                        "For two arms with different means, R2's expected reward is"
                        (asArgmin (bellmanIsOnlineOptimization anyValue pi))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "where the regularizer is the future value that the trailer saves, for each unit of reward \
                         that it gives up:"
                        (define (Bellman.regularizer anyValue pi))
                    Equations.futureValue ()
                    expectedReward ()
                ]
        Conditions = "The optimal $V$ gives R2. A policy's own $V$ gives that policy improved."
        Steps =
            fun () ->
                [
                    show
                        "online-form/linear"
                        "In the [Bellman equation](bellman-equation.md), $r(q)²$ is $(E max θ − x)²$. With two arms \
                         $x$ fixes $q$, and the future term is a straight line in that reward:"
                        (conclude (futureIsLinearInReward (Bellman.futureValues anyValue pi) pi anyAllocation))
                    say
                        "Constants do not move a minimiser, so only the slope is left. A negative slope [acts as zero \
                         does](positive-part.md)."
                        []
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
        Title = "A negative regularizer is greedy"
        Source = "Section 4.1, remark"
        Meaning =
            "When the leader is also the arm that teaches more, nothing is traded off, and a regularizer of zero does \
             as well as a negative one."
        Result =
            fun () ->
                [
                    show
                        "positive-part/exact"
                        "For two arms with means $m$,"
                        (state (negativeRegularizerIsGreedy pi nu))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "where the [online form](online-form.md) chooses an expected reward between the two means:"
                        (define (onlineMinimizer pi nu) |> spelling [ "L" ])
                ]
        Conditions = "This is why the regularizers of R2 and IDS keep only the positive part of their ratios."
        Steps =
            fun () ->
                [
                    parabola ()
                    say
                        "$E max θ$ is at least the higher mean. With $ν ≤ 0$ the vertex is higher still, so it is \
                         always moved back to that mean."
                        []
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
        Title = "The rule for equal means"
        Source = "Section 4.1, remark"
        Meaning =
            "When the means are equal, exploring is free, and R2 gives everything to the arm with the better future."
        Result =
            fun () ->
                [
                    show
                        "equal-means/any-value"
                        "For two arms with equal means $m$, R2's share for the first depends on their futures alone:"
                        (state (equalMeansRule anyValue pi))
                ]
        Definitions = fun () -> [ Equations.futureValue () ]
        Conditions =
            "The regularizer divides by the gap, so it has no value here. The paper leaves equal futures open; an \
             even split means that the order of the arms never matters. Floats that agree to twelve digits count as \
             equal."
        Steps =
            fun () ->
                [
                    show
                        "equal-means/regret"
                        "Every allocation has the same regret:"
                        (state (equalMeansCostAlike pi anyAllocation))
                    say
                        "So the [Bellman equation](bellman-equation.md) has only $q·F$ left to minimise, and that is \
                         least at a single arm."
                        []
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
        Title = "Information-Directed Sampling"
        Source = "Equations 9 and 10"
        Meaning =
            "IDS pays the least squared regret for each unit of information, and that is the online form again, with \
             no Bellman equation to solve."
        Result =
            fun () ->
                [
                    say
                        "IDS plays the allocation with the least information ratio, and $Ψ$ is that least ratio:"
                        (defineVector (Ids.ids pi))
                    show
                        "ids/exact"
                        "For two arms with different means $m$, its expected reward is"
                        (asArgmin (idsIsOnlineOptimization pi) @ define (Ids.idsRegularizer pi)
                         |> abreast)
                ]
        Definitions =
            fun () ->
                [
                    say
                        "An arm's information is how much its expected mean varies with the best arm $A⋆$:"
                        (defineForEachArm Ids.information)
                ]
        Conditions = "The policy takes any number of arms."
        Steps =
            fun () ->
                [
                    show
                        "ids/break-even"
                        "Price information at $Ψ$. Then no allocation gains on balance, and IDS breaks even:"
                        (state (idsBreaksEven pi anyAllocation) |> abreast)
                    say
                        "So IDS minimises $r(q)² + q·F$ with $F = −Ψ I$. That is [R2's problem](online-form.md) with \
                         information in the place of future regret."
                        []
                ]
        Example = worked (betas [ 7, 3; 1, 1 ]) Needs.fewArms "" example
        Spec =
            [
                "Ids.information"
                "Ids.ids"
                "Ids.idsRegularizer"
                "OnlineTheorems.idsIsOnlineOptimization"
            ]
        Library = [ "IdsPolicy.Allocate"; "Minimizer.Ratio" ]
    }

let all: Topic list = [ onlineForm; positivePart; equalMeans; ids ]
