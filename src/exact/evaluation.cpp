#include "couplet/exact/evaluation.hpp"

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "interval.hpp"
#include "laws.hpp"
#include "numbers.hpp"
#include "ratios.hpp"
#include "semantics.hpp"
#include "signs.hpp"

namespace couplet::exact {
namespace {

using lang::both_sides;
using lang::Conclusion;
using lang::Op;
using lang::Pair;
using lang::Side;

/// Replaces each largest part that reads one side by a variable, and lists those parts.
Term abstract_sides(const Term& term, Pair<Terms>& parts, Pair<Terms>& names) {
  const Terms free = free_variables(term);
  for (const Side side : both_sides) {
    if (free.empty() || !std::ranges::all_of(free, [&](const Term& each) { return each.side() == side; })) continue;
    if (add_unique(parts[side], term))
      names[side].push_back(lang::variable(std::to_string(parts[side].size()), side, term.type()));
    return names[side][static_cast<std::size_t>(std::ranges::find(parts[side], term) - parts[side].begin())];
  }
  return term.with(mapped(term.args(), [&](const Term& arg) { return abstract_sides(arg, parts, names); }));
}

class Judge {
 public:
  Judge(const lang::Coupling& coupling, const Instance& instance, const Limits& limits, Evaluator& evaluator,
        Pair<Run*> runs)
      : coupling_(coupling), instance_(instance), limits_(limits), evaluator_(evaluator), runs_(runs) {
    result_.missing = {runs.left->missing(), runs.right->missing()};
    result_.endless = {runs.left->endless(), runs.right->endless()};
  }

  Evaluation evaluate() {
    for (const Conclusion& conclusion : coupling_.conclusions) result_.findings.push_back(judge(conclusion));
    if (coupling_.conclusions.empty()) {
      compare({coupling_.programs.left->result_variable(Side::Left),
               coupling_.is_claim() ? Term() : coupling_.programs.right->result_variable(Side::Right)});
    }
    if (coupling_.ratio() == nullptr) lift();
    return result_;
  }

 private:
  Masses distribution_of(const Term& subject, Side side) {
    Masses masses;
    for (const auto& [outcome, mass] : runs_[side]->distribution_of({coupling_.expand_results(subject)}))
      masses[outcome.items()[0]] = mass;
    return masses;
  }

  Pair<Masses> compare(const Pair<Term>& subject) {
    Pair<Masses> masses = {distribution_of(subject.left, Side::Left),
                           subject.right ? distribution_of(subject.right, Side::Right) : Masses()};
    if (!contains(mapped(result_.comparisons, std::mem_fn(&Comparison::subject)), subject))
      result_.comparisons.push_back({subject, masses});
    return masses;
  }

  /// The set of values on which `side` most exceeds the other, with its chance on each side.
  static std::pair<Values, Pair<Rational>> surplus(const Pair<Masses>& masses, Side side) {
    std::pair<Values, Pair<Rational>> event;
    for (const auto& [value, mass] : masses[side]) {
      const Rational other = mass_of(masses[opposite(side)], value);
      if (mass <= other) continue;
      event.first.push_back(value);
      event.second[side] += mass;
      event.second[opposite(side)] += other;
    }
    return event;
  }

  Value initial_value(const Term& number) { return evaluator_.closed(substitute(number, instance_.inputs)); }

  /// Two intervals do not show whether they hold one number.
  Pair<Masses> compare_exactly(const Pair<Term>& subject) {
    Pair<Masses> masses = compare(subject);
    for (const Side side : both_sides) {
      if (std::ranges::any_of(masses[side], [](const auto& each) { return each.first.is_rounded(); }))
        throw GaveUp(fmt::format("`{}` takes irrational values, which cannot be told apart",
                                 as_written(coupling_, to_string(subject[side]))));
    }
    return masses;
  }

  Finding mean_gap(const Conclusion& conclusion, const Pair<Masses>& masses) {
    const Pair<Value> means = {mean_of(masses.left), mean_of(masses.right)};
    const Value gap = calculate(Op::Subtract, means.left, means.right);
    const auto doubt = result_.is_complete() ? std::optional<Rational>(0) : std::nullopt;
    return against_bound(
        {gap.is_rounded() ? on_intervals(Op::Abs, gap, {}) : Value(Rational(abs(gap.number()))), doubt, doubt},
        Op::AtMost, initial_value(conclusion.get<lang::conclude::MeanGap>().bound),
        fmt::format("E[{}] = {} and E[{}] = {}; the gap", to_string(conclusion.compared().subject.left),
                    to_string(means.left, lang::Type::real()), to_string(conclusion.compared().subject.right),
                    to_string(means.right, lang::Type::real())));
  }

  Estimate estimate(const lang::Quantity& quantity) {
    const Value seen = mean_of(compare({quantity.subject, {}}).left);
    if (quantity.is_chance() || result_.missing.left == 0) return {seen, 0, result_.missing.left};
    // The runs that were cut off may add any number of the sign that the subject can have.
    const bool only_adds = is_never_negative(coupling_.expand_results(quantity.subject), *coupling_.programs.left,
                                             instance_, evaluator_);
    return {seen, only_adds ? std::optional<Rational>(0) : std::nullopt, std::nullopt};
  }

  /// Over the runs that ended, as a term in the quantity's parameters.
  Term value_of(const lang::Quantity& quantity) {
    if (quantity.name) return lang::real(mean_of(compare({quantity.subject, {}}).left).number());
    Pair<Terms> parts;
    Pair<Terms> names;
    const Term general = abstract_sides(quantity.value(), parts, names);
    if (!parts.left.empty()) compare({lang::tuple(parts.left), {}});
    const Terms read = mapped(parts.left, [&](const Term& each) { return coupling_.expand_results(each); });
    Terms terms;
    for (const auto& [outcome, mass] : runs_.left->distribution_of(read)) {
      lang::Bindings values;
      for (std::size_t i = 0; i < read.size(); ++i)
        values[names.left[i]] = to_term(outcome.items()[i], read[i].type());
      terms.push_back(times(lang::real(mass), substitute(general, values)));
    }
    // Adding them in pairs keeps the term shallow.
    for (std::size_t i = 0; i + 1 < terms.size(); i += 2) terms.push_back(plus(terms[i], terms[i + 1]));
    return terms.empty() ? lang::real(0) : terms.back();
  }

  Finding arithmetic(const Conclusion& conclusion) {
    const std::vector<lang::Quantity>& quantities = conclusion.arithmetic().quantities;
    if (!conclusion.arithmetic().limits().empty())
      return judge_limits(conclusion, mapped(quantities, [&](const auto& each) { return estimate(each); }),
                          instance_, evaluator_);
    return judge_formula(conclusion, mapped(quantities, [&](const auto& each) { return value_of(each); }),
                         result_.is_complete(), instance_, evaluator_);
  }

  /// Total variation against a bound, which is 0 for `same`.
  Finding distance(const Conclusion& conclusion, const Pair<Masses>& masses) {
    const bool bounded = conclusion.is<lang::conclude::Distance>();
    const Value stated =
        conclusion.is_numeric() ? initial_value(conclusion.get<lang::conclude::DistanceBound>().bound) : Value();
    // It fails only above the most that the bound can be, and surely holds only below the least.
    const auto [least, most] = stated.ends();
    if (!least || !most) throw Open();
    Rational bound = *most;
    if (bounded)
      bound = mass_of(distribution_of(conclusion.get<lang::conclude::Distance>().event, Side::Left),
                      Value::truth(true));
    Finding finding = {&conclusion, bound >= 0, 0, bound, "the two distributions agree on every value"};
    for (const Side side : both_sides) {
      const auto [values, chances] = surplus(masses, side);
      const Rational gap = chances[side] - chances[opposite(side)];
      if (gap - result_.missing[opposite(side)] > bound + (bounded ? result_.missing.left : Rational(0)))
        finding.holds = false;
      if (gap + result_.missing[side] > bound - (*most - *least)) finding.decided = false;
      if (gap <= finding.left) continue;
      finding.left = gap;
      finding.explanation = fmt::format(
          "Pr[{}] = {} but Pr[{}] = {}", event_text(conclusion.compared().subject.left, values),
          chances.left.get_str(), event_text(conclusion.compared().subject.right, values), chances.right.get_str());
    }
    if (!conclusion.is<lang::conclude::Same>())
      finding.explanation +=
          fmt::format("; the distance is {} and the bound is {}", finding.left.get_str(),
                      stated.is_rounded() ? to_string(stated, lang::Type::real()) : bound.get_str());
    return finding;
  }

  [[nodiscard]] Finding dominance(const Conclusion& conclusion, const Pair<Masses>& masses) const {
    const Side high = conclusion.compared().first;
    const Side low = opposite(high);
    Masses thresholds = masses.left;
    thresholds.insert(masses.right.begin(), masses.right.end());
    Finding finding = {&conclusion};
    Pair<Rational> tail;
    // Unless the largest value of the type was seen, the low side's missing mass may lie above all that were.
    const auto values = all_values(conclusion.compared().subject.left.type());
    bool certain = result_.missing[low] == 0 || (values && thresholds.contains(values->back()));
    for (auto each = thresholds.rbegin(); each != thresholds.rend(); ++each) {
      for (const Side side : both_sides) tail[side] += mass_of(masses[side], each->first);
      certain = certain && tail[high] >= tail[low] + result_.missing[low];
      if (each != thresholds.rbegin() && tail[high] - tail[low] >= finding.left - finding.right) continue;
      const std::string value = to_string(each->first, conclusion.compared().subject.left.type());
      finding = {&conclusion, tail[high] + result_.missing[high] >= tail[low], tail[high], tail[low],
                 fmt::format("Pr[{} >= {}] = {} and Pr[{} >= {}] = {}",
                             to_string(conclusion.compared().subject[high]), value, tail[high].get_str(),
                             to_string(conclusion.compared().subject[low]), value, tail[low].get_str())};
    }
    finding.decided = certain;
    return finding;
  }

  [[nodiscard]] Finding probability(const Conclusion& conclusion, const Pair<Masses>& masses) const {
    const Pair<Rational> chance = {mass_of(masses.left, Value::truth(true)),
                                   mass_of(masses.right, Value::truth(true))};
    const auto may_reach = [&](Side side) {
      return chance[side] + result_.missing[side] >= chance[opposite(side)];
    };
    const bool holds =
        (conclusion.get<lang::conclude::Probability>().relation == Op::AtMost || may_reach(Side::Left)) &&
        (conclusion.get<lang::conclude::Probability>().relation == Op::AtLeast || may_reach(Side::Right));
    const auto surely_reaches = [&](Side side) {
      return chance[side] >= chance[opposite(side)] + result_.missing[opposite(side)];
    };
    const bool certain =
        (conclusion.get<lang::conclude::Probability>().relation == Op::AtMost || surely_reaches(Side::Left)) &&
        (conclusion.get<lang::conclude::Probability>().relation == Op::AtLeast || surely_reaches(Side::Right));
    const Side first = conclusion.compared().first;
    const Side second = opposite(first);
    return {&conclusion,
            holds,
            chance[first],
            chance[second],
            fmt::format("Pr[{}] = {} and Pr[{}] = {}", to_string(conclusion.compared().subject[first]),
                        chance[first].get_str(), to_string(conclusion.compared().subject[second]),
                        chance[second].get_str()),
            certain};
  }

  Finding nearness(const lang::conclude::Nearness& goal, const Span& span) {
    const Masses due = masses_of(goal.distribution, span, instance_, evaluator_);
    const Pair<Masses> masses = {compare_exactly({goal.subject, {}}).left, due};
    // A distance is all that its claim concludes.
    result_.comparisons.back() = {{goal.subject, {}}, masses, &goal.distribution};
    return judge_nearness(goal, masses, result_.missing.left, initial_value(goal.bound));
  }

  Finding finding_for(const Conclusion& conclusion) {
    using namespace lang::conclude;
    return conclusion.match(
        [&](const Compared& it) { return distance(conclusion, compare_exactly(it.subject)); },
        [&](const Ratio& it) {
          return judge_ratio(it, compare_exactly(it.subject), result_.missing, instance_, evaluator_,
                             result_.leak.emplace());
        },
        [&](const Dominance& it) { return dominance(conclusion, compare_exactly(it.subject)); },
        [&](const Probability& it) { return probability(conclusion, compare(it.subject)); },
        [&](const MeanGap& it) { return mean_gap(conclusion, compare(it.subject)); },
        [&](const Arithmetic&) { return arithmetic(conclusion); },
        [&](const Independence& it) {
          return judge_independence(conclusion,
                                    compare_exactly({lang::tuple({it.subject.left, it.subject.right}), {}}).left,
                                    result_.missing.left);
        },
        [&](const Law& it) {
          return judge_law(conclusion, compare_exactly({it.subject, {}}).left, result_.missing.left, instance_,
                           evaluator_);
        },
        [&](const Nearness& it) { return nearness(it, conclusion.span); },
        [&](const Termination&) { return judge_termination(result_.endless.left, result_.missing.left); },
        [](const PartOfPath&) -> Finding { throw std::logic_error("no spec concludes a part of a path"); });
  }

  Finding judge(const Conclusion& conclusion) {
    Finding finding = finding_for(conclusion);
    finding.conclusion = &conclusion;
    for (const Side side : both_sides) {
      if (finding.holds || result_.endless[side] == 0 || conclusion.is<lang::conclude::Termination>()) continue;
      finding.explanation += fmt::format("; `{}` never ends with chance {}", coupling_.programs[side]->name,
                                         result_.endless[side].get_str());
    }
    finding.explanation = as_written(coupling_, finding.explanation);
    finding.decided = finding.decided || !finding.holds;
    return finding;
  }

  void lift() {
    Pair<Terms> parts;
    Pair<Terms> names;
    // What a bound needs for its proof is no part of what is claimed.
    Terms claimed = terms_of(coupling_.ensures);
    for (const Conclusion& each : coupling_.conclusions) {
      if (coupling_.ensures.empty() && !each.is_numeric()) claimed.push_back(each.needs());
    }
    const Term relation = abstract_sides(coupling_.expand_results(lang::all_of(claimed)), parts, names);
    const Pair<Masses> masses = {runs_.left->distribution_of(parts.left),
                                 runs_.right->distribution_of(parts.right)};
    if (masses.left.size() * masses.right.size() > limits_.pairs) return;
    result_.lifts = true;
    for (const Side side : both_sides) {
      const Side other = opposite(side);
      const Layout layout = layout_of(joined(names[side], names[other]));
      const Shortfall shortfall =
          largest_shortfall(masses[side], masses[other], [&](const Value& a, const Value& b) {
            return evaluator_(relation, layout, joined(a.items(), b.items())).is_true();
          });
      if (shortfall.mass > shortfall.partners + result_.missing[other])
        return explain(shortfall, parts[side], side);
      // A claim speaks only of the runs that end. Where the two masses are known and equal, one direction decides
      // both.
      if (coupling_.is_claim() || (result_.is_complete() && result_.endless.left == result_.endless.right)) return;
    }
  }

  void explain(const Shortfall& shortfall, const Terms& parts, Side side) {
    const Values values =
        mapped(shortfall.outcomes, [&](const Value& each) { return parts.size() == 1 ? each.items()[0] : each; });
    const std::string event =
        parts.empty() ? fmt::format("the {} program ends", name_of(side)) : event_text(lang::tuple(parts), values);
    result_.lifts = false;
    result_.why_not =
        coupling_.is_claim()
            ? as_written(coupling_, fmt::format("Pr[{}] = {}, and the postcondition is false there", event,
                                                shortfall.mass.get_str()))
            : fmt::format("Pr[{}] = {}, but the {} outcomes that the postcondition allows with it have chance {}",
                          event, shortfall.mass.get_str(), name_of(opposite(side)), shortfall.partners.get_str());
  }

  const lang::Coupling& coupling_;
  const Instance& instance_;
  const Limits& limits_;
  Evaluator& evaluator_;
  Pair<Run*> runs_;
  Evaluation result_;
};

struct Pass {
  Evaluation evaluation;
  std::size_t steps;
};

/// With one window.
Pass evaluate_once(const lang::Coupling& coupling, const Instance& instance, const Limits& limits,
                   prover::Prover& solver) {
  Terms observed = mapped(coupling.final_terms(), [&](const Term& term) { return coupling.expand_results(term); });
  for (const Side side : both_sides) {
    if (coupling.conclusions.empty()) observed.push_back(on_side(coupling.programs[side]->result, side));
  }
  std::optional<Evaluator> evaluator;
  Pair<std::map<std::string, History>> histories;
  // A list that is an output is needed whole, and to find that out would take a run.
  for (const Term& each : coupling.ratio() != nullptr ? observed : Terms()) {
    if (each.is(Op::Variable) && each.type().is(lang::Kind::List) && each.side() != Side::Logical)
      histories[each.side()][each.name()].whole = true;
  }
  const Precision precision;
  while (true) {
    try {
      if (!evaluator) evaluator.emplace(instance, limits.budget, &solver).limits = limits;
      Run left(*coupling.programs.left, Side::Left, observed, instance, *evaluator, histories.left, limits);
      Run right(*coupling.programs.right, Side::Right, observed, instance, *evaluator, histories.right, limits);
      Evaluation evaluation = Judge(coupling, instance, limits, *evaluator, {&left, &right}).evaluate();
      evaluation.is_rounded = precision.has_rounded();
      evaluation.has_windows = evaluator->has_windows();
      // A cut tail stays cut, however finely the rest is rounded.
      if (evaluation.decides(coupling) || !evaluation.is_complete() || !precision.raise())
        return {std::move(evaluation), evaluator->spent()};
      evaluator.reset();
    } catch (const Restart&) {
      // Each restart adds a question to a history, or gives one up, so there are few.
    } catch (const Open&) {
      if (!precision.raise()) throw;
      evaluator.reset();
    }
  }
}

}  // namespace

std::string Comparison::name(const lang::Coupling& coupling, Side side) const {
  return as_written(coupling, subject[side] ? to_string(subject[side]) : to_string(*law));
}

bool Evaluation::decides(const lang::Coupling& coupling) const {
  // A postcondition that the user did not state is part of the proof, not of the claim.
  const bool post_decided = coupling.ensures.empty() || (lifts && (!*lifts || is_complete()));
  return post_decided && std::ranges::all_of(findings, &Finding::decided);
}

Evaluation evaluate(const lang::Coupling& coupling, const Instance& instance, const Limits& limits,
                    prover::Prover& solver) {
  constexpr long widest = 256;
  constexpr long first_precision = 64;
  Limits now = limits;
  if (coupling.ratio() != nullptr)
    now.window = std::max(now.window, std::min(first_precision, window_for(*coupling.ratio(), instance, now)));
  const Precision precision;
  Pass pass = evaluate_once(coupling, instance, now, solver);
  while (pass.evaluation.has_windows && now.window < widest && pass.steps <= limits.widening &&
         (now.window < limits.fine_window || !pass.evaluation.decides(coupling))) {
    now.window *= 2;
    // What is lost in rounding counts as cut off too.
    if (now.window > first_precision) static_cast<void>(precision.raise());
    try {
      pass = evaluate_once(coupling, instance, now, solver);
    } catch (const GaveUp&) {
      break;
    }
  }
  return std::move(pass.evaluation);
}

}  // namespace couplet::exact
