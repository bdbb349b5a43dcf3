// Terms as they stand in a theorem or a proof.
#pragma once

#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {

/// A formula or expression, with the place where it was written.
struct Clause {
  Term term;
  Span span = {};
  bool inferred = false;
};

using Clauses = std::vector<Clause>;

inline Terms terms_of(const Clauses& clauses) { return mapped(clauses, std::mem_fn(&Clause::term)); }

struct Lambda {
  Term parameter;
  Term body;

  [[nodiscard]] Term operator()(const Term& argument) const { return substitute(body, {{parameter, argument}}); }
};

}  // namespace couplet::lang
