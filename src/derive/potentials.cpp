#include "couplet/derive/potentials.hpp"

namespace couplet::derive {
namespace {

using kernel::Potential;
using kernel::Potentials;
using lang::apply;

std::optional<Counter> counter_in(Term test, const Block& body, Side side) {
  const bool negated = test.is(Op::Not);
  if (negated) test = Term(test.arg(0));
  if (!lang::is_comparison(test.op()) || !test.arg(0).type().is(Kind::Int) || test.arg(0).is(Op::Rank))
    return std::nullopt;
  const Terms written = written_by(body);
  for (const std::size_t place : {0, 1}) {
    const Term& counter = test.arg(place);
    const Term& end = test.arg(1 - place);
    const Terms read = free_variables(end);
    const lang::Rational stride = stride_of(counter, body).value_or(0);
    if (stride == 0 || std::ranges::find_first_of(read, written) != read.end()) continue;
    const bool reaches_end = (test.is(Op::AtMost) || test.is(Op::AtLeast) || test.is(Op::Equal)) != negated;
    const Term gap = apply(Op::Subtract, stride > 0 ? Terms{end, counter} : Terms{counter, end});
    Term left = apply(Op::Add, {gap, lang::integer(abs(stride) - (reaches_end ? 0 : 1))});
    if (abs(stride) != 1) left = apply(Op::Div, {left, lang::integer(abs(stride))});
    return Counter{on_side(counter, side), on_side(end, side),
                   on_side(apply(Op::Max, {lang::integer(0), lang::simplify(left)}), side)};
  }
  return std::nullopt;
}

/// `distance * rate ^ rounds` takes over the other factors of what follows, where that is a multiple of the
/// distance. So rates multiply over loops in a row, and over a loop inside another.
void scale_to(const Term& following, Potential& potential) {
  if (!potential.value.is(Op::Multiply) || !potential.value.arg(1).is(Op::Power)) return;
  Terms factors;
  Term rest = following;
  for (; rest.is(Op::Multiply) && rest != potential.value.arg(0); rest = Term(rest.arg(0)))
    factors.insert(factors.begin(), rest.arg(1));
  for (const Term& factor : rest == potential.value.arg(0) ? factors : Terms()) {
    potential.value = apply(Op::Multiply, {potential.value, factor});
    if (potential.bound) potential.bound = apply(Op::Multiply, {potential.bound, factor});
  }
}

/// Whether a hinted potential takes just these values.
bool is_about(const Potential& potential, const Terms& outcomes, const lang::Coupling& coupling) {
  const auto is_outcome = [&](const Term& each) {
    return each.side() == Side::Logical && !contains(coupling.parameters, each);
  };
  return filtered(free_variables(potential.value), is_outcome) == outcomes;
}

/// The number after `every`.
std::size_t rounds_of(const Potential& potential, const Hints& hints) {
  for (const lang::LoopHint& loop : hints.loops) {
    for (const lang::PotentialHint& each : loop.potentials) {
      if (each.value.span == potential.span) return each.every;
    }
  }
  return 1;
}

}  // namespace

std::optional<lang::Rational> stride_of(const Term& variable, const Block& body) {
  const Block writers = filtered(body, [&](const auto& each) { return contains(written_by({each}), variable); });
  if (writers.size() != 1 || !writers[0]->is<form::Assign>()) return std::nullopt;
  const Term& next = writers[0]->value();
  if (next.is(Op::Add) && next.arg(1) == variable && next.arg(0).is(Op::Literal)) return next.arg(0).value();
  if ((!next.is(Op::Add) && !next.is(Op::Subtract)) || next.arg(0) != variable || !next.arg(1).is(Op::Literal))
    return std::nullopt;
  return next.is(Op::Add) ? next.arg(1).value() : lang::Rational(-next.arg(1).value());
}

std::optional<Counter> counter_of(const Stage& loop) {
  return counter_of(*loop.code[loop.first_side()][0], loop.first_side());
}

std::optional<Counter> counter_of(const lang::Statement& loop, Side side) {
  for (const Term& test : conjuncts(loop.guard())) {
    if (auto counter = counter_in(test, loop.body(), side)) return counter;
  }
  return std::nullopt;
}

Potential expanded(const lang::PotentialHint& hint, const Stage& loop) {
  Potential potential = {hint.value.term, hint.value.span, hint.bound.term, hint.bound.span};
  if (!hint.rate) return potential;
  const std::optional<Counter> counter = counter_of(loop);
  if (!counter) {
    throw InputError(
        hint.value.span, "potential", "`contracts` needs a loop that counts its rounds",
        {"its guard must compare a counter with a fixed end, as in `while t < steps`; else write a `potential`"});
  }
  const auto scaled = [&](const Term& distance, const Term& rounds) {
    return apply(Op::Multiply, {distance, apply(Op::Power, {hint.rate, rounds})});
  };
  potential.value = scaled(potential.value, counter->rounds_left);
  if (potential.bound)
    potential.bound = scaled(potential.bound, apply(Op::Subtract, {counter->rounds_left, lang::integer(1)}));
  return potential;
}

Term complement(const Term& chance) {
  if (chance.is(Op::Subtract) && chance.arg(0).is_number(1)) return chance.arg(1);
  if (chance.is(Op::If) && chance.arg(1).is(Op::Literal) && chance.arg(2).is(Op::Literal))
    return chance.with(
        {chance.arg(0), lang::real(1 - chance.arg(1).value()), lang::real(1 - chance.arg(2).value())});
  return apply(Op::Subtract, {lang::real(1), chance});
}

std::map<const kernel::Step*, Potentials*> potentials_in(kernel::Derivation& derivation) {
  std::map<const kernel::Step*, Potentials*> found;
  if (Potentials* potentials = derivation.step.potentials()) found[&derivation.step] = potentials;
  // The proof of a loop's law has potentials for a measure of its own.
  for (std::size_t i = derivation.step.is<kernel::rule::WhileAsDraw>() ? 1 : 0; i < derivation.premises.size(); ++i)
    found.merge(potentials_in(derivation.premises[i]));
  return found;
}

Potential for_measure(Potential potential, const lang::Measure& measure, const Term& following) {
  scale_to(following, potential);
  // A lower bound is an upper bound on the complement.
  if (!measure.reversed) return potential;
  potential.value = complement(potential.value);
  if (potential.bound) potential.bound = complement(potential.bound);
  return potential;
}

void spread_over(std::size_t rounds, const kernel::Calculus& calculus, const lang::Statement& loop,
                 const Term& following, Potential& potential) {
  const Term stated = potential.value;
  for (std::size_t done = 1; done < rounds; ++done)
    potential.value =
        apply(Op::Min, {stated, apply(Op::If, {loop.guard(), calculus.round_of(loop).mean, following})});
}

void choose_potentials(const Problem& problem, const Hints& hints, kernel::Derivation& derivation) {
  const std::vector<lang::Measure> measures = problem.coupling.measures();
  if (measures.empty()) return;
  auto chosen = potentials_in(derivation);
  std::map<const kernel::Step*, Potentials> hinted;
  std::size_t options = 1;
  for (const auto& [step, potentials] : chosen) {
    hinted[step] = std::exchange(*potentials, Potentials(measures.size()));
    options = std::max(options, hinted[step].size());
  }
  const kernel::Proof proof = apply_rules(derivation, problem.coupling);
  const kernel::Product product = product_of(proof);
  for (std::size_t i = 0; i < measures.size(); ++i) {
    const kernel::Calculus calculus(product, problem.coupling, measures[i], i);
    const auto take = [&](std::size_t option) {
      calculus.for_each_loop([&](const lang::Statement& loop, const kernel::Future& after) {
        const kernel::Step* step = product.loops.at(&loop);
        const Terms outcomes = measures[i].conclusion->outcomes();
        const Potentials offered = filtered(
            hinted[step], [&](const Potential& each) { return is_about(each, outcomes, problem.coupling); });
        const Term following = calculus.runs_of(after).mean;
        Potential& potential = (*chosen[step])[i] = {following, loop.span};
        // Where a loop has no memory, each value is as likely as ever until the loop ends.
        if (!outcomes.empty()) potential.value = apply(Op::If, {loop.guard(), measures[i].bound, following});
        if (offered.empty()) return;
        potential = for_measure(offered[std::min(option, offered.size() - 1)], measures[i], following);
        spread_over(rounds_of(potential, hints), calculus, loop, following, potential);
      });
    };
    const auto holds = [&](const kernel::SideCondition& due) { return problem.try_quickly(due).valid(); };
    // The one in the measure's own place comes first, and again last, so that it is the one blamed.
    for (std::size_t tries = 0; tries <= options; ++tries) {
      take((i + tries) % options);
      if (options == 1 || tries == options || std::ranges::all_of(calculus.side_conditions(), holds)) break;
    }
  }
}

}  // namespace couplet::derive
