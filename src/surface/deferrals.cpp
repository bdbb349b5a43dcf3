#include "couplet/surface/deferrals.hpp"

namespace couplet::lang {

DeferHint deferral_of(const Coupling& coupling, Side side, const Term& table, const std::string& fresh, Terms taken,
                      const Span& span) {
  const Term marks = variable(fresh, Side::Own, Type::array(Type::boolean()));
  append(taken, joined(joined(coupling.programs[side]->variables, coupling.outcomes()), {marks}));
  const Term sample = fresh_variable(table.name() + "_drawn", table.type().element(), taken);
  return {{side, table, marks, variable(sample.name(), Side::Own, sample.type())}, span};
}

Coupling with_deferrals(Coupling coupling, const Hints& hints) {
  for (const DeferHint& each : hints.deferrals) {
    if (each.deferred) coupling.programs = each.deferred->coupling.programs;
  }
  return coupling;
}

}  // namespace couplet::lang
