#include "couplet/check/eval.hpp"

#include <sstream>

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/support/time_limit.hpp"
#include "couplet/syntax/read.hpp"

#include "settings.hpp"

namespace couplet::check {
namespace {

struct Sweep {
  std::string name;
  long first = 0;
  long last = 0;
};

Sweep read_sweep(const std::string& text) {
  constexpr long most_points = 10'000;
  constexpr long largest = 1'000'000'000;
  const std::size_t equals = std::min(text.find('='), text.size());
  Sweep sweep = {std::string(trimmed(text.substr(0, equals)))};
  std::istringstream range(replaced(text.substr(std::min(equals + 1, text.size())), "..", " "));
  const bool read = range >> sweep.first >> sweep.last && (range >> std::ws).eof() && !sweep.name.empty();
  if (!read || sweep.first < -largest || sweep.last > largest || sweep.first > sweep.last ||
      sweep.last - sweep.first >= most_points) {
    throw InputError(
        {}, "usage",
        fmt::format(
            "`--sweep` takes a name and a rising range of at most {} whole numbers, as in `--sweep 'k = 0..50'`",
            most_points));
  }
  return sweep;
}

}  // namespace

bool EvalPoint::holds(const lang::Coupling& coupling) const {
  return std::ranges::all_of(evaluation.findings, &exact::Finding::holds) &&
         (coupling.ensures.empty() || evaluation.lifts.value_or(true));
}

namespace {

std::optional<exact::Mixing> mixing_in(const lang::Coupling& coupling, const exact::Instance& instance,
                                       const EvalRequest& request, prover::Prover& solver) {
  if (request.mixing.empty()) return std::nullopt;
  if (coupling.programs.left == &lang::no_program())
    throw InputError(coupling.span, "usage", "`--mixing` takes a coupling or a claim, whose program is the chain");
  lang::Term nearness;
  try {
    nearness = syntax::read_term(request.mixing, {.spec = *instance.spec, .concrete = true}, lang::Type::real());
  } catch (const InputError& error) {
    throw InputError({}, "usage", fmt::format("in `--mixing {}`: {}", shell_quoted(request.mixing), error.what()));
  }
  return mixing_of(*coupling.programs.left, instance, nearness, request.limits, solver);
}

EvalResult evaluate_points(const lang::Spec& spec, const std::shared_ptr<const lang::Coupling>& theorem,
                           const EvalRequest& request) {
  const lang::Coupling& coupling = *theorem;
  const Sweep sweep = request.sweep.empty() ? Sweep() : read_sweep(request.sweep);
  EvalResult result = {theorem, sweep.name, {}};
  prover::Prover solver;
  for (long at = sweep.first; at <= sweep.last; ++at) {
    const std::string setting = fmt::format("{} = {}", sweep.name, at);
    const std::string when = sweep.name.empty() ? "" : " at " + setting;
    const auto settings = sweep.name.empty() ? request.settings : joined(request.settings, {setting});
    try {
      check_deadline();
      const exact::Instance instance = read_instance(spec, coupling, settings, solver);
      const auto mixing = mixing_in(coupling, instance, request, solver);
      result.points.push_back({at, exact::evaluate(coupling, instance, request.limits, solver), mixing});
    } catch (const exact::GaveUp& reason) {
      throw InputError(coupling.span, "limit", fmt::format("this cannot be evaluated{}: {}", when, reason.what()),
                       {"try smaller values"});
    } catch (const OutOfTime&) {
      throw;
    } catch (const Stopped& reason) {
      throw InputError(coupling.span, "limit", fmt::format("this cannot be evaluated{}: {}", when, reason.what()));
    } catch (const InputError& error) {
      throw InputError(error.diagnostic().span, error.diagnostic().code,
                       error.what() + (error.diagnostic().code == "set" ? "" : when), error.diagnostic().details);
    }
  }
  return result;
}

}  // namespace

EvalResult evaluate(const lang::Spec& spec, const EvalRequest& request) {
  const auto coupling = choose_theorem(spec, request.coupling);
  const TimeLimit deadline(request.time_limit);
  try {
    return evaluate_points(spec, coupling, request);
  } catch (const OutOfTime&) {
    throw InputError(deadline.explain(coupling->span, "while this was evaluated"));
  }
}

}  // namespace couplet::check
