// Which chances under an unknown distribution are worth comparing.
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "guesses.hpp"

namespace couplet::prover {
namespace {

using lang::Op;

constexpr std::size_t most_events = 5;
constexpr std::size_t most_in_threes = 3;

bool is_chance(const Term& term) {
  return (term.is(Op::Chance) || is_mass(term)) && distribution_in(term).is_unlisted();
}

/// The chance of each event that the formulas name, also at other arguments or under a quantifier.
Terms chances_under(const lang::Distribution& law, const Terms& formulas) {
  const Terms free = free_variables(formulas);
  const Term sample = lang::unique_variable("v", law.type());
  Terms found;
  lang::for_each_outside_sums(formulas, [&](const Term& term) {
    if (!is_chance(term) || distribution_in(term).masses != law.masses) return;
    const lang::Distribution other = distribution_in(term);
    lang::Bindings here;
    for (std::size_t i = 0; i < law.args.size(); ++i) {
      if (other.args[i].is(Op::Variable) && !contains(free, other.args[i])) here[other.args[i]] = law.args[i];
    }
    const Term chance = law.chance(sample, substitute(event_of(term, sample), here));
    if (reads_only(chance, free) && found.size() < most_events) add_unique(found, chance);
  });
  return found;
}

}  // namespace

std::vector<ChanceLaw> chance_laws(const Terms& formulas, std::size_t events) {
  const Term zero = lang::real(0);
  const Term one = lang::real(1);
  std::vector<lang::Distribution> drawn;
  for (const Term& each : ground_terms(formulas, is_chance)) add_unique(drawn, distribution_in(each));
  std::vector<ChanceLaw> laws;
  for (const lang::Distribution& law : drawn) {
    const Terms chances = chances_under(law, formulas);
    // Those of the goal come first.
    const Terms few = slice(chances, 0, std::min(chances.size(), most_in_threes));
    const Terms bounds = joined(chances, {zero, one});
    for (auto first = chances.begin(); first != chances.end(); ++first) {
      const auto add = [&](const Term& second, const Term& other) {
        append(laws, {{{*first, second, other, zero}}, {{other, zero, *first, second}}});
      };
      for (auto other = bounds.begin() + (first - chances.begin()) + 1; events == 1 && other != bounds.end();
           ++other)
        add(zero, *other);
      for (auto second = first + 1; events == 2 && second != chances.end(); ++second) {
        for (const Term& other : joined(contains(few, *second) ? few : Terms(), {one})) {
          if (other != *first && other != *second) add(*second, other);
        }
      }
    }
  }
  return laws;
}

Terms memberships_in(const Terms& formulas) {
  const Terms all = ground_terms(formulas, is_chance);
  Terms tests;
  for (const Term& mass : filtered(all, lang::is_mass)) {
    for (const Term& chance : filtered(all, std::not_fn(lang::is_mass))) {
      if (distribution_in(chance) != distribution_in(mass)) continue;
      const Term test = written_out(event_of(chance, mass.args().back()));
      add_unique(tests, test.is(Op::Not) ? test.arg(0) : test);
    }
  }
  return tests;
}

}  // namespace couplet::prover
