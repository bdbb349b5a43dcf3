// In what order a goal is tried: as one leaf, then in steps, and with lemmas only if it needs them.
#include "couplet/prover/prover.hpp"

#include <numeric>

#include "couplet/surface/terms.hpp"
#include "couplet/trusted/theorems/environment.hpp"

#include "arguer.hpp"

namespace couplet::prover {

Prover::Prover() : leaves_(std::make_unique<Leaves>(solver_)) {}
Prover::~Prover() = default;

void Prover::write_for_others() { leaves_->confirms = true; }

Terms Prover::without_lemmas(const Terms& hypotheses) const {
  return filtered(hypotheses, [&](const Term& each) { return !lemmas_.contains(each); });
}

Answer Prover::check_directly(const Query& query) {
  const Leaves::Outcome outcome = leaves_->prove({query.hypotheses, query.goal}, query.effort, query.show);
  return {outcome.validity, outcome.values};
}

Answer Prover::check_with(const Terms& hypotheses, const Query& query, bool has_lemmas) {
  const logic::Sequent sequent = {hypotheses, query.goal};
  const Terms formulas = joined(hypotheses, {query.goal});
  const lang::Bindings names = lasting_names(sequent);
  const logic::Sequent named = renamed(sequent, names);
  Answer answer;
  if (!query.numeric && !lang::needs_laws(formulas) && digit_laws_for({query.goal}).empty() &&
      (!has_lemmas || query.effort != Effort::Full)) {
    const Leaves::Outcome plain =
        leaves_->ask_once(named, std::min(query.effort, Effort::Quick), substitute(query.show, names));
    answer = {plain.validity, plain.values};
    if (answer.valid() || query.effort != Effort::Full) return answer;
    if (answer.validity == Validity::Invalid && !may_need_instances(formulas)) return answer;
  }
  if (const logic::Arguments::Entry known = found_.find(named)) return {Validity::Valid, {}, known};
  // The search for hints comes back to the same goal, and to give up on it is slow.
  const Term whole = query.effort == Effort::Full ? implies(lang::all_of(named.hypotheses), named.goal) : Term();
  if (whole && given_up_.contains(whole)) return {Validity::Unknown};
  Answer argued = argue(named, query.effort, *leaves_, substitute(query.show, names));
  if (argued.valid()) found_.add(argued.argued);
  if (whole && argued.validity == Validity::Unknown) given_up_.insert(whole);
  if (argued.validity != Validity::Invalid) return {argued.validity, {}, argued.argued};
  if (argued.values.empty()) argued.values = answer.values;
  argued.values.resize(query.show.size());
  return argued;
}

Answer Prover::check(const Query& query) {
  constexpr std::size_t most_tried_alone = 8;
  const Terms bare = without_lemmas(query.hypotheses);
  if (bare.size() == query.hypotheses.size()) return check_with(bare, query, false);
  Query unshown = query;
  unshown.show.clear();
  const Terms in_scope = filtered(query.hypotheses, [&](const Term& each) { return lemmas_.contains(each); });
  // Without its lemmas, a goal about a function that they describe would fail only after all its work.
  const bool is_described = std::ranges::any_of(described_in(in_scope), [&](const lang::Function* function) {
    return lang::involves({query.goal},
                          [&](const Term& part) { return part.is(Op::Call) && &part.function() == function; });
  });
  Query glance = unshown;
  if (query.effort == Effort::Full && lang::needs_laws({query.goal})) glance.effort = Effort::Quick;
  if (Answer answer = is_described ? Answer() : check_with(bare, glance, false); answer.valid()) return answer;
  if (is_described && glance.effort != query.effort) {
    // Its sign, say, may be plain from its body, of which the lemmas say nothing.
    for (const bool with_lemmas : {true, false}) {
      if (Answer answer = check_with(with_lemmas ? query.hypotheses : bare, glance, with_lemmas); answer.valid())
        return answer;
    }
  }
  Answer answer = check_with(query.hypotheses, query, true);
  if (!answer.valid() && (is_described || glance.effort != query.effort)) {
    if (Answer other = check_with(bare, unshown, false); other.valid()) return other;
  }
  Terms lemmas = in_scope;
  if (answer.valid() || query.effort != Effort::Full || lemmas.size() == 1) return answer;
  // One lemma can flood the solver, and so hide what another gives. The latest are the likeliest to be meant.
  std::ranges::reverse(lemmas);
  const std::size_t last_step = work() + budget::at(query.effort).work / 2;
  for (const Term& lemma : slice(lemmas, 0, std::min(lemmas.size(), most_tried_alone))) {
    for (const bool alone : lemmas.size() > 2 ? std::vector{true, false} : std::vector{true}) {
      const auto is_kept = [&](const Term& each) { return !lemmas_.contains(each) || (each == lemma) == alone; };
      if (work() > last_step) return answer;
      if (Answer other = check_with(filtered(query.hypotheses, is_kept), unshown, true); other.valid())
        return other;
    }
  }
  return answer;
}

bool Prover::is_certain(const Terms& hypotheses, const Term& goal) try {
  const Answer answer = check({hypotheses, goal, {}, Effort::Full});
  logic::Arguments arguments;
  if (answer.argued) arguments.add(answer.argued);
  return answer.valid() && theorems::follows({hypotheses, goal}, arguments, solver_);
} catch (const kernel::Misapplied&) {
  // An instance numbers the values of an abstract type, and the kernel reasons about no such formula.
  return false;
}

lang::TermSet Prover::proved_at_once(const Terms& hypotheses, const Terms& goals) {
  // Among others, a goal with many cases of its own takes the solver longer than it does alone.
  const auto is_extreme = [](const Term& part) { return part.is(Op::Min) || part.is(Op::Max); };
  Terms plain = filtered(goals, [&](const Term& each) {
    constexpr std::size_t few = 6;
    return !lang::involves({each}, lang::is_quantifier) && ground_terms({each}, is_extreme).size() <= few;
  });
  Terms bare = without_lemmas(hypotheses);
  const bool is_mixed = lang::needs_laws(joined(bare, plain));
  if (is_mixed) {
    // To state the hard hypotheses again for each easy goal would cost more than to prove it.
    const auto is_hard = [](const Term& each) { return !is_ground(each) || lang::needs_laws({each}); };
    std::erase_if(bare, is_hard);
    std::erase_if(plain, is_hard);
  }
  if (plain.size() <= (is_mixed ? 0 : 2) || !digit_laws_for(plain).empty()) return {};
  const logic::Sequent all = {bare, plain.size() == 1 ? plain[0] : lang::apply(Op::And, plain)};
  if (!leaves_->ask_once(renamed(all, lasting_names(all)), Effort::Brief).valid()) return {};
  return {plain.begin(), plain.end()};
}

std::vector<bool> Prover::proves_each(const Terms& hypotheses, const Terms& goals, Effort effort) {
  std::vector<bool> holds(goals.size(), true);
  std::vector<std::size_t> open(goals.size());
  std::iota(open.begin(), open.end(), 0);
  std::erase_if(open, [&](std::size_t i) { return contains(hypotheses, goals[i]); });
  // A state in which a sum, a power or a product is an unknown says nothing of the other goals.
  const Terms formulas = joined(hypotheses, goals);
  const bool in_steps = lang::involves_series(formulas) || lang::involves(formulas, lang::is_nonlinear);
  while (open.size() > 1 && !in_steps) {
    const Terms asked = mapped(open, [&](std::size_t i) { return goals[i]; });
    const Answer answer = check({hypotheses, lang::all_of(asked), asked, effort});
    if (answer.valid()) return holds;
    for (std::size_t i = 0; i < answer.values.size(); ++i)
      holds[open[i]] = !answer.values[i] || answer.values[i].is_true();
    if (std::erase_if(open, [&](std::size_t i) { return !holds[i]; }) == 0) break;
  }
  for (const std::size_t i : open) holds[i] = check({hypotheses, goals[i], {}, effort}).valid();
  return holds;
}

}  // namespace couplet::prover
