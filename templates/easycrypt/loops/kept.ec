wp; skip => &hr; do ?(apply Luck.likely_guard); apply Luck.likely_same.
by do !(beta zeta; (apply Luck.likely_end || apply Luck.likely_either || (apply Luck.likely_anyway => ?))).
