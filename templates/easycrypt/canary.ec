
(* Added for this run only. EasyCrypt must get here, outside any proof, and must refuse this. *)
lemma couplet_canary : false. proof. smt prover=[""]. qed.
