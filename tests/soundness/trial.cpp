#include "trial.hpp"

#include <array>
#include <functional>
#include <set>

#include "couplet/check/check.hpp"
#include "couplet/exact/evaluation.hpp"
#include "couplet/exact/instances.hpp"
#include "couplet/support/source.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/deferrals.hpp"
#include "couplet/syntax/read.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "generator.hpp"

namespace couplet::soundness {
namespace {

using lang::Term;

constexpr exact::Budget budget = {10'000'000};

lang::Terms small_values(const lang::Spec& spec, const lang::Type& type) {
  std::vector<std::string> texts;
  if (type == lang::Type::integer()) texts = {"0", "1", "-2", "3"};
  if (type == lang::Type::list(lang::Type::integer())) texts = {"[]", "[1]", "[0, -2]", "[3, 1, 0, 2]"};
  if (type == lang::Type::list(lang::Type::boolean()))
    texts = {"[]", "[true]", "[false, true]", "[true, true, false]"};
  if (texts.empty()) return {lang::default_value(type)};
  return mapped(texts, [&](const std::string& text) { return syntax::read_term(text, {spec}, type); });
}

/// On short lists, a recursion that goes thousands of calls deep will never stop.
bool ends(const lang::Spec& spec, const lang::Function& function) {
  const exact::Instance none;
  lang::Terms args = mapped(function.parameters, [](const Term& each) { return lang::default_value(each.type()); });
  for (const Term& list : small_values(spec, args[*function.shrinking].type())) {
    args[*function.shrinking] = list;
    try {
      exact::Evaluator(none, budget, nullptr).closed(lang::call(function, args));
    } catch (const exact::GaveUp& why) {
      if (std::string_view(why.what()).ends_with("levels deep")) return false;
    }
  }
  return true;
}

/// Whether no small values for its leading `forall`s make a formula false. One about unknowns is not tried.
bool holds(const lang::Spec& spec, const Term& formula, std::size_t& instances) {
  if (formula.is(lang::Op::Forall)) {
    const Term& bound = formula.binders()[0];
    return std::ranges::all_of(small_values(spec, bound.type()), [&](const Term& value) {
      return holds(spec, substitute(formula.arg(0), {{bound, value}}), instances);
    });
  }
  try {
    const exact::Instance none;
    // Given a solver, the evaluator never guesses at an unbounded quantifier, but asks it; and it is under test.
    static thread_local prover::Prover solver;
    const std::size_t asked = solver.solver().work();
    const bool is_true = exact::Evaluator(none, budget, &solver).closed(formula).is_true();
    if (is_true && solver.solver().work() != asked) return true;
    ++instances;
    return is_true;
  } catch (const exact::GaveUp&) {
    return true;
  }
}

/// A wrong hint, or none, leaves a true claim to the refuter.
void spoil(Trial& trial) {
  const std::string spoilt = with_spoilt_hints(trial.text, trial.seed);
  check::Report report = check::load(Source("spoilt.cpl", spoilt == trial.text ? without_hints(spoilt) : spoilt));
  check::Checker({.backend = check::Backend::Builtin, .infer = false, .time_limit = Seconds(1)}).check(report);
  for (const check::Result& result : report.results) {
    if (result.coupling != nullptr && result.verdict != check::Verdict::Proved) ++trial.spoilt;
    if (result.verdict != check::Verdict::Refuted) continue;
    trial.outcome = Trial::Outcome::Unsound;
    trial.faults.push_back("`" + result.name + "` is refuted with these hints:\n" + report.source.value().text());
  }
}

void compare_results(const lang::Spec& spec, lang::Coupling original, Trial& trial) {
  constexpr int tries = 6;
  const lang::Hints& hints = hints_of(original);
  if (hints.deferrals.empty() || !hints.deferrals.front().deferred) return;
  original.conclusions.clear();
  original.ensures.clear();
  const lang::Coupling deferred = with_deferrals(original, hints);
  prover::Prover solver;
  exact::InstanceSource source(spec, original, solver);
  std::set<std::vector<std::string>> seen;
  for (int done = 0; done < tries; ++done) {
    try {
      const std::optional<exact::Instance> instance = source.next(2);
      if (!instance || !seen.insert(settings_of(original, *instance)).second) continue;
      const exact::Evaluation before = evaluate(original, *instance, exact::small_limits, solver);
      const exact::Evaluation after = evaluate(deferred, *instance, exact::small_limits, solver);
      if (!before.is_complete() || !after.is_complete()) continue;
      ++trial.deferrals;
      if (before.comparisons.at(0).masses == after.comparisons.at(0).masses) continue;
      trial.outcome = Trial::Outcome::Unsound;
      trial.faults.push_back("deferring changes the result when " + join(settings_of(original, *instance), ", "));
    } catch (const exact::GaveUp&) {
      // Other values may be easier.
    } catch (const InputError&) {
      // That the law is proper is an obligation, which only a proof of the theorem meets.
    }
  }
}

}  // namespace

std::vector<std::string> read_examples(const std::filesystem::path& folder) {
  const std::set<std::filesystem::path> paths(std::filesystem::directory_iterator(folder),
                                              std::filesystem::directory_iterator{});
  std::vector<std::string> texts;
  for (const std::filesystem::path& path : paths) {
    if (path.extension() != ".cpl") continue;
    const Source source = load_source(path.string());
    if (syntax::read_spec(source).imported.sources.empty()) texts.push_back(source.text());
  }
  return texts;
}

Trial make_trial(std::uint32_t seed, const std::vector<std::string>& examples) {
  using Origin = Trial::Origin;
  const std::array<std::pair<Origin, std::function<std::string(std::uint32_t)>>, 22> kinds = {
      {{Origin::Generated, random_spec},
       {Origin::Definitions, random_definitions},
       {Origin::Chained, random_chain},
       {Origin::Unhinted, random_spec},
       {Origin::Mutated, [&](std::uint32_t each) { return mutated(examples[each / 22 % examples.size()], each); }},
       {Origin::Bounds, random_bound},
       {Origin::Bounds, random_bound},
       {Origin::Loops, random_loops},
       {Origin::Loops, random_loops},
       {Origin::Paths, random_path},
       {Origin::Programs, random_programs},
       {Origin::Programs, random_programs},
       {Origin::Mathematics, random_mathematics},
       {Origin::Mathematics, random_mathematics},
       {Origin::Means, random_means},
       {Origin::Means, random_means},
       {Origin::Laws, random_laws},
       {Origin::Laws, random_laws},
       {Origin::Mechanisms, random_mechanism},
       {Origin::Mechanisms, random_mechanism},
       {Origin::Tables, random_tables},
       {Origin::Tables, random_tables}}};
  const auto& [origin, generate] = kinds.at(seed % kinds.size());
  const bool stripped = origin == Origin::Unhinted ||
                        (origin >= Origin::Loops && origin != Origin::Mathematics && seed / kinds.size() % 4 == 0);
  return {seed, origin, stripped ? without_hints(generate(seed)) : generate(seed),
          stripped || origin == Origin::Programs || origin == Origin::Mathematics};
}

Trial compare_deferred(Trial trial) {
  const check::Report report = check::load(Source("trial.cpl", trial.text));
  if (!report.spec) return trial;
  if (trial.outcome == Trial::Outcome::BadInput) trial.outcome = Trial::Outcome::Rejected;
  for (const auto& coupling : report.spec->couplings) compare_results(*report.spec, *coupling, trial);
  return trial;
}

Trial run_trial(Trial trial) {
  check::Report report = check::load(Source("trial.cpl", trial.text));
  // Without search, a wrong hint reaches the kernel as it is.
  check::Options options = {.backend = check::Backend::Builtin, .infer = trial.infers, .refute = false};
  // Many claims about tables are false by a hair, and take minutes to fail.
  if (trial.origin == Trial::Origin::Tables) options.time_limit = Seconds(1);
  check::Checker(options).check(report);
  if (!report.spec) return trial;
  trial.outcome = report.proved() ? Trial::Outcome::Accepted : Trial::Outcome::Rejected;
  const auto unsound = [&](const std::string& why) {
    trial.outcome = Trial::Outcome::Unsound;
    trial.faults.push_back(why);
  };
  for (const auto& function : report.spec->functions) {
    if (function->shrinking && !ends(*report.spec, *function))
      unsound("`" + function->name + "` is admitted and never ends");
  }
  for (const check::Result& result : report.results) {
    for (const Diagnostic& each : result.diagnostics) {
      if (each.code == "internal") unsound(each.message);
    }
    if (result.verdict != check::Verdict::Proved) continue;
    if (result.coupling == nullptr) {
      const lang::Fact& lemma = *result.fact;
      if (!lemma.proof && !holds(*report.spec, lemma.formula, trial.instances))
        unsound("the lemma `" + lemma.name + "` is false");
      if (!lemma.proof) continue;
    }
    // The kernel vouches for the whole judgment, so a postcondition that the conclusions imply is tested too.
    lang::Coupling judged = result.fact != nullptr ? exact::as_claim(*result.fact) : *result.coupling;
    judged.ensures = (result.fact != nullptr
                          ? judged
                          : kernel::restated_by(report.certificate.justifications.at(result.name).rule, judged))
                         .post();
    prover::Prover solver;
    // A ratio has no postcondition, and its search takes all the work that it is given.
    const bool is_ratio = judged.ratio() != nullptr;
    if (is_ratio) judged.ensures.clear();
    const exact::Refutation refutation = exact::refute(
        *report.spec, judged, solver,
        {.tries = 60, .work = is_ratio ? prover::budget::refutation / 4 : 40 * prover::budget::refutation});
    trial.instances += refutation.held + refutation.windowed;
    if (refutation.improper > 0 && result.fact == nullptr) unsound("a draw is not proper");
    if (refutation.counterexample)
      unsound("the claim is false when " + join(settings_of(judged, refutation.counterexample->instance), ", "));
  }
  if (trial.outcome == Trial::Outcome::Accepted) spoil(trial);
  return trial.origin == Trial::Origin::Tables ? compare_deferred(trial) : trial;
}

}  // namespace couplet::soundness
