// I => 0 <= u    I and e => mean(b, u) <= u    I and not e => mean(what follows) <= u
// -----------------------------------------------------------------------------------
//                   where I holds, mean(while e do b end; what follows) <= u
//
// By induction on the rounds, the runs that have left the loop add at most u: those still in it take away no more,
// as u is not negative. No loop has to end. For u of any sign, see stopping.cpp.
#include "couplet/trusted/kernel/potentials.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::apply;
using Visit = std::function<void(const lang::Statement&, const Future&)>;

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

void for_each_stop(const Runs& runs, const Terms& start,
                   const std::function<void(const Terms&, const Stop&)>& visit) {
  for_each_run(runs, start, [&](const Terms& path, const Runs& part) {
    if (part.kind == Runs::Kind::Stop) visit(path, part.stop);
  });
}

Aim aim_of(const Product& product, const lang::Coupling& coupling, const lang::Measure& measure,
           std::size_t index) {
  const lang::Conclusion& conclusion = *measure.conclusion;
  const auto* part = conclusion.as<lang::conclude::PartOfPath>();
  const lang::Clause cover = part != nullptr ? part->cover : lang::Clause();
  const Stop end = {{{coupling.expand_results(conclusion.needs()), conclusion.span}},
                    {measure.value, conclusion.span, cover.term, cover.span}};
  const auto stops = [&product, end, index](const lang::Statement* loop) -> Stop {
    if (loop == nullptr) return end;
    const Step& step = *product.loops.at(loop);
    const Potentials& potentials = *step.potentials();
    require(index < potentials.size() && potentials[index].value, "a loop has no potential");
    return {*step.invariant(), potentials.at(index)};
  };
  const char* start = product.loops.empty() ? "potential-start/gap" : "potential-start";
  if (part != nullptr) start = !part->is_step ? "path-start" : cover.term ? "path-step/bound" : "path-step";
  return {precondition(coupling), {measure.bound, conclusion.span}, stops, {.start = start}, measure.reversed,
          measure.is_signed()};
}

}  // namespace

void for_each_run(const Runs& runs, const Terms& path,
                  const std::function<void(const Terms&, const Runs&)>& visit) {
  visit(path, runs);
  if (runs.kind == Runs::Kind::Draw)
    for_each_run(runs.next[0], joined(path, conjuncts(runs.distribution.supports(runs.subject))), visit);
  if (runs.kind != Runs::Kind::Choice) return;
  for_each_run(runs.next[0], joined(path, {runs.subject}), visit);
  for_each_run(runs.next[1], joined(path, {negation(runs.subject)}), visit);
}

Calculus::Calculus(const Product& product, const lang::Coupling& coupling, const lang::Measure& measure,
                   std::size_t index)
    : Calculus(product, aim_of(product, coupling, measure, index)) {}

Runs Calculus::runs_of(const Future& future) const { return run_to_stops(product_, future, aim_.stops, false); }

Runs Calculus::round_of(const lang::Statement& loop) const {
  return run_to_stops(product_, {loop.body(), &loop}, aim_.stops, !lang::has_loop(loop.body()));
}

Runs Calculus::whole() const { return run_to_stops(product_, {product_.code}, aim_.stops, product_.loops.empty()); }

void Calculus::for_each_loop(const Visit& visit) const { visit_loops(product_.code, {}, visit); }

std::vector<Stretch> Calculus::stretches() const {
  std::vector<Stretch> all = {{nullptr, false, {product_.code}, aim_.known, aim_.bound}};
  for_each_loop([&](const lang::Statement& loop, const Future& after) {
    const auto [known, potential] = stop_at(&loop);
    all.push_back({&loop, true, {loop.body(), &loop}, joined({loop.guard()}, terms_of(known)), potential});
    all.push_back({&loop, false, after, joined({negation(loop.guard())}, terms_of(known)), potential});
  });
  return all;
}

SideCondition Calculus::comparison(Terms hypotheses, const Term& smaller, const Term& larger, const Span& span,
                                   std::string_view fault) const {
  const Blame blame = {.span = span, .fault = fault, .exhibits = {smaller, larger}, .reversed = aim_.reversed};
  return {std::move(hypotheses), {apply(Op::AtMost, {smaller, larger}), blame, true}};
}

SideCondition Calculus::start() const {
  return comparison(aim_.known, whole().mean, aim_.bound.value, aim_.bound.span, aim_.faults.start);
}

SideCondition Calculus::sign_of_bound() const {
  return comparison(aim_.known, lang::real(0), aim_.bound.value, aim_.bound.span, "bound-sign");
}

SideCondition Calculus::sign(const lang::Statement* loop) const {
  const auto [known, potential] = stop_at(loop);
  return comparison(terms_of(known), lang::real(0), potential.value, potential.span, aim_.faults.sign);
}

SideCondition Calculus::round(const lang::Statement& loop) const {
  const auto [known, potential] = stop_at(&loop);
  const std::string_view usual = potential.bound ? "potential-round/bound" : "potential-round";
  return comparison(joined({loop.guard()}, terms_of(known)), round_of(loop).mean, potential.value, potential.span,
                    aim_.faults.round.empty() ? usual : aim_.faults.round);
}

SideCondition Calculus::exit(const lang::Statement& loop, const Future& after) const {
  const auto [known, potential] = stop_at(&loop);
  const Runs runs = runs_of(after);
  const std::string_view usual =
      runs.kind == Runs::Kind::Stop && runs.loop == nullptr ? "potential-end" : "potential-end/more";
  return comparison(joined({negation(loop.guard())}, terms_of(known)), runs.mean, potential.value, potential.span,
                    aim_.faults.exit.empty() ? usual : aim_.faults.exit);
}

SideCondition Calculus::within_bound(const lang::Statement* loop, const Terms& path, const Stop& stop) const {
  const Terms known = loop != nullptr ? joined({loop->guard()}, terms_of(stop_at(loop).known)) : aim_.known;
  return comparison(joined(known, path), stop.potential.value, stop.potential.bound, stop.potential.bound_span,
                    loop != nullptr ? "potential-bound" : aim_.faults.cover);
}

SideConditions Calculus::side_conditions() const {
  SideConditions owed;
  const auto add_bounds = [&](const Runs& runs, const lang::Statement* loop) {
    for_each_stop(runs, {}, [&](const Terms& path, const Stop& stop) {
      if (!stop.potential.bound) return;
      oblige(owed, within_bound(loop, path, stop));
    });
  };
  for_each_loop([&](const lang::Statement& loop, const Future& after) {
    if (!aim_.is_signed) oblige(owed, sign(&loop));
    add_bounds(round_of(loop), &loop);
    oblige(owed, round(loop));
    oblige(owed, exit(loop, after));
  });
  add_bounds(whole(), nullptr);
  oblige(owed, start());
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
      if (!quantity.is_chance() && !draw->distribution().is_finite() && !draw->distribution().is_infinite())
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
  // That a program ends is shown by the derivation itself, and so is a ratio.
  const auto numeric = filtered(coupling.conclusions, [](const lang::Conclusion& each) {
    return each.is_numeric() && !each.is<lang::conclude::Termination>() && !each.is<lang::conclude::Ratio>();
  });
  if (numeric.empty()) return;
  const Product product = product_of(proof);
  const Terms measured =
      mapped(coupling.final_terms(), [&](const Term& each) { return coupling.expand_results(each); });
  require(!depends_on_lost(product, measured),
          "a number depends on more of a loop than the draw that stands for it");
  const std::vector<lang::Measure> measures = coupling.measures();
  for (std::size_t i = 0; i < measures.size(); ++i) {
    if (measures[i].fades()) continue;
    const Calculus calculus(product, coupling, measures[i], i);
    append(owed, calculus.side_conditions());
    // The rest implies this, but EasyCrypt has to be told, and the two checkers should agree.
    if (!measures[i].is_signed()) owed.push_back(calculus.sign_of_bound());
  }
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
  add_laws(proof, owed);
  add_conclusions(proof, coupling, owed);
  return owed;
}

}  // namespace couplet::kernel
