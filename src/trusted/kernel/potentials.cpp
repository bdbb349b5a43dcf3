// I => 0 <= u    I and e => mean(b, u) <= u    I and not e => mean(what follows) <= u
// -----------------------------------------------------------------------------------
//                   where I holds, mean(while e do b end; what follows) <= u
//
// By induction on the rounds, the runs that have left the loop add at most u: those still in it take away no more,
// as u is not negative. No loop has to end. With few rounds no run stays in a loop, so u may have any sign.
#include "couplet/trusted/kernel/potentials.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::apply;
using Visit = std::function<void(const lang::Statement&, const Future&)>;

Terms precondition(const lang::Coupling& coupling) { return conjuncts(lang::all_of(terms_of(coupling.pre))); }

void visit_loops(const lang::Block& code, const Future& after, const Visit& visit) {
  for (std::size_t at = code.size(); at-- > 0;) {
    const lang::Statement& statement = *code[at];
    if (statement.target()) continue;
    const Future rest = {joined(without_first(code, at + 1), after.code), after.loop};
    if (statement.is<form::While>()) visit(statement, rest);
    for (const lang::Block& inner : statement.effects().blocks)
      visit_loops(inner, statement.is<form::While>() ? Future{{}, &statement} : rest, visit);
  }
}

void for_each_stop(const Runs& runs, const Terms& path,
                   const std::function<void(const Terms&, const Stop&)>& visit) {
  if (runs.kind == Runs::Kind::Stop) return visit(path, runs.stop);
  if (runs.kind == Runs::Kind::Draw)
    return for_each_stop(runs.next[0], joined(path, conjuncts(runs.distribution.supports(runs.subject))), visit);
  for_each_stop(runs.next[0], joined(path, {runs.subject}), visit);
  for_each_stop(runs.next[1], joined(path, {negation(runs.subject)}), visit);
}

}  // namespace

Calculus::Calculus(const Product& product, const lang::Coupling& coupling, lang::Measure measure, std::size_t index)
    : product_(product), coupling_(coupling), measure_(std::move(measure)), index_(index) {}

Stop Calculus::stop_at(const lang::Statement* loop) const {
  const lang::Conclusion& conclusion = *measure_.conclusion;
  if (loop == nullptr) {
    const auto* part = conclusion.as<lang::conclude::PartOfPath>();
    const lang::Clause cover = part != nullptr ? part->cover : lang::Clause();
    return {{{coupling_.expand_results(conclusion.needs()), conclusion.span}},
            {measure_.value, conclusion.span, cover.term, cover.span}};
  }
  const Step& step = *product_.loops.at(loop);
  const Potentials& potentials = *step.potentials();
  require(index_ < potentials.size() && potentials[index_].value, "a loop has no potential");
  return {*step.invariant(), potentials.at(index_)};
}

Runs Calculus::runs_of(const Future& future) const {
  return run_to_stops(
      product_, future, [this](const lang::Statement* loop) { return stop_at(loop); }, false);
}

Runs Calculus::round_of(const lang::Statement& loop) const {
  return run_to_stops(
      product_, {loop.body(), &loop}, [this](const lang::Statement* each) { return stop_at(each); },
      statements_of<form::While>(loop.body()).empty());
}

Runs Calculus::whole() const {
  return run_to_stops(
      product_, {product_.code}, [this](const lang::Statement* each) { return stop_at(each); },
      product_.loops.empty());
}

void Calculus::for_each_loop(const Visit& visit) const { visit_loops(product_.code, {}, visit); }

SideCondition Calculus::comparison(Terms hypotheses, const Term& smaller, const Term& larger, const Span& span,
                                   std::string_view fault) const {
  const Blame blame = {.span = span, .fault = fault, .exhibits = {smaller, larger}, .reversed = measure_.reversed};
  return {std::move(hypotheses), {apply(Op::AtMost, {smaller, larger}), blame, true}};
}

SideCondition Calculus::start() const {
  const auto* part = measure_.conclusion->as<lang::conclude::PartOfPath>();
  const char* fault = product_.loops.empty() ? "potential-start/gap" : "potential-start";
  if (part != nullptr) fault = !part->is_step ? "path-start" : part->cover.term ? "path-step/bound" : "path-step";
  return comparison(precondition(coupling_), whole().mean, measure_.bound, measure_.conclusion->span, fault);
}

SideCondition Calculus::sign_of_bound() const {
  return comparison(precondition(coupling_), lang::real(0), measure_.bound, measure_.conclusion->span,
                    "bound-sign");
}

SideCondition Calculus::sign(const lang::Statement* loop) const {
  const auto [known, potential] = stop_at(loop);
  return comparison(terms_of(known), lang::real(0), potential.value, potential.span, "potential-sign");
}

SideCondition Calculus::round(const lang::Statement& loop) const {
  const auto [known, potential] = stop_at(&loop);
  return comparison(joined({loop.guard()}, terms_of(known)), round_of(loop).mean, potential.value, potential.span,
                    potential.bound ? "potential-round/bound" : "potential-round");
}

SideCondition Calculus::exit(const lang::Statement& loop, const Future& after) const {
  const auto [known, potential] = stop_at(&loop);
  const Runs runs = runs_of(after);
  return comparison(joined({negation(loop.guard())}, terms_of(known)), runs.mean, potential.value, potential.span,
                    runs.kind == Runs::Kind::Stop && runs.loop == nullptr ? "potential-end" : "potential-end/more");
}

SideCondition Calculus::within_bound(const lang::Statement* loop, const Terms& path, const Stop& stop) const {
  const Terms known =
      loop != nullptr ? joined({loop->guard()}, terms_of(stop_at(loop).known)) : precondition(coupling_);
  return comparison(joined(known, path), stop.potential.value, stop.potential.bound, stop.potential.bound_span,
                    loop != nullptr ? "potential-bound" : "potential-bound/distance");
}

bool Calculus::is_signed() const {
  return measure_.conclusion->is<lang::conclude::Arithmetic>() && measure_.conclusion->arithmetic().is_signed;
}

SideConditions Calculus::few_rounds() const {
  SideConditions owed;
  for (const auto& [loop, step] : product_.loops) {
    if (step->is<rule::WhileOneSide>()) continue;
    oblige(owed, {precondition(coupling_), {lang::boolean(false), {loop->span, "mean-stopping"}}});
  }
  for (const lang::StatementPtr& draw : statements_of<form::Sample>(product_.code)) {
    if (!draw->distribution().is_unlisted() && !draw->distribution().is_infinite()) continue;
    oblige(owed, {precondition(coupling_), {lang::boolean(false), {draw->span, "mean-stopping/draw"}}});
  }
  std::ranges::sort(owed, {}, [](const SideCondition& each) { return each.obligation.blame.span; });
  return owed;
}

SideConditions Calculus::side_conditions() const {
  SideConditions owed = is_signed() ? few_rounds() : SideConditions();
  const auto add_bounds = [&](const Runs& runs, const lang::Statement* loop) {
    for_each_stop(runs, {}, [&](const Terms& path, const Stop& stop) {
      if (!stop.potential.bound) return;
      oblige(owed, within_bound(loop, path, stop));
    });
  };
  for_each_loop([&](const lang::Statement& loop, const Future& after) {
    if (!is_signed()) oblige(owed, sign(&loop));
    add_bounds(round_of(loop), &loop);
    oblige(owed, round(loop));
    oblige(owed, exit(loop, after));
  });
  add_bounds(whole(), nullptr);
  oblige(owed, start());
  // The rest implies this, but EasyCrypt has to be told, and the two checkers should agree.
  if (!is_signed()) owed.push_back(sign_of_bound());
  return owed;
}

Runs exact_runs(const Product& product, const Term& value) {
  return run_to_stops(
      product, {product.code},
      [&](const lang::Statement* loop) {
        if (loop != nullptr) throw Misapplied("a mean is worked out only where there is no loop");
        return Stop{{}, {value}};
      },
      false);
}

SideCondition exact_condition(const Product& product, const lang::Coupling& coupling,
                              const lang::Conclusion& conclusion) {
  if (!product.loops.empty()) {
    const Span& loop = statements_of<form::While>(product.code).at(0)->span;
    const char* what = conclusion.is<lang::conclude::Independence>() ? "independence" : "this conclusion";
    return {precondition(coupling), {lang::boolean(false), {loop, "law", {}, what}}};
  }
  Terms means;
  Blame blame = {conclusion.span, "conclusion"};
  for (const lang::Quantity& quantity : conclusion.arithmetic().quantities) {
    for (const lang::StatementPtr& draw : statements_of<form::Sample>(product.code)) {
      if (!quantity.is_chance() && draw->distribution().is_unlisted())
        throw InputError(conclusion.span, "mean",
                         "with no loop, a mean is worked out only over draws that have finitely many values",
                         {"state it as a sum of chances"});
    }
    means.push_back(exact_runs(product, coupling.expand_results(quantity.value())).mean);
    if (quantity.name) append(blame.exhibits, {quantity.name, means.back()});
  }
  return {precondition(coupling), {conclusion.arithmetic().formula_at(means), blame, true}};
}

SideConditions existence_conditions(const Product& product, const lang::Coupling& coupling,
                                    const lang::Quantity& quantity) {
  const auto is_infinite = [](const lang::StatementPtr& draw) { return draw->distribution().is_infinite(); };
  SideConditions owed;
  if (quantity.is_chance() || !product.loops.empty() ||
      std::ranges::none_of(statements_of<form::Sample>(product.code), is_infinite))
    return owed;
  // Otherwise a series could add up in one order and not in another.
  for_each_stop(
      exact_runs(product, coupling.expand_results(quantity.value())), precondition(coupling),
      [&](const Terms& path, const Stop& stop) {
        const Term& value = stop.potential.value;
        oblige(owed,
               {path, {apply(Op::AtMost, {lang::real(0), value}), {coupling.span, "mean-sign", {value}}, true}});
      });
  return owed;
}

namespace {

void add_conclusions(const Proof& proof, const lang::Coupling& coupling, SideConditions& owed) {
  // That a program ends is shown by the derivation itself.
  const auto numeric = filtered(coupling.conclusions, [](const lang::Conclusion& each) {
    return each.is_numeric() && !each.is<lang::conclude::Termination>();
  });
  if (numeric.empty()) return;
  const Product product = product_of(proof);
  const Terms measured =
      mapped(coupling.final_terms(), [&](const Term& each) { return coupling.expand_results(each); });
  require(!depends_on_lost(product, measured),
          "a number depends on more of a loop than the draw that stands for it");
  const std::vector<lang::Measure> measures = coupling.measures();
  for (std::size_t i = 0; i < measures.size(); ++i)
    append(owed, Calculus(product, coupling, measures[i], i).side_conditions());
  for (const lang::Conclusion& conclusion : numeric) {
    if (!conclusion.is_exact() && measures_of(conclusion).empty())
      throw Misapplied("no rule gives this conclusion");
    if (conclusion.is_exact()) {
      oblige(owed, exact_condition(product, coupling, conclusion));
      for (const lang::Quantity& each : conclusion.arithmetic().quantities)
        append(owed, existence_conditions(product, coupling, each));
    } else if (conclusion.is<lang::conclude::Law>()) {
      oblige(owed, law_condition(coupling, conclusion));
    }
  }
}

void add_laws(const Proof& proof, SideConditions& owed) {
  if (proof.law) add_conclusions(proof.premises.at(0), proof.law->claim, owed);
  for (const Proof& premise : proof.premises) add_laws(premise, owed);
}

}  // namespace

SideCondition law_condition(const lang::Coupling& coupling, const lang::Conclusion& conclusion) {
  return {precondition(coupling),
          {conclusion.get<lang::conclude::Law>().distribution.proper(), {conclusion.span, "proper/law"}}};
}

SideConditions numeric_conditions(const Proof& proof, const lang::Coupling& coupling) {
  SideConditions owed;
  try {
    add_laws(proof, owed);
    add_conclusions(proof, coupling, owed);
  } catch (const lang::IllTyped& error) {
    throw Misapplied(error.what());
  }
  // Two conclusions often share a potential.
  lang::TermSet seen;
  return filtered(owed, [&](const SideCondition& each) {
    return seen.insert(implies(lang::all_of(each.hypotheses), each.obligation.formula)).second;
  });
}

}  // namespace couplet::kernel
