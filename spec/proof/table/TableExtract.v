(** Turns the table and its network into OCaml, for table.ml.  Numbers become OCaml's, so that trees can be large. *)
From Coq Require Import Arith Extraction ExtrOcamlBasic ExtrOcamlNatInt.
From Raymond Require Import Spec TableModel TableSpec.

Extract Inlined Constant Nat.eqb => "Int.equal".
Extract Constant Nat.ltb => "fun (a : int) b -> a < b".
Extraction Inline provided.
Extraction "steps.ml" Table.Init Table.Next.
