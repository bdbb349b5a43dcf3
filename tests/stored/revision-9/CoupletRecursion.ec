(* A function that recurses on an integer is its own body, taken often enough. *)
require AllCore.

theory Recursion.
import AllCore.

op [opaque smt_opaque] fixed ['a 'b] (height : 'a -> int) (body : ('a -> 'b) -> 'a -> 'b) (x : 'a) : 'b =
  iter (max 0 (height x) + 1) body (fun _ => witness) x.
end Recursion.
