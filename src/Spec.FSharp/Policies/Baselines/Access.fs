namespace R2Bandit.Spec

// The baselines in this folder are internal, and the agreement tests call them.
[<assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Properties")>]
do ()
