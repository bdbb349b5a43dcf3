beta zeta; apply likely_end; [done | by clear => /=; smt()].
