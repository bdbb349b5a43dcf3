#include "laws.hpp"

#include <fmt/core.h>

#include "couplet/surface/print.hpp"

#include "numbers.hpp"

namespace couplet::exact {
namespace {

InputError improper_at(const Span& span, const ImproperDraw& why) {
  return {span, "proper", fmt::format("this distribution is not proper on these inputs: {}", why.what())};
}

}  // namespace

Finding judge_termination(const Rational& endless, const Rational& missing) {
  return {
      nullptr,
      endless == 0,
      1 - endless - missing,
      1,
      fmt::format("the program never ends with chance {}{}", missing == 0 ? "" : "at least ", endless.get_str()),
      missing == 0};
}

Finding judge_law(const lang::Conclusion& conclusion, const Masses& masses, const Rational& missing,
                  const Instance& instance, Evaluator& evaluator) {
  lang::Distribution law = conclusion.get<lang::conclude::Law>().distribution;
  law.args = substitute(law.args, instance.inputs);
  std::map<Value, lang::Pair<Rational>> chances;
  try {
    for (const auto& [value, chance] : evaluator.outcomes(law, {}, {})) chances[value].right += chance;
  } catch (const ImproperDraw& why) {
    if (law.is_compound() || law.is(lang::Distribution::Kind::Binomial)) throw improper_at(conclusion.span, why);
    return {nullptr, false, 0, 0, fmt::format("this is not a distribution: {}", why.what())};
  }
  // What the law's own masses lack may belong to any value.
  Rational unlisted = 1;
  for (const auto& entry : chances) unlisted -= entry.second.right;
  if (std::ranges::any_of(chances, [](const auto& each) { return each.first.is_rounded(); })) throw Open();
  for (const auto& [value, mass] : masses) chances[value].left = mass;
  const auto excess = [&](const auto& entry) {
    const auto& [seen, due] = entry.second;
    return std::max<Rational>(seen - due - unlisted, due - seen - missing);
  };
  const auto& worst = *std::ranges::max_element(chances, {}, excess);
  const Term& subject = conclusion.get<lang::conclude::Law>().subject;
  return {
      nullptr,
      excess(worst) <= 0,
      worst.second.left,
      worst.second.right,
      fmt::format("Pr[{} = {}] = {}, and the law gives it {}", to_string(subject),
                  to_string(worst.first, subject.type()), text_of(worst.second.left), text_of(worst.second.right)),
      missing == 0 && unlisted == 0};
}

Masses masses_of(lang::Distribution law, const Span& span, const Instance& instance, Evaluator& evaluator) try {
  law.args = substitute(law.args, instance.inputs);
  Masses masses;
  for (const auto& [value, chance] : evaluator.outcomes(law, {}, {})) {
    if (value.is_rounded()) throw Open();
    masses[value] += chance;
  }
  return masses;
} catch (const ImproperDraw& why) {
  throw improper_at(span, why);
}

Finding judge_nearness(const lang::conclude::Nearness& nearness, const lang::Pair<Masses>& masses,
                       const Rational& missing, const Value& bound) {
  // Mass that is not accounted for, on either side, can only add to what the two share.
  Rational doubt = 1 + missing;
  Rational distance = 1;
  for (const auto& [value, mass] : masses.right) {
    doubt -= mass;
    if (const auto own = masses.left.find(value); own != masses.left.end()) distance -= std::min(mass, own->second);
  }
  return against_bound(
      {Value(distance), std::min(doubt, distance), 0}, nearness.relation, bound,
      fmt::format("the distance from {} to {}", to_string(nearness.subject), to_string(nearness.distribution)));
}

Finding judge_independence(const lang::Conclusion& conclusion, const Masses& joint, const Rational& missing) {
  lang::Pair<Masses> alone;
  for (const auto& [pair, mass] : joint) {
    alone.left[pair.items()[0]] += mass;
    alone.right[pair.items()[1]] += mass;
  }
  Finding finding = {.decided = missing == 0};
  std::optional<Rational> worst;
  for (const auto& [first, p] : alone.left) {
    for (const auto& [second, q] : alone.right) {
      const auto found = joint.find(Value::compound({first, second}));
      const Rational both = found == joint.end() ? Rational(0) : found->second;
      const Rational excess = std::max<Rational>(both - (p + missing) * (q + missing), p * q - both - missing);
      if (worst && excess <= *worst) continue;
      worst = excess;
      const auto event = [](const Term& subject, const Value& value) {
        return to_string(subject) + " = " + to_string(value, subject.type());
      };
      finding = {nullptr,
                 excess <= 0,
                 both,
                 p * q,
                 fmt::format("Pr[{0} and {1}] = {2}, but Pr[{0}] = {3} and Pr[{1}] = {4}",
                             event(conclusion.get<lang::conclude::Independence>().subject.left, first),
                             event(conclusion.get<lang::conclude::Independence>().subject.right, second),
                             both.get_str(), p.get_str(), q.get_str()),
                 missing == 0};
    }
  }
  return finding;
}

}  // namespace couplet::exact
