wp; skip => &hr; do ?(apply likely_guard); apply likely_same.
by do !(beta zeta; (apply likely_end || apply likely_either || (apply likely_anyway => ?))).
