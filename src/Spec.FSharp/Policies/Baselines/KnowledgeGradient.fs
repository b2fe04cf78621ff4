/// The knowledge gradient.
module internal R2Bandit.Spec.KnowledgeGradient

open R2Bandit.Spec.Beliefs

/// The expected rise of the best mean from one pull of arm k.
let rise (belief: Belief) (k: int) : Real =
    afterPull (means >> List.max) belief k - List.max (means belief)

/// With this many rounds left, the highest mean + (left − 1) · rise.
let knowledgeGradient (left: int) (belief: Belief) : Allocation =
    eachArm belief (fun k -> (means belief).[k] + Real.ofInt (left - 1) * rise belief k)
    |> Simplex.highest
