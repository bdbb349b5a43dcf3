#include "couplet/surface/costs.hpp"

namespace couplet::lang {

Term if_finite(const RatioHints& ratio, const Term& comparison) { return all_of({ratio.finite, comparison}); }

Term as_hint(const RatioHints& ratio, const Term& invariant) {
  return rewrite(invariant, [&](const Term& part) {
    return part.is(Op::And) ? all_of(filtered(part.args(), [&](const Term& each) { return each != ratio.finite; }))
                            : part;
  });
}

OneSided precondition_on(const Coupling& coupling, Side side) {
  OneSided known;
  for (const Term& part : conjuncts(all_of(terms_of(coupling.pre)))) {
    for (std::size_t i = 0; part.is(Op::Equal) && i < 2; ++i) {
      const Term& named = part.arg(i);
      if (named.is(Op::Variable) && named.side() == opposite(side) &&
          !mentions_side(part.arg(1 - i), opposite(side)))
        known.alike.emplace(named, part.arg(1 - i));
    }
  }
  for (const Clause& clause : coupling.pre) {
    for (const Term& part : conjuncts(clause.term)) {
      const Term moved = substitute(part, known.alike);
      if (moved.is(Op::Equal) && moved.arg(0) == moved.arg(1)) continue;
      (mentions_side(moved, opposite(side)) ? known.others : known.own).push_back({moved, clause.span});
    }
  }
  return known;
}

}  // namespace couplet::lang
