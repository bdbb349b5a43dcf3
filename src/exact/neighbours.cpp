#include "neighbours.hpp"

#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/sums.hpp"

namespace couplet::exact {
namespace {

using lang::Kind;
using lang::Op;
using lang::Side;

/// The unknown constants and the inputs of this kind that some terms read.
Terms settings_in(const Terms& terms, Kind kind, const Terms& inputs) {
  Terms found;
  lang::for_each_subterm(terms, true, [&](const Term& term) {
    const bool is_constant = term.is(Op::Call) && term.args().empty() && !term.function().body;
    if (term.type().is(kind) && (is_constant || contains(inputs, term))) add_unique(found, term);
  });
  return found;
}

Term& setting_in(Instance& instance, const Term& name) {
  return name.is(Op::Call) ? instance.unknowns.at(&name.function()) : instance.inputs.at(name);
}

/// With a change to each scalar of a value, in order. The indices of an array and its default are not among those.
Term with_scalars(const Term& value, const std::function<Term(const Term&)>& change) {
  if (value.is(Op::Literal)) return value.type().is(Kind::Abstract) ? value : change(value);
  if (!value.is(Op::Store) && !value.is(Op::Cons) && !value.is(Op::Tuple)) return value;
  Terms parts = value.args();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!value.is(Op::Store) || i != 1) parts[i] = with_scalars(parts[i], change);
  }
  return value.with(parts);
}

Terms scalars_of(const Term& value) {
  Terms scalars;
  with_scalars(value, [&](const Term& each) { return scalars.emplace_back(each); });
  return scalars;
}

Term with_scalar(const Term& value, std::size_t place, const Rational& number) {
  std::size_t count = 0;
  return with_scalars(
      value, [&](const Term& each) { return count++ == place ? lang::literal(number, each.type()) : each; });
}

/// A bool or a member goes round.
Rational shifted(const Term& scalar, long steps) {
  const lang::Type& type = scalar.type();
  if (type.is_number()) return scalar.value() + Rational(steps) / (type.is(Kind::Real) ? 4 : 1);
  const auto count = static_cast<long>(type.is(Kind::Bool) ? 2 : type.members().size());
  return ((scalar.value().get_num().get_si() + steps) % count + count) % count;
}

Term without_cells(const Term& array, const std::function<bool(const Rational&)>& is_dropped) {
  if (!array.is(Op::Store)) return array;
  const Term rest = without_cells(array.arg(0), is_dropped);
  return is_dropped(array.arg(1).value()) ? rest : array.with({rest, array.arg(1), array.arg(2)});
}

/// With the usual default, under which an array is written as its cells.
Term on_plain_default(const Term& value) {
  if (value.is(Op::Fill) && !value.type().mentions(Kind::Abstract)) return lang::default_value(value.type());
  return value.is(Op::Store) ? value.with({on_plain_default(value.arg(0)), value.arg(1), value.arg(2)}) : value;
}

Term logarithm_term(long number) { return lang::apply(Op::Ln, {lang::real(number)}); }

}  // namespace

Neighbours::Neighbours(const lang::Coupling& coupling, lang::Clauses conditions)
    : coupling_(coupling),
      conditions_(std::move(conditions)),
      twins_(filtered(coupling.programs.left->inputs,
                      [&](const Term& each) { return contains(coupling.programs.right->inputs, each); })) {
  const Terms inputs = inputs_of(coupling);
  Terms exponents;
  lang::for_each_subterm({coupling.ratio()->weight}, true, [&](const Term& term) {
    if (term.is(Op::Exp)) exponents.push_back(term);
  });
  rates_ = settings_in(exponents, Kind::Real, inputs);
  for (const Term& twin : twins_) {
    const Terms both = {on_side(twin, Side::Left), on_side(twin, Side::Right)};
    if (contains(rates_, both[0]) || contains(rates_, both[1])) append(rates_, both);
  }
  Terms ends;
  lang::for_each_subterm(terms_of(coupling.pre), true, [&](const Term& term) {
    const bool ends_a_range = (term.is(Op::AtMost) || term.is(Op::Less)) && term.arg(0).is(Op::Variable) &&
                              term.arg(0).side() == Side::Logical;
    if (ends_a_range || lang::is_sum(term)) ends.push_back(term.arg(1));
  });
  sizes_ = settings_in(ends, Kind::Int, inputs);
  if (!sizes_.empty()) return;
  for (const auto& loop : statements_of<lang::form::While>(coupling.programs.left->body))
    ends.push_back(on_side(loop->guard(), Side::Left));
  sizes_ = settings_in(ends, Kind::Int, inputs);
}

bool Neighbours::admits(const Instance& instance) const try {
  return !unmet_condition(conditions_, instance, nullptr);
} catch (const GaveUp&) {
  return false;
}

Instance Neighbours::alike(Instance instance, int scale) {
  if (pick(3) != 0) {
    const std::size_t levels = 1 + pick(2);
    const auto levelled = [&](const Term& each) {
      return each.type().is(Kind::Int) ? lang::integer(pick(levels)) : each;
    };
    for (const Term& input : on_side(coupling_.programs.left->inputs, Side::Left))
      instance.inputs[input] = with_scalars(instance.inputs[input], levelled);
    // In the order of the spec, since that of their addresses would not be repeatable.
    for (const lang::Function* unknown : unknowns_of(*instance.spec, coupling_)) {
      if (unknown->parameters.empty() && unknown->result.is(Kind::Int))
        instance.unknowns[unknown] = lang::integer(pick(3));
    }
    for (const Term& size : sizes_) setting_in(instance, size) = lang::integer(scale);
  }
  for (const Term& twin : twins_) {
    Term& own = instance.inputs.at(on_side(twin, Side::Left));
    instance.inputs.at(on_side(twin, Side::Right)) = own = on_plain_default(own);
  }
  return instance;
}

/// All one way; one way up to some place, and then the other; all but one; or any, of which some stay.
std::vector<int> Neighbours::directions(std::size_t count) {
  const std::size_t pattern = pick(6);
  const std::size_t turn = count - pick(count / 2 + 1) - 1;
  const int first = pick(2) == 0 ? 1 : -1;
  std::vector<int> ways(count, first);
  for (std::size_t i = 0; i < count; ++i) {
    if (((pattern == 1 || pattern == 2) && i >= turn) || (pattern == 3 && i == turn)) ways[i] = -first;
    if (pattern >= 4) ways[i] = pick(2) == 0 ? 1 : -1;
    if (pattern == 5 && pick(3) == 0) ways[i] = 0;
  }
  return ways;
}

/// Returns whether it has moved.
bool Neighbours::push(Instance& instance, const Move& move, int scale) {
  const Term& input = move.input;
  const Term start = instance.inputs.at(input);
  const Term scalar = scalars_of(start).at(move.place);
  const auto move_by = [&](long steps) {
    instance.inputs[input] = with_scalar(start, move.place, shifted(scalar, steps));
    return admits(instance);
  };
  const long farthest = scalar.type().is_number() ? (scale + 2) * (scalar.type().is(Kind::Real) ? 4 : 1) : 1;
  for (const int way : {move.direction, -move.direction}) {
    long steps = 0;
    while (steps < farthest && move_by(way * (steps + 1))) ++steps;
    // With no boundary in sight, one step is as good as many.
    if (steps > 0) return move_by(way * (steps == farthest ? 1 : steps));
  }
  instance.inputs[input] = start;
  return false;
}

/// Where a total must stay the same, two numbers can move only together.
bool Neighbours::push_both(Instance& instance, const Move& first, const Move& second) const {
  for (const int way : {-first.direction, first.direction}) {
    Instance changed = instance;
    for (const Move& each : {first, Move{second.input, second.place, way}}) {
      Term& value = changed.inputs.at(each.input);
      value = with_scalar(value, each.place, shifted(scalars_of(value).at(each.place), each.direction));
    }
    if (!admits(changed)) continue;
    instance = std::move(changed);
    return true;
  }
  return false;
}

std::optional<Instance> Neighbours::apart(Instance instance, int scale) {
  if (!admits(instance)) return std::nullopt;
  std::vector<Move> moves;
  for (const Term& input : on_side(coupling_.programs.right->inputs, Side::Right)) {
    std::size_t place = 0;
    const std::size_t count = scalars_of(instance.inputs.at(input)).size();
    for (const int direction : count > 0 ? directions(count) : std::vector<int>())
      moves.push_back({input, place++, direction});
  }
  // Where the differences share one allowance, the first takes it all.
  for (std::size_t i = moves.size(); i > 1; --i) std::swap(moves[i - 1], moves[pick(i)]);
  bool has_moved = moves.empty();
  std::optional<Move> stuck;
  for (const Move& each : moves) {
    if (each.direction == 0) continue;
    const bool has_room = push(instance, each, scale);
    const bool is_paired = !has_room && stuck && push_both(instance, *stuck, each);
    has_moved = has_moved || has_room || is_paired;
    if (!has_room) stuck = is_paired ? std::nullopt : std::optional(each);
  }
  return has_moved ? std::optional(std::move(instance)) : std::nullopt;
}

Instance Neighbours::with_rates(Instance instance, const Term& value) const {
  for (const Term& rate : rates_) setting_in(instance, rate) = value;
  return instance;
}

Instance Neighbours::with_little_noise(const Instance& instance, int scale) {
  // Only small instances can afford much noise.
  constexpr std::array<long, 8> weights = {65536, 256, 65536, 16, 4, 2, 0, 0};
  const long weight = weights.at(pick(scale <= 2 ? weights.size() : scale == 3 ? 4 : 3));
  if (weight == 0) return instance;
  const Instance changed = with_rates(instance, logarithm_term(weight));
  return admits(changed) ? changed : instance;
}

Instance Neighbours::varied(Instance instance) {
  const long way = pick(2) == 0 ? 1 : -1;
  const Terms constants = filtered(
      mapped(unknowns_of(*instance.spec, coupling_),
             [](const auto* each) { return lang::call(*each, each->parameters); }),
      [&](const Term& each) { return each.type().is(Kind::Int) && setting_in(instance, each).is(Op::Literal); });
  const std::size_t kind = pick(4);
  if (!constants.empty() && (kind == 0 || twins_.empty())) {
    Term& constant = setting_in(instance, constants[pick(constants.size())]);
    constant = lang::integer(constant.value() + way);
    return instance;
  }
  if (twins_.empty()) return instance;
  const Term& twin = twins_[pick(twins_.size())];
  const lang::Pair<Term*> values = {&instance.inputs.at(on_side(twin, Side::Left)),
                                    &instance.inputs.at(on_side(twin, Side::Right))};
  const lang::Pair<Terms> scalars = {scalars_of(*values.left), scalars_of(*values.right)};
  if (scalars.left.empty() || scalars.left.size() != scalars.right.size()) return instance;
  const std::size_t place = pick(scalars.left.size());
  if (kind == 1 && values.left->is(Op::Store) && values.right->is(Op::Store)) {
    // One more cell, like one of the others.
    const Term index = lang::integer(values.left->arg(1).value() + 1);
    for (const Side side : lang::both_sides) {
      if (twin.type().element() == scalars[side][place].type())
        *values[side] = lang::apply(Op::Store, {*values[side], index, scalars[side][place]});
    }
    for (const Term& size : sizes_) {
      Term& number = setting_in(instance, size);
      if (number.is(Op::Literal)) number = lang::integer(number.value() + 1);
    }
    return instance;
  }
  for (const Side side : lang::both_sides) {
    const Rational number = kind == 2 ? shifted(scalars[side][place], way) : scalars[opposite(side)][place].value();
    *values[side] = with_scalar(*values[side], place, number);
  }
  return instance;
}

std::vector<Instance> Neighbours::plainer_than(const Instance& instance) const {
  std::vector<Instance> plainer;
  for (const Term& twin : twins_) {
    const lang::Pair<Term> inputs = {on_side(twin, Side::Left), on_side(twin, Side::Right)};
    for (Term rest = instance.inputs.at(inputs.right); rest.is(Op::Store); rest = Term(rest.arg(0))) {
      Instance& changed = plainer.emplace_back(instance);
      for (const Side side : lang::both_sides) {
        Term& array = changed.inputs.at(inputs[side]);
        array = without_cells(array, [&](const Rational& index) { return index == rest.arg(1).value(); });
      }
    }
    for (const long way : {-1, 1}) {
      Instance& changed = plainer.emplace_back(instance);
      for (const Side side : lang::both_sides) {
        Term& value = changed.inputs.at(inputs[side]);
        value =
            with_scalars(value, [&](const Term& each) { return lang::literal(shifted(each, way), each.type()); });
      }
    }
  }
  for (const long weight : {256, 16, 4, 2}) {
    if (!rates_.empty()) plainer.push_back(with_rates(instance, logarithm_term(weight)));
  }
  return plainer;
}

}  // namespace couplet::exact
