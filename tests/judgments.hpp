// Small judgments, and derivations for them that are written by hand.
#pragma once

#include <fmt/core.h>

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

  /// "proved", the codes of the obligations that fail, or why a rule does not fit.
  [[nodiscard]] std::string by(const Derivation& derivation) const {
    smt::Solver solver;
    try {
      const kernel::Checked checked(*report_.spec->couplings[0], derivation,
                                    kernel::Discharger(solver, {}, smt::Effort::Full, 20));
      Words codes;
      for (const kernel::Failure& failure : checked.failures()) add_unique(codes, failure.blame.code);
      return checked.proved() ? "proved" : join(codes, " ");
    } catch (const kernel::Misapplied& error) {
      return error.what();
    }
  }

 private:
  check::Report report_;
};

inline Derivation then(Step step, Derivation rest = done) { return {std::move(step), {std::move(rest)}}; }
inline Derivation assign(std::size_t left, std::size_t right, Derivation rest = done) {
  return then({rule::Assign{.counts = {left, right}}}, std::move(rest));
}
inline Term ghost(const std::string& name) { return lang::variable(name, Side::Logical, integer); }

}  // namespace couplet::test
