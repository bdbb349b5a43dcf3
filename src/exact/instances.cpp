#include "couplet/exact/instances.hpp"

#include "couplet/surface/runs.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "neighbours.hpp"
#include "requirements.hpp"

namespace couplet::exact {
namespace {

using lang::apply;
using lang::integer;
using lang::Kind;
using lang::Op;
using lang::Side;
using lang::Type;

constexpr int near_enough = 200;

/// A number that tells some arguments of an unknown function apart, or no term.
Term key_of(const Term& argument) {
  const Type& type = argument.type();
  if (type.is_number()) return argument;
  if (type.is(Kind::Abstract)) return apply(Op::Rank, {argument});
  if (type.is(Kind::List)) return apply(Op::Length, {argument});
  if (type.is(Kind::Tuple)) return key_of(lang::project(argument, 0));
  if (type.is(Kind::Array)) return key_of(apply(Op::Select, {argument, integer(0)}));
  Term key = integer(0);
  for (std::size_t rank = 1; rank < (type.is(Kind::Bool) ? 2 : type.members().size()); ++rank) {
    key = apply(Op::If, {lang::equal(argument, lang::literal(rank, type)), integer(rank), key});
  }
  return key;
}

/// A quantifier over numbers, or a sum, cut down to its instances near 0.
Term sampled(const Term& term) {
  constexpr int lowest = -3;
  constexpr int highest = 6;
  constexpr std::size_t largest = 20'000;
  const bool spreads = lang::is_sum(term) || (lang::is_quantifier(term) && term.binders()[0].type().is_number());
  if (!spreads || term.size() > largest) return term;
  Terms cases;
  for (int point = lowest; point <= highest; ++point) {
    cases.push_back(lang::simplify(term.body_at({lang::literal(point, term.binders()[0].type())})));
  }
  if (!lang::is_sum(term)) return term.is(Op::Forall) ? lang::all_of(cases) : lang::any_of(cases);
  const Term zero = lang::literal(0, term.type());
  Term total = zero;
  int point = lowest;
  for (const Term& each : cases) {
    const Term summand = term.is(Op::Count) ? apply(Op::If, {each, integer(1), zero}) : each;
    const Term in_range = lang::between(term.arg(0), integer(point++), term.arg(1));
    total = apply(Op::Add, {total, apply(Op::If, {in_range, summand, zero})});
  }
  return total;
}

}  // namespace

InstanceSource::InstanceSource(const lang::Spec& spec, const lang::Coupling& coupling, prover::Prover& solver)
    : spec_(spec),
      coupling_(coupling),
      solver_(solver),
      unknowns_(unknowns_of(spec, coupling)),
      conditions_(conditions_of(spec, coupling)),
      requirements_(std::make_shared<Requirements>(conditions_, coupling)),
      witnessed_(witnessed_in(spec, coupling)) {
  if (coupling.ratio() != nullptr) neighbours_ = std::make_shared<Neighbours>(coupling, conditions_);
  Terms terms = joined(terms_of(conditions_), coupling.final_terms());
  for (const lang::Side side : lang::both_sides) append(terms, expressions_in(coupling.programs[side]->body));
  lang::for_each_subterm(terms, true, [&](const Term& term) {
    if (!lang::is_comparison(term.op())) return;
    for (const Term& side : term.args()) {
      if (side.is(Op::Literal) && side.type().is(Kind::Int) && abs(side.value()) > 2 &&
          abs(side.value()) <= near_enough) {
        add_unique(landmarks_, side.value().get_num().get_si());
      }
    }
  });
}

bool InstanceSource::allow_large() {
  lang::for_each_subterm(terms_of(conditions_), true, [&](const Term& term) {
    if (term.is(Op::Literal) && term.type().is_number())
      farthest_ = std::max(farthest_, Rational(abs(term.value().get_num())));
  });
  repairs_ = 0;
  return farthest_ > near_enough;
}

Term InstanceSource::scalar(const Type& type, int scale) {
  static const std::vector<Rational> reals = {0,      1,      {1, 2}, {1, 4}, {3, 4}, {1, 3},
                                              {2, 3}, {1, 8}, {1, 5}, {1, 2}, 2,      -1};
  const auto reach = static_cast<std::size_t>(scale);
  // The solver has no numbers for these, so they are not among the holes.
  if (type.is(Kind::Abstract)) return lang::literal(pick(reach + 1), type);
  Rational value = 0;
  if (type.is(Kind::Real)) {
    value = reals[pick(std::min(reals.size(), 1 + 2 * reach))];
  } else if (!type.is(Kind::Int)) {
    value = pick(type.is(Kind::Bool) ? 2 : type.members().size());
  } else if (scale > 2 && !landmarks_.empty() && pick(5) == 0) {
    value = landmarks_[pick(landmarks_.size())];
    value += static_cast<long>(pick(3)) - 1;
  } else {
    value = pick(5) == 0 ? 0 : 1 + pick(reach);
    if (pick(8) == 0) value = -value;
  }
  proposed_.push_back(lang::literal(value, type));
  return holes_.emplace_back(lang::variable("#" + std::to_string(holes_.size()), lang::Side::Logical, type));
}

Term InstanceSource::shape(const Type& type, int scale) {
  if (type.parts().empty()) return scalar(type, scale);
  if (type.is(Kind::Function)) {
    const Term argument = lang::unique_variable("x", type.parts()[0]);
    const Terms parts = components(argument, argument.type().is(Kind::Tuple) ? argument.type().parts().size() : 1);
    return lambda(argument,
                  function_shape({.name = {}, .parameters = parts, .result = type.parts()[1], .span = {}}, scale));
  }
  if (type.is(Kind::Tuple))
    return lang::tuple(mapped(type.parts(), [&](const Type& part) { return shape(part, scale); }));
  const int inner = type.element().parts().empty() ? scale : 1;
  Term made = lang::default_value(type);
  if (type.is(Kind::List)) {
    for (std::size_t length = pick(static_cast<std::size_t>(scale) + 1); length > 0; --length)
      made = apply(Op::Cons, {shape(type.element(), inner), made});
    return made;
  }
  if (pick(4) == 0) made = apply(Op::Fill, {shape(type.element(), inner)});
  for (int index = 0; index <= scale; ++index)
    made = apply(Op::Store, {made, integer(index), shape(type.element(), inner)});
  return made;
}

/// A constant, a step function of the arguments, or a line.
Term InstanceSource::function_shape(const lang::Function& function, int scale) {
  Term body = shape(function.result, scale);
  const std::size_t form = function.parameters.empty() ? 0 : pick(6);
  if (form == 0) return body;
  Term key;
  for (const Term& parameter : function.parameters) {
    const Term part = key_of(parameter);
    if (!key || pick(3) == 0) {
      key = part;
    } else if (pick(2) == 0) {
      key = key.type() == part.type() ? apply(Op::Add, {key, part}) : apply(Op::Add, {as_real(key), as_real(part)});
    }
  }
  if (form == 1 && (function.result.is(Kind::Real) || function.result == key.type())) {
    const Term slope = function.result == key.type() ? key : as_real(key);
    return apply(pick(4) == 0 ? Op::Subtract : Op::Add, {body, slope});
  }
  for (int step = static_cast<int>(pick(static_cast<std::size_t>(scale) + 1)); step >= 0; --step) {
    body = apply(Op::If,
                 {apply(Op::AtMost, {key, lang::literal(step, key.type())}), shape(function.result, scale), body});
  }
  return body;
}

/// A few values, which may depend on the arguments. Half the time they are equally likely.
Term InstanceSource::table_shape(const lang::Function& masses, int scale) {
  constexpr std::size_t most_rows = 4;
  const Type& type = masses.parameters.back().type();
  const lang::Function value = {.name = {},
                                .parameters = slice(masses.parameters, 0, masses.parameters.size() - 1),
                                .result = type,
                                .span = {}};
  const bool flat = pick(2) == 0;
  const bool in_turn = flat && value.parameters.empty() && (type.is(Kind::Abstract) || !values_of(type).empty());
  std::size_t count = 1 + pick(std::min(most_rows, static_cast<std::size_t>(scale) + 1));
  if (in_turn) count = type.is(Kind::Abstract) ? static_cast<std::size_t>(scale) + 1 : values_of(type).size();
  std::vector<lang::Row> rows;
  Rational total = 0;
  while (rows.size() < count) {
    const Term drawn = in_turn ? lang::literal(rows.size(), type) : function_shape(value, scale);
    total += rows.emplace_back(lang::Row{drawn, lang::real(flat ? 1 : 1 + pick(3))}).weight.value();
  }
  for (lang::Row& row : rows) row.weight = lang::real(row.weight.value() / total);
  return as_body(rows);
}

Instance InstanceSource::filled(const Instance& shapes, const Terms& values) const {
  const lang::Bindings filling = lang::bind(holes_, values);
  Instance instance = shapes;
  for (auto& entry : instance.unknowns) entry.second = lang::simplify(substitute(entry.second, filling));
  for (auto& entry : instance.inputs) entry.second = substitute(entry.second, filling);
  return instance;
}

/// The conditions as formulas about the holes, and bounds that keep the holes small.
Terms InstanceSource::constraints(const Instance& shapes, int scale) const {
  const std::function<Term(const Term&)> write_out = [&](const Term& term) {
    if (!term.is(Op::Call) || term.function().shrinking || is_mass(term)) return sampled(term);
    const lang::Function& function = term.function();
    return substitute(function.body ? rewrite(function.body, write_out) : shapes.unknowns.at(&function),
                      lang::bind(function.parameters, term.args()));
  };
  Terms formulas = mapped(requirements_->others(), [&](const lang::Clause& each) {
    return shapes.spelt_out(rewrite(without_lambdas(substitute(each.term, shapes.inputs)), write_out));
  });
  Rational reach = farthest_ + 3L * scale + 2;
  for (const long landmark : landmarks_) reach = std::max(reach, Rational(std::abs(landmark) + scale));
  for (const Term& hole : holes_) {
    if (hole.type().is(Kind::Int)) formulas.push_back(lang::between(integer(-reach), hole, integer(reach)));
  }
  return formulas;
}

Instance InstanceSource::shapes_of_all(int scale) {
  holes_.clear();
  proposed_.clear();
  Instance shapes = {.unknowns = {}, .inputs = {}, .witnessed = witnessed_, .spec = &spec_};
  for (const lang::Function* unknown : unknowns_)
    shapes.unknowns[unknown] = unknown->is_mass ? table_shape(*unknown, scale) : function_shape(*unknown, scale);
  for (const Term& each : coupling_.parameters) shapes.inputs[each] = shape(each.type(), scale);
  for (const lang::Side side : lang::both_sides) {
    for (const Term& input : coupling_.programs[side]->inputs) {
      shapes.inputs[on_side(input, side)] = shape(input.type(), scale);
      // Claims are tightest where the two runs start side by side.
      const auto twin = std::ranges::find(holes_, substitute(on_side(input, Side::Left), shapes.inputs));
      if (side == Side::Left || !input.type().is(Kind::Int) || twin == holes_.end() || pick(2) == 0) continue;
      proposed_.back() =
          integer(proposed_[static_cast<std::size_t>(twin - holes_.begin())].value() + (pick(2) == 0 ? 1 : -1));
    }
  }
  return shapes;
}

Instance InstanceSource::any(int scale) {
  const Instance shapes = shapes_of_all(scale);
  return filled(shapes, proposed_);
}

Instance InstanceSource::arranged(Instance instance) { return requirements_->met_in(std::move(instance), random_); }

/// Two arrays must often agree outside a range from 1, which is quicker to try than to ask of the solver.
std::optional<Instance> InstanceSource::nearer(const Instance& apart, int scale) const {
  const auto is_twin = [&](const Term& input) {
    return input.type().is(Kind::Array) && contains(coupling_.programs.left->inputs, input);
  };
  const Terms arrays = filtered(coupling_.programs.right->inputs, is_twin);
  for (int last = scale; last > 0 && !arrays.empty(); --last) {
    Instance instance = apart;
    for (const Term& array : arrays) {
      const Term& own = apart.inputs.at(on_side(array, Side::Right));
      Term made = apart.inputs.at(on_side(array, Side::Left));
      for (Term rest = own; rest.is(Op::Store); rest = Term(rest.arg(0))) {
        if (rest.arg(1).value() >= 1 && rest.arg(1).value() <= last)
          made = rest.with({made, rest.arg(1), rest.arg(2)});
      }
      instance.inputs[on_side(array, Side::Right)] = made;
    }
    if (!unmet_condition(conditions_, instance, nullptr)) return instance;
  }
  return std::nullopt;
}

std::optional<Instance> InstanceSource::next_neighbours(int scale) try {
  constexpr int tries = 12;
  for (int done = 0; done < tries; ++done) {
    if (auto instance = neighbours_->apart(arranged(neighbours_->alike(any(scale), scale)), scale)) return instance;
  }
  return std::nullopt;
} catch (const GaveUp&) {
  return std::nullopt;
}

std::optional<Instance> InstanceSource::next(int scale) {
  if (auto instance = neighbours_ ? next_neighbours(scale) : std::nullopt) return instance;
  const Instance shapes = shapes_of_all(scale);
  try {
    Instance proposal = arranged(filled(shapes, proposed_));
    if (!unmet_condition(conditions_, proposal, nullptr)) return proposal;
    if (auto instance = nearer(proposal, scale)) return instance;
    if (lang::involves_runs(terms_of(conditions_))) return std::nullopt;
    // Only the holes in a condition can mend it. Free a few of those, and then more and more.
    const Terms formulas = constraints(shapes, scale);
    const prover::Effort effort =
        lang::involves_series(terms_of(conditions_)) ? prover::Effort::Brief : prover::Query().effort;
    const Terms involved = free_variables(slice(formulas, 0, conditions_.size()));
    Terms kept;
    for (std::size_t i = 0; i < holes_.size(); ++i) kept.push_back(lang::equal(holes_[i], proposed_[i]));
    for (std::size_t i = kept.size(); i > 1; --i) std::swap(kept[i - 1], kept[pick(i)]);
    const auto fixed = static_cast<std::size_t>(
        std::stable_partition(kept.begin(), kept.end(),
                              [&](const Term& each) { return !contains(involved, each.arg(0)); }) -
        kept.begin());
    const std::size_t all = kept.size();
    for (std::size_t freed = std::max<std::size_t>(1, freed_before_ * 3 / 4); kept.size() > fixed;
         freed += (freed + 1) / 2) {
      kept.resize(all - std::min(freed, all - fixed));
      for (const Term& formula : formulas) repairs_ += formula.size();
      // The values are evaluated below, so they need no argument about sums or powers.
      const prover::Answer answer =
          solver_.check_directly({joined(formulas, kept), lang::boolean(false), holes_, effort});
      if (answer.validity != smt::Validity::Invalid || contains(answer.values, Term())) continue;
      freed_before_ = all - kept.size();
      if (Instance instance = arranged(filled(shapes, answer.values));
          !unmet_condition(conditions_, instance, nullptr))
        return instance;
    }
  } catch (const GaveUp&) {
    // A condition that cannot be evaluated admits no instance.
  }
  return std::nullopt;
}

}  // namespace couplet::exact
