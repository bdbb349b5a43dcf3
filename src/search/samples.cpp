#include "samples.hpp"

#include "couplet/exact/evaluation.hpp"

namespace couplet::search {
namespace {

using kernel::Runs;

constexpr std::size_t reached_a_stop = 90;
constexpr std::size_t changed_a_stop = 150;
constexpr long far_away = 100'000;

}  // namespace

bool is_special(const Term& term) {
  return lang::is_opaque(term) || lang::is_power(term) || term.is(Op::Sum) || term.is(Op::Product) ||
         (term.is(Op::Call) && term.function().body && !term.args().empty());
}

Samples::Samples(const Problem& problem, const Machine& machine, std::vector<Terms> holds, const Trace& trace,
                 const std::vector<exact::Instance>& instances)
    : known(std::move(holds)), machine_(machine) {
  const lang::Coupling& claim = problem.coupling;
  const Terms own = state_variables(claim);
  Terms variables = joined(own, claim.parameters);
  scalars_ =
      filtered(variables, [](const Term& each) { return each.type().is_number() || each.type().is(Kind::Bool); });
  for (const lang::Function* each : exact::unknowns_of(problem.spec, claim)) {
    if (each->parameters.empty() && each->result.is_number()) constants.push_back(lang::call(*each, {}));
  }
  append(scalars_, constants);
  for (const Machine::Stop& stop : machine.stops) {
    Machine::for_each_part(stop, [&](const Runs& part) {
      if (part.kind == Runs::Kind::Draw) variables.push_back(part.subject);
      has_tails = has_tails || part.distribution.is_infinite();
    });
  }
  layout_ = exact::layout_of(variables);
  assumed_ = filtered(terms_of(exact::conditions_of(problem.spec, claim)),
                      [](const Term& each) { return free_variables(each).empty(); });
  for (Terms& each : known)
    std::erase_if(each, [&](const Term& part) { return !reads_only(part, joined(own, claim.parameters)); });

  const auto point_at = [&](std::size_t stop, const exact::Instance& instance, exact::Values values) {
    Point point = {stop, std::make_shared<exact::Instance>(instance), std::move(values)};
    point.values.resize(variables.size());
    for (const auto& [input, value] : instance.inputs) {
      if (layout_.contains(input) && (stop == 0 || input.side() == Side::Logical))
        point.values[layout_.at(input)] = evaluate(value, point);
    }
    return point;
  };
  for (std::size_t stop = 0; stop < machine.stops.size(); ++stop) {
    const std::size_t first = all.size();
    for (const exact::Instance& each : stop == 0 ? instances : std::vector<exact::Instance>())
      add(point_at(0, each, {}));
    if (stop > 0) {
      const std::vector<Snapshot>& reached = trace.at(machine.stops[stop].label());
      const std::size_t count = std::min(2 * reached_a_stop, reached.size());
      for (std::size_t i = 0; i < count; ++i) {
        const Snapshot& each = reached[i * reached.size() / count];
        add(point_at(stop, *each.instance, each.values));
      }
    }
    const std::size_t wanted = all.size() + changed_a_stop;
    const auto any = [&] { return points[all[first + random_() % (all.size() - first)].point]; };
    for (std::size_t tries = 0; all.size() > first && all.size() < wanted && tries < 5 * changed_a_stop; ++tries) {
      const Point point = any();
      const Point other = any();
      if (!other.is_far) add(changed(point, other));
    }
  }
}

exact::Value Samples::evaluate(const Term& term, const Point& point) const {
  constexpr std::size_t steps = 20'000;
  return exact::Evaluator(*point.instance, {point.is_far ? steps / 10 : steps}, nullptr)(term, layout_,
                                                                                         point.values);
}

const Rational* Samples::value(const Term& term, std::size_t point) {
  auto found = columns_.find(term);
  if (found == columns_.end())
    found =
        columns_
            .emplace(term,
                     Column{lang::involves(
                         {term}, [](const Term& each) { return lang::is_opaque(each) || lang::is_power(each); })})
            .first;
  Column& column = found->second;
  if (column.values.size() <= point) column.values.resize(points.size());
  auto& cell = column.values[point];
  if (!cell) {
    cell.emplace();
    try {
      if (!column.is_costly || !points[point].is_far) *cell = evaluate(term, points[point]).number();
    } catch (const exact::GaveUp&) {
      // Its rows are left out.
    }
  }
  return *cell ? &**cell : nullptr;
}

Numbers Samples::numbers_of(const Point& point) const {
  return mapped(scalars_, [&](const Term& each) { return evaluate(each, point).nearly(); });
}

Samples::Point Samples::with_numbers(Point point, const Numbers& numbers) const {
  const auto instance = std::make_shared<exact::Instance>(*point.instance);
  for (std::size_t i = 0; i < scalars_.size(); ++i) {
    const Term& each = scalars_[i];
    const Term value = lang::literal(numbers[i], each.type());
    if (each.is(Op::Call)) instance->unknowns[&each.function()] = value;
    if (!each.is(Op::Call)) point.values[layout_.at(each)] = exact::Value(numbers[i]);
    if (instance->inputs.contains(each) && each.side() == Side::Logical) instance->inputs[each] = value;
    point.is_far = point.is_far || abs(numbers[i]) > far_away / 100;
  }
  point.instance = instance;
  return point;
}

/// A move along the line through two states keeps every affine invariant.
Samples::Point Samples::changed(const Point& point, const Point& other) {
  Numbers numbers = numbers_of(point);
  if (numbers.empty()) return point;
  const long length = random_() % 3 == 0 && !point.is_far ? far_away : static_cast<long>(1 + random_() % 4);
  const std::size_t chosen = random_() % numbers.size();
  const lang::Type& type = scalars_[chosen].type();
  if (random_() % 3 == 0) {
    const Numbers base = numbers_of(other);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (scalars_[i].type().is(Kind::Int) && !point.is_far) numbers[i] += length * (numbers[i] - base[i]);
    }
  } else if (random_() % 4 == 0) {
    for (std::size_t i = 0; i < numbers.size(); ++i)
      numbers[i] += scalars_[i].type().is(Kind::Int) && random_() % 2 == 0 ? length : 0;
  } else if (type.is(Kind::Bool)) {
    numbers[chosen] = 1 - numbers[chosen];
  } else if (type.is(Kind::Int) || random_() % 4 == 0) {
    numbers[chosen] += random_() % 2 == 0 ? length : -length;
  } else {
    // Towards 0, 1/2 or 1, where a chance makes a mean large.
    const Rational end = Rational(random_() % 3) / 2;
    numbers[chosen] = end + (numbers[chosen] - end) / (length + 1);
  }
  Point moved = with_numbers(point, numbers);
  moved.is_far = moved.is_far || length == far_away;
  return moved;
}

bool Samples::add_state(std::size_t stop, const Terms& values) {
  const auto like =
      std::ranges::find_if(points, [&](const Point& each) { return each.stop == stop && !each.is_far; });
  if (like == points.end() || values.size() != scalars_.size() || contains(values, Term())) return false;
  const Point base = *like;
  const Numbers numbers = mapped(values, [&](const Term& each) { return evaluate(each, base).nearly(); });
  // A state far out is likely to be the nearest of many, and one much further on rules out far more.
  for (const bool scales : {true, false}) {
    const auto moved = [&](const Rational& distance) {
      Numbers further = numbers;
      for (std::size_t i = 0; i < further.size(); ++i) {
        if (scalars_[i].type().is(Kind::Int) && abs(further[i]) > far_away / 100)
          further[i] += distance * (scales ? Rational(further[i]) : Rational(sgn(further[i])));
      }
      return with_numbers(base, further);
    };
    if (numbers_of(moved(1)) == numbers) break;
    Rational distance = 0;
    for (long step = scales ? 1L << 16 : 1L << 30; step > 0; step /= 2)
      distance += is_known(moved(distance + step)) ? step : 0;
    if (distance > 0) add(moved(distance));
  }
  return add(with_numbers(base, numbers));
}

bool Samples::is_known(const Point& point) const try {
  const auto holds = [&](const Term& each) { return evaluate(each, point).is_true(); };
  return std::ranges::all_of(assumed_, holds) && std::ranges::all_of(known[point.stop], holds);
} catch (const exact::GaveUp&) {
  return false;
}

bool Samples::add(const Point& point) {
  if (!is_known(point)) return false;
  const std::size_t before = points.size();
  try {
    Numbers key = numbers_of(point);
    for (const Term& each : machine_.stops[point.stop].live) {
      if (!contains(scalars_, each)) key.emplace_back(point.values[layout_.at(each)].hash());
    }
    if (!seen_.emplace(point.stop, std::move(key)).second) return false;
    const Machine::Stop& stop = machine_.stops[point.stop];
    Sample sample = {before, evaluate(stop.guard, point).is_true(), {}};
    points.push_back(point);
    follow(sample.runs ? stop.round : stop.exit, point, 1, sample);
    all.push_back(std::move(sample));
    return true;
  } catch (const exact::GaveUp&) {
    // It is too large to follow.
  } catch (const exact::ImproperDraw&) {
    // No run reaches it, or the claim fails by itself.
  }
  points.resize(before);
  return false;
}

exact::Outcomes Samples::outcomes(const Runs& draw, const Point& point) const {
  constexpr std::size_t steps = 2000;
  const lang::Distribution& law = draw.distribution;
  if (!law.is_infinite())
    return exact::Evaluator(*point.instance, {steps}, nullptr).outcomes(law, layout_, point.values);
  if (!evaluate(law.proper(), point).is_true()) throw exact::ImproperDraw("");
  // Only polynomials of degree 2 have means in closed form, and three values with weights of any sign give those.
  constexpr long middle = 20;
  const Term offset = minus(as_real(draw.subject), lang::real(middle));
  const Rational mean = evaluate(kernel::mean_over(law, draw.subject, offset), point).number();
  const Rational square = evaluate(kernel::mean_over(law, draw.subject, times(offset, offset)), point).number();
  return {{exact::Value(middle - 1), (square - mean) / 2},
          {exact::Value(middle), 1 - square},
          {exact::Value(middle + 1), (square + mean) / 2}};
}

void Samples::follow(const Runs& runs, Point point, const Rational& chance, Sample& sample) {
  constexpr std::size_t most_next = 150;
  if (runs.kind == Runs::Kind::Choice)
    return follow(runs.next[evaluate(runs.subject, point).is_true() ? 0 : 1], point, chance, sample);
  if (runs.kind == Runs::Kind::Draw) {
    for (const auto& [value, mass] : outcomes(runs, point)) {
      point.values[layout_.at(runs.subject)] = value;
      follow(runs.next[0], point, chance * mass, sample);
    }
    return;
  }
  if (sample.next.size() == most_next) throw exact::GaveUp("a round has too many outcomes");
  Point next = point;
  next.stop = machine_.number_of(runs);
  for (const auto& [variable, value] : runs.state) next.values[layout_.at(variable)] = evaluate(value, point);
  sample.next.emplace_back(points.size(), chance);
  points.push_back(std::move(next));
}

}  // namespace couplet::search
