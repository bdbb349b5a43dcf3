beta zeta; apply Luck.likely_end; [done | by clear => /=; smt()].
