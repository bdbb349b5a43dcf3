// A potential over a piece of a program, which the rules for loops that end use for their own means.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

Product as_product(const lang::Block& code, Side side) {
  const Terms variables = free_variables(joined(expressions_in(code), written_by(code)));
  Product product = {renamed(code, lang::bind(variables, on_side(variables, side)))};
  for (const lang::StatementPtr& loop : statements_of<form::While>(product.code))
    product.loops[loop.get()] = nullptr;
  return product;
}

Stops listed_stops(const Product& product, Stop end, const std::vector<Stop>& inner) {
  const lang::Block loops = statements_of<form::While>(product.code);
  require(loops.size() == inner.size(), "the code holds a loop that the rule does not provide for");
  std::map<const lang::Statement*, Stop> stops = {{nullptr, std::move(end)}};
  for (std::size_t i = 0; i < loops.size(); ++i) stops[loops[i].get()] = inner.at(i);
  for (auto& entry : stops) {
    if (!entry.second.potential.is_bound_after) entry.second.potential.bound = {};
  }
  return [stops](const lang::Statement* loop) { return stops.at(loop); };
}

}  // namespace

Passage::Passage(const lang::Block& code, Side side, Terms known, Potential bound, Stop end,
                 const std::vector<Stop>& inner, const Faults& faults, bool reversed)
    : product(as_product(code, side)),
      calculus(product, {std::move(known), std::move(bound), listed_stops(product, std::move(end), inner), faults,
                         reversed}) {}

SideConditions Passage::side_conditions() const {
  SideConditions owed;
  const auto add_run = [&](const Terms& path, const Runs& part) {
    if (part.kind == Runs::Kind::Draw) oblige(owed, {path, {part.distribution.proper(), {part.span, "weights"}}});
    for (const Formula& known : part.stop.known) {
      for (const Term& each : conjuncts(known.term)) oblige(owed, {path, {each, {known.span, "invariant"}}});
    }
  };
  for (const Stretch& each : calculus.stretches())
    for_each_run(each.from == nullptr ? calculus.whole() : calculus.runs_of(each.code), each.known, add_run);
  oblige(owed, calculus.sign(nullptr));
  return joined(owed, calculus.side_conditions());
}

}  // namespace couplet::kernel
