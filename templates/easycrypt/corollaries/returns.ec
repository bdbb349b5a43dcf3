by move=> *; byphoare => //; hoare; proc; conseq (: _ ==> true) => // *; beta iota; smt().
