/// Section 4: the online form, and its regularizers for R2 and IDS.
module internal R2Bandit.Verification.OnlineTopics

open R2Bandit.Spec
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.OnlineTheorems

let private nu: Real = named "ν"

let private onlineForm: Topic =
    let formulas () =
        define (Regret.expectedReward pi anyAllocation)
        @ define (onlineObjective pi nu (named "x"))
        @ define (onlineMinimizer pi nu)
        @ state (onlineMinimizerIsBest pi nu anyAllocation)
        @ define (Bellman.regularizer anyValue pi)
        @ state (bellmanIsOnlineOptimization anyValue pi)

    let example () =
        let belief, r2 = contested, Truncated.optimal (Truncated.at 8)
        let regularizer = Bellman.regularizer r2.Value belief

        [
            "regularizer" => regularizer
            "minimiser of the online objective" => onlineMinimizer belief regularizer
            "expected reward of R2" => Regret.expectedReward belief (r2.Policy belief)
        ]

    {
        Name = "online-form"
        Aliases = [ "equation-7"; "equation-8" ]
        Title = "R2 as online optimization"
        Source = "Equations 7 and 8"
        Formulas = formulas
        Conditions =
            "Two arms with different means, and squared regret. The optimal V gives R2; a policy's own V gives that \
             policy improved."
        Meaning =
            "Choosing q is the same as choosing the expected reward x. Regret alone would push x to the higher mean, \
             and the regularizer charges for doing so. R2's charge is the future regret that exploring saves, \
             for each unit of reward that it gives up."
        Example = "Beta(3, 2) × Beta(1, 1), truncated at 8.", example
        Spec =
            [
                "OnlineForm.onlineMinimizer"
                "Bellman.regularizer"
                "OnlineTheorems.bellmanIsOnlineOptimization"
            ]
        Library = [ "PolicyResult.Regularizer"; "Minimizer.Penalized" ]
    }

let private positivePart: Topic =
    {
        Name = "positive-part"
        Aliases = []
        Title = "A negative regularizer is greedy"
        Source = "Section 4.1, remark"
        Formulas = fun () -> state (negativeRegularizerIsGreedy pi nu)
        Conditions = "Two arms."
        Meaning =
            "When the leading arm is also the one that teaches more, nothing is traded off. \
             The ratio that defines the regularizer is then negative, and replacing it by zero changes no decision."
        Example =
            "The minimiser at Beta(5, 4) × Beta(2, 2), whose means are 5/9 and 1/2.",
            fun () ->
                [
                    for price in [ -1R; 0R; 1R / 4R ] -> $"ν = {price}" => onlineMinimizer uneven price
                ]
        Spec = [ "Bellman.regularizer"; "OnlineTheorems.negativeRegularizerIsGreedy" ]
        Library = [ "PolicyResult.Regularizer" ]
    }

let private equalMeans: Topic =
    let example () =
        let r2 = Truncated.optimal (Truncated.at 5)

        [
            for belief in [ betas [ 2, 2; 1, 1 ]; uniform ] -> $"{belief}" ==> r2.Policy belief
        ]

    {
        Name = "equal-means"
        Aliases = []
        Title = "The rule for equal means"
        Source = "Section 4.1, remark"
        Formulas = fun () -> state (equalMeansRule anyValue pi)
        Conditions = "Two arms. Floats that agree to twelve digits count as equal."
        Meaning =
            "With equal means every allocation has the same regret, so exploring is free and the regularizer has no \
             value. The paper leaves equal futures open; here they are split evenly, so the order of the arms never \
             matters."
        Example = "R2's allocation, truncated at 5.", example
        Spec = [ "Bellman.minimizer"; "OnlineTheorems.equalMeansRule" ]
        Library = [ "Minimizer.Penalized" ]
    }

let private ids: Topic =
    let formulas () =
        define (Ids.information pi).[0]
        @ define (Ids.informationRatio pi)
        @ defineVector (Ids.ids pi)
        @ define (Ids.idsRegularizer pi)
        @ state (idsIsOnlineOptimization pi)

    {
        Name = "ids"
        Aliases = [ "equation-9"; "equation-10" ]
        Title = "Information-Directed Sampling"
        Source = "Equations 9 and 10"
        Formulas = formulas
        Conditions =
            "An arm's information is how much its expected mean varies with which arm is the best. \
             The policy takes any number of arms; the regularizer needs two, with different means."
        Meaning =
            "IDS pays the least squared regret for each unit of information. Its regularizer is a tension, as R2's is, \
             with information in the place of future regret. So it needs no Bellman equation."
        Example =
            "Beta(5, 4) × Beta(2, 2).",
            fun () ->
                [
                    "information" ==> Ids.information uneven
                    "allocation" ==> Ids.ids uneven
                    "regularizer" => Ids.idsRegularizer uneven
                ]
        Spec =
            [
                "Ids.information"
                "Ids.ids"
                "Ids.idsRegularizer"
                "OnlineTheorems.idsIsOnlineOptimization"
            ]
        Library = [ "IdsAllocator.Allocate"; "Minimizer.Ratio" ]
    }

let private ownRegularizer: Topic =
    let allocation (text: string) =
        $"`nu:%s{text}`" ==> regularized (Expression.quantity text) uneven

    {
        Name = "regularizer"
        Aliases = [ "nu" ]
        Title = "A policy from your own regularizer"
        Source = "Section 4.3"
        Formulas =
            fun () ->
                define (regularized (fun _ -> nu) pi).[0]
                @ state (regularizerRecoversThompson pi)
        Conditions = "Two arms. In the second line ν is Thompson Sampling's regularizer."
        Meaning =
            "`--policy nu:EXPR` plays the online form with any regularizer. At equal means it splits evenly, \
             whereas Thompson Sampling does not, so `nu:nu_ts` and `ts` have slightly different values."
        Example =
            "The allocation at Beta(5, 4) × Beta(2, 2).",
            fun () -> List.map allocation [ "nu_ts"; "1.1*nu_ts"; "0.5*nu_ts" ]
        Spec = [ "OnlineForm.regularized"; "OnlineTheorems.regularizerRecoversThompson" ]
        Library = [ "Policy.Regularized" ]
    }

let all: Topic list = [ onlineForm; positivePart; equalMeans; ids; ownRegularizer ]
