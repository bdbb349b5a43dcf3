#include "states.hpp"

#include <set>

#include <fmt/core.h>

#include "couplet/lang/print.hpp"
#include "couplet/support/text.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

constexpr std::size_t most_shown = 24;

bool is_unknown(const Term& term) { return term.is(Op::Call) && !term.function().body; }

/// A variable that the kernel made is a later value of the variable it is named after.
std::string label_of(const Term& term) {
  const std::string text = to_string(term);
  if (text.ends_with("#middle")) return replaced(text, "#middle", " in the middle program");
  return text.find('#') == std::string::npos ? text : "new " + text.substr(0, text.find('#'));
}

/// The numbers themselves first, then their neighbours and what lies between them, which links them step by step.
Terms around(const std::set<lang::Rational>& numbers) {
  constexpr std::size_t most = 64;
  Terms landmarks = mapped(numbers, lang::integer);
  for (const lang::Rational& each : numbers) {
    for (const int offset : {-1, 1}) add_unique(landmarks, lang::integer(each + offset));
  }
  for (lang::Rational between = *numbers.begin(); between < *numbers.rbegin() && landmarks.size() < most; ++between)
    add_unique(landmarks, lang::integer(between));
  return landmarks;
}

}  // namespace

FailingState::FailingState(const Terms& hypotheses, const Obligation& obligation) : blame_(obligation.blame) {
  const Terms formulas = joined({obligation.formula}, hypotheses);
  const Terms free = free_variables(formulas);
  // The ghost that bounds a variant is the proof's own.
  state_ = filtered(free, [&](const Term& each) {
    return blame_.code != "variant-falls" || each.side() != Side::Logical ||
           each.name().find('#') != std::string::npos;
  });
  lang::for_each_subterm(formulas, false, [&](const Term& term) {
    if (!term.is(Op::Call) || (term.function().body && !term.function().shrinking)) return;
    const auto is_program_variable = [&](const Term& each) { return each.side() != Side::Logical; };
    if (std::ranges::all_of(free_variables(term), is_program_variable)) state_.push_back(term);
  });
  state_.resize(std::min(state_.size(), most_shown));
}

Terms FailingState::probes() const {
  Terms probes = joined(mapped(blame_.exhibits, [](const auto& exhibit) { return exhibit.second; }), state_);
  for (const Term& call : filtered(state_, is_unknown)) append(probes, call.args());
  return probes;
}

bool FailingState::breaks(const Terms& facts, const Terms& values, smt::Solver& solver) const {
  const auto is_approximated = [](const Term& term) {
    return lang::is_quantifier(term) || lang::is_symbolic_division(term) ||
           (term.is(Op::Call) && term.function().shrinking);
  };
  if (values.empty() || !lang::involves(facts, is_approximated)) return false;
  const lang::Bindings value_of = lang::bind(probes(), values);
  Terms shown;
  std::set<lang::Rational> numbers;
  for (const Term& call : filtered(state_, is_unknown)) {
    const Terms args = mapped(call.args(), [&](const Term& arg) { return value_of.at(arg); });
    if (contains(args, Term()) || !value_of.at(call)) continue;
    shown.push_back(equal(call.with(args), value_of.at(call)));
    for (const Term& each : args.empty() ? Terms{value_of.at(call)} : args) {
      if (each.type().is(lang::Kind::Int)) numbers.insert(each.value());
    }
  }
  if (shown.empty()) return false;
  if (numbers.empty()) numbers = {0};
  // With the constants written out, a modulus is a number.
  const auto written_out = [&](const Term& term) {
    const auto known = is_unknown(term) && term.args().empty() ? value_of.find(term) : value_of.end();
    return known != value_of.end() && known->second ? known->second : term;
  };
  constexpr std::size_t inner_landmarks = 16;
  for (const Term& fact : conjuncts(rewrite(lang::all_of(facts), written_out)))
    append(shown, joined({fact}, instances_of(fact, around(numbers), inner_landmarks)));
  return solver.check({shown, lang::boolean(false), {}, smt::Effort::Full}).valid();
}

std::vector<std::string> FailingState::details(const Terms& values) const {
  const auto& exhibits = blame_.exhibits;
  std::vector<std::string> exhibited;
  std::vector<std::string> state;
  for (std::size_t i = 0; i < std::min(values.size(), exhibits.size() + state_.size()); ++i) {
    if (!values[i]) continue;
    if (i < exhibits.size()) {
      exhibited.push_back(fmt::format("{}: {}", exhibits[i].first, to_string(values[i])));
    } else {
      state.push_back(fmt::format("{} = {}", label_of(state_[i - exhibits.size()]), to_string(values[i])));
    }
  }
  std::ranges::sort(state);
  std::vector<std::string> lines;
  if (!exhibited.empty()) lines.push_back(join(exhibited, "; "));
  if (!state.empty()) lines.push_back("the solver's state: " + join(state, ", "));
  return lines;
}

}  // namespace couplet::kernel
