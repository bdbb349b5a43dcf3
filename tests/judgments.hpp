// Small judgments, and derivations for them that are written by hand.
#pragma once

#include <fmt/core.h>

#include "couplet/surface/faults.hpp"
#include "couplet/surface/proofs.hpp"
#include "couplet/syntax/read.hpp"

#include "helpers.hpp"

namespace couplet::test {

using kernel::Derivation;
namespace rule = kernel::rule;
using kernel::Step;
using lang::Side;
using lang::Term;

inline const Derivation done = {{rule::Skip{}}};
inline const lang::Type integer = lang::Type::integer();

/// "proved", the codes of the obligations that fail, or why a rule does not fit.
inline std::string verdict_on(const lang::Coupling& coupling, const kernel::Justification& by) {
  prover::Prover solver;
  try {
    const derive::Checked checked(coupling, by, derive::Discharger(solver, {}, 20));
    Words codes;
    for (const derive::Failure& failure : checked.failures) add_unique(codes, code_of(failure.blame));
    return checked.proved() ? "proved" : join(codes, " ");
  } catch (const kernel::Misapplied& error) {
    return error.what();
  }
}

/// A judgment about two pieces of code over the inputs `x`, `y`, `z` and `p`.
class Claim {
 public:
  Claim(const std::string& pre, const std::string& left, const std::string& right, const std::string& post)
      : report_(check::load(Source(
            "",
            fmt::format(
                "program L(x, y, z : int, p : real) {} return 0\nprogram R(x, y, z : int, p : real) {} return 0\n"
                "coupling c : L ~ R requires {} ensures {} end",
                left, right, pre, post)))) {
    INFO(messages(report_));
    REQUIRE(report_.spec);
  }

  [[nodiscard]] Term operator()(const std::string& text, const lang::Terms& locals = {},
                                std::optional<Side> own = {}) const {
    return syntax::read_term(text, {*report_.spec, report_.spec->couplings[0].get(), locals, own});
  }
  [[nodiscard]] kernel::Formulas invariant(const std::string& text, const lang::Terms& locals = {}) const {
    return mapped(conjuncts((*this)(text, locals)), [](const Term& part) {
      return kernel::Formula{part, {}, kernel::Role::Invariant};
    });
  }
  [[nodiscard]] lang::Lambda map(const std::string& body, const lang::Type& type = integer) const {
    const Term v = lang::variable("v", Side::Logical, type);
    return {v, (*this)(body, {v})};
  }
  [[nodiscard]] std::vector<lang::Row> rows(const Words& texts) const {
    return mapped(texts, [&](const std::string& text) {
      const Term row =
          syntax::read_term(text, {*report_.spec, report_.spec->couplings[0].get()},
                            lang::Type::tuple({lang::Type::tuple({integer, integer}), lang::Type::real()}));
      return lang::Row{row.arg(0), row.arg(1)};
    });
  }

  [[nodiscard]] std::string by(const Derivation& derivation) const { return justified_by(directly(derivation)); }
  [[nodiscard]] std::string justified_by(const kernel::Justification& by) const {
    return verdict_on(*report_.spec->couplings[0], by);
  }

 private:
  check::Report report_;
};

inline Derivation then(Step step, Derivation rest = done) { return {std::move(step), {std::move(rest)}}; }
inline Derivation assign(std::size_t left, std::size_t right, Derivation rest = done) {
  return then({rule::Assign{.counts = {left, right}}}, std::move(rest));
}
inline Term ghost(const std::string& name) { return lang::variable(name, Side::Logical, integer); }

/// A change to each step of one rule.
template <class Rule>
std::function<void(Derivation&)> on_each(const std::function<void(Rule&)>& change) {
  return [=](Derivation& each) {
    if (auto* step = std::get_if<Rule>(&each.step.rule)) change(*step);
  };
}

inline const check::Options as_written = {.backend = Backend::Builtin, .infer = false, .refute = false};

/// "proved", or the codes of the errors.
inline std::string outcome(const std::string& text) {
  const check::Report report = check_text(text, as_written);
  Words codes;
  for (const Diagnostic& each : report.all_diagnostics()) {
    if (each.severity == Severity::Error) add_unique(codes, each.code);
  }
  return report.proved() ? "proved" : join(codes, " ");
}

/// What the kernel says to the derivation of one spec, after `change`, as a proof of another.
inline std::string reused(const std::string& source, const std::string& target,
                          const std::function<void(Derivation&)>& change = {},
                          const std::function<void(kernel::TheoremRule&)>& change_whole = {}) {
  const check::Report proved = check_text(source, as_written);
  INFO(messages(proved));
  REQUIRE(proved.proved());
  kernel::Justification by = proved.certificate.justifications.at("c");
  const std::function<void(Derivation&)> visit = [&](Derivation& each) {
    change(each);
    std::ranges::for_each(each.premises, visit);
  };
  if (change) std::ranges::for_each(by.premises, visit);
  if (change_whole) change_whole(by.rule);
  const check::Report other = check::load(Source("", target));
  prover::Prover solver;
  try {
    const derive::Checked checked(*other.spec->couplings[0], by, derive::Discharger(solver, {}, 1));
    return checked.proved() ? "proved" : code_of(checked.failures.at(0).blame);
  } catch (const kernel::Misapplied& error) {
    return error.what();
  }
}

}  // namespace couplet::test
