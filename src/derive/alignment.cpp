#include "couplet/derive/alignment.hpp"

#include "couplet/trusted/base/limits.hpp"

namespace couplet::derive {

Pair<lang::Distributions> Stage::distributions() const {
  return {kernel::laws_of(code.left, Side::Left), kernel::laws_of(code.right, Side::Right)};
}

Term Stage::precondition_of(const lang::Coupling& coupling) const {
  lang::Bindings inputs;
  for (const Side side : both_sides)
    inputs.merge(
        lang::bind(on_side(callees()[side]->inputs, side), on_side(code[side][0]->call().arguments, side)));
  return substitute(lang::all_of(terms_of(coupling.pre)), inputs);
}

void for_each_stage(const Alignment& product, const std::function<void(const Stage&)>& visit) {
  for (const Stage& stage : product.stages) {
    visit(stage);
    for (const Alignment& inner : stage.inner) for_each_stage(inner, visit);
  }
}

std::size_t most_cases(const lang::Coupling& coupling) {
  return limits::proof_cases +
         2 * statements_of<form::If>(joined(coupling.programs.left->body, coupling.programs.right->body)).size();
}

std::size_t count_paths(const Block& block) {
  constexpr std::size_t many = 1'000'000;
  std::size_t paths = 1;
  for (const lang::StatementPtr& statement : block) {
    if (statement->is<form::If>())
      paths = std::min(many, paths * (count_paths(statement->body()) + count_paths(statement->otherwise())));
  }
  return paths;
}

}  // namespace couplet::derive
