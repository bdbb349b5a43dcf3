#include "leaves.hpp"

#include "guesses.hpp"
#include "products.hpp"
#include "remainders.hpp"

namespace couplet::prover {
namespace {

/// The rounds of one leaf.
class Refinement {
 public:
  Refinement(smt::Solver& solver, const logic::Sequent& sequent, Effort effort, bool tracked)
      : solver_(solver),
        sequent_(sequent),
        effort_(effort),
        allowance_(budget::at(effort)),
        formulas_(joined({sequent.goal}, sequent.hypotheses)),
        question_(solver, sequent, {.steps = allowance_.steps, .tracked = tracked}),
        has_products_(lang::involves_outside_sums(formulas_, lang::is_nonlinear)) {
    if (lang::involves_outside_sums(formulas_, lang::is_symbolic_division)) remainders_.emplace(formulas_);
    name_sums(formulas_);
    give(digit_laws_for(formulas_));
    if (remainders_) give(remainders_->foreseen());
  }

  Leaves::Outcome run(const Terms& show) {
    Leaves::Outcome outcome;
    std::size_t last_step = 0;
    const std::size_t last_own_step = work_done() + allowance_.work / 3;
    for (int round = 0; round < allowance_.rounds; ++round) {
      if (round == 1) last_step = solver_.work() + 2 * std::size_t{allowance_.steps};
      if (round > 1 && (solver_.work() > last_step || work_done() > last_own_step)) break;
      outcome.validity = question_.ask();
      if (outcome.validity != Validity::Invalid || !give_more(round)) break;
      outcome.validity = Validity::Unknown;
    }
    if (outcome.valid()) outcome = proof(question_.used());
    outcome.is_exact = is_exact_;
    if (outcome.validity == Validity::Invalid) outcome.values = values_of(show);
    return outcome;
  }

  /// The hypotheses, with every law that was given.
  [[nodiscard]] Terms known() const { return joined(sequent_.hypotheses, conclusions_); }

  [[nodiscard]] Leaves::Outcome proof(const Terms& used) const {
    Leaves::Outcome outcome = {
        .validity = Validity::Valid,
        .leaf = {filtered(used, [&](const Term& each) { return !namings_.contains(each); })}};
    for (std::size_t i = 0; i < laws_.size(); ++i) {
      if (contains(used, conclusions_[i])) outcome.laws.push_back(laws_[i]);
    }
    return outcome;
  }

 private:
  /// Z3 cannot work out a function of arrays in its own state, but it knows the value of a name.
  void name_sums(const Terms& formulas) {
    const auto reads_array = [](const Term& term) {
      const auto is_array = [](const Term& each) { return each.type().is(lang::Kind::Array); };
      return has_shape(term) && std::ranges::any_of(shape_of(term).arguments, is_array);
    };
    for (const Term& sum : has_products_ ? ground_terms(formulas, reads_array) : Terms()) {
      const Term plain = with_names(sum);
      if (plain.is(Op::Variable)) continue;
      const Term& name = names_[plain] =
          lang::variable("sum#" + std::to_string(names_.size()), lang::Side::Own, sum.type());
      question_.assume({*namings_.insert(equal(name, sum)).first});
    }
  }

  [[nodiscard]] Term with_names(const Term& term) const {
    if (names_.empty()) return term;
    return rewrite_around_sums(term, [&](const Term& part) {
      const auto found = names_.find(part);
      return found == names_.end() ? part : found->second;
    });
  }

  /// Returns whether any was new. A law of products says nothing that the next search for one could use.
  template <class Some>
  bool give(const std::vector<Some>& laws, bool informs = true) {
    Terms fresh;
    for (const Some& each : laws) {
      const logic::Law& law = each;
      const Term conclusion = conclusion_of(law);
      if (contains(sequent_.hypotheses, conclusion) || !given_.insert(conclusion).second) continue;
      laws_.push_back(law);
      fresh.push_back(conclusions_.emplace_back(conclusion));
    }
    if (informs) {
      append(formulas_, fresh);
      has_products_ = has_products_ || lang::involves_outside_sums(fresh, lang::is_nonlinear);
      name_sums(fresh);
    }
    question_.assume(fresh);
    return !fresh.empty();
  }

  [[nodiscard]] bool has_functions() const { return involves_functions(formulas_); }

  /// Those that the terms call for, in whatever state.
  bool give_basic_laws() {
    const std::size_t before = laws_.size();
    if (involves_array_laws(formulas_)) give(array_laws_for(formulas_));
    if (has_products_ || effort_ == Effort::Full) {
      give(unfoldings_for(formulas_));
      give(instances_for(formulas_, effort_ != Effort::Brief));
    }
    give(price_laws_for(formulas_));
    if (has_functions()) give(basic_function_laws(formulas_));
    give(overlap_laws_for(formulas_));
    give(division_laws_for(formulas_));
    if (has_products_) give(sign_laws_for(sequent_.goal), false);
    if (remainders_)
      give(laws_.size() > before ? std::vector<logic::ModuloLaw>() : remainders_->likely(sequent_.goal));
    return laws_.size() > before;
  }

  bool give_more(int round) {
    const bool has_arrays = involves_array_laws(formulas_);
    if (round == 0 && give_basic_laws()) return true;
    if (has_arrays &&
        array_rounds_++ < (effort_ == Effort::Full    ? 4
                           : effort_ == Effort::Brief ? 1
                                                      : 2) &&
        give(array_laws_for(formulas_))) {
      give(instances_for(formulas_, true));
      return true;
    }
    const ValueOf value = [&](const Term& term) { return question_.value(with_names(term)); };
    if (remainders_ && round <= 1 &&
        give(congruences_by_equations(joined({sequent_.goal}, sequent_.hypotheses)), false))
      return true;
    if (remainders_ &&
        (give(remainders_->normal_forms()) || give(remainders_->violated(mapped(remainders_->probes(), value)))))
      return true;
    if (has_functions() && give(broken_orders(formulas_, value))) return true;
    if (has_products_) {
      const Branch branch(ring_, formulas_, value);
      is_exact_ = branch.is_exact();
      const auto take = [&](const std::vector<logic::SchemaLaw>& laws) { return give(laws, false); };
      if (!is_exact_ && rule_out(branch, allowance_.reach, take)) return true;
      if (!is_exact_ && ventures_++ < allowance_.ventures && rule_out_nearby(branch, allowance_.reach, take))
        return true;
    }
    if (has_functions() && function_rounds_++ < (effort_ == Effort::Brief ? 2 : 5) &&
        std::ranges::any_of(further_function_laws(joined({sequent_.goal}, sequent_.hypotheses), formulas_, value),
                            [&](const auto& laws) { return give(laws); })) {
      give(division_laws_for(formulas_));
      ventures_ = 0;
      return true;
    }
    return effort_ != Effort::Brief && power_rounds_++ < allowance_.ventures / 2 &&
           give(broken_power_laws(formulas_, value));
  }

  Terms values_of(const Terms& show) {
    const ValueOf value = [&](const Term& term) { return question_.value(with_names(term)); };
    Terms values = mapped(show, value);
    if (is_exact_ || show.empty()) return values;
    question_.assume(Branch(ring_, formulas_, value).pins());
    return question_.ask() == Validity::Invalid ? mapped(show, value) : values;
  }

  smt::Solver& solver_;
  const logic::Sequent& sequent_;
  Effort effort_;
  budget::ForGoal allowance_;
  /// The goal, and then what is known.
  Terms formulas_;
  smt::Question question_;
  bool has_products_;
  lang::Bindings names_;
  lang::TermSet namings_;
  std::optional<Remainders> remainders_;
  logic::Ring ring_;
  std::vector<logic::Law> laws_;
  Terms conclusions_;
  lang::TermSet given_;
  bool is_exact_ = true;
  int ventures_ = 0;
  int power_rounds_ = 0;
  int function_rounds_ = 0;
  int array_rounds_ = 0;
};

bool is_instantiated(const Term& term) {
  return is_quantifier(term) || term.type().is(lang::Kind::List) || is_mass(term) || is_symbolic_division(term);
}

}  // namespace

bool involves_functions(const Terms& formulas) {
  return lang::involves_outside_sums(formulas, [](const Term& term) {
    return (term.op() >= Op::Exp && term.op() <= Op::Tail) ||
           (term.is(Op::Call) && term.function().recurses_on(lang::Kind::Int));
  });
}

bool may_need_instances(const Terms& formulas) {
  return lang::involves(formulas, [](const Term& term) {
    return lang::is_quantifier(term) || term.type().mentions(lang::Kind::Array);
  });
}

Leaves::Outcome Leaves::ask_once(const logic::Sequent& sequent, Effort effort, const Terms& show) {
  if (solver_.recall(sequent)) return {Validity::Valid};
  smt::Question question(solver_, sequent, {budget::at(effort).steps});
  Outcome outcome = {question.ask()};
  if (outcome.validity == Validity::Invalid)
    outcome.values = mapped(show, [&](const Term& each) { return question.value(each); });
  return outcome;
}

Leaves::Outcome Leaves::refine(const logic::Sequent& sequent, Effort effort, const Terms& show) {
  // To say which of many candidate invariants a proof used would slow the search for it severalfold.
  constexpr std::size_t most_tracked = 60;
  Refinement refinement(solver_, sequent, effort,
                        effort == Effort::Full || sequent.hypotheses.size() <= most_tracked);
  Outcome outcome = refinement.run(show);
  if (!outcome.valid() && effort == Effort::Full &&
      may_need_instances(joined(sequent.hypotheses, {sequent.goal}))) {
    // The made-up instances are found less often among the laws, or when the hypotheses are tracked.
    for (const Terms& known : {sequent.hypotheses, refinement.known()}) {
      if (outcome.valid() ||
          smt::Question(solver_, {known, sequent.goal}, {budget::thorough_steps, true}).ask() != Validity::Valid)
        continue;
      outcome = refinement.proof(known);
      outcome.leaf.thorough = true;
    }
    return outcome;
  }
  const Terms& used = outcome.leaf.used;
  const bool is_doubtful = outcome.valid() && confirms && used.size() < refinement.known().size() &&
                           lang::involves_outside_sums(joined(used, {sequent.goal}), is_instantiated);
  const auto suffices = [&](const Terms& some) {
    return smt::Question(solver_, {some, sequent.goal}, {budget::at(effort).steps}).ask() == Validity::Valid;
  };
  if (!is_doubtful || suffices(used)) return outcome;
  // A product leads to no instance, and makes a long hypothesis.
  const Terms fewer = filtered(refinement.known(), [&](const Term& each) {
    return contains(used, each) || !lang::involves_outside_sums({each}, lang::is_nonlinear);
  });
  return refinement.proof(fewer != refinement.known() && suffices(fewer) ? fewer : refinement.known());
}

Leaves::Outcome Leaves::prove(const logic::Sequent& sequent, Effort effort, const Terms& show) {
  const auto is_known = [&](const Term& each) { return contains(sequent.hypotheses, each); };
  if (is_known(sequent.goal)) return {.validity = Validity::Valid, .leaf = {{sequent.goal}}};
  for (const auto& [needs, outcome] : proved_[sequent.goal]) {
    if (std::ranges::all_of(needs, is_known)) return outcome;
  }
  const Terms lighter = filtered(sequent.hypotheses, std::not_fn(floods));
  Outcome outcome = lighter == sequent.hypotheses ? Outcome() : refine({lighter, sequent.goal}, effort, {});
  if (!outcome.valid()) outcome = refine(sequent, effort, show);
  if (outcome.valid()) proved_[sequent.goal].emplace_back(filtered(outcome.leaf.used, is_known), outcome);
  return outcome;
}

}  // namespace couplet::prover
