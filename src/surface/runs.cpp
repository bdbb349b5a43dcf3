#include "couplet/surface/runs.hpp"

#include <sstream>

#include "couplet/trusted/lang/sums.hpp"

namespace couplet::lang {
namespace {

bool says_existence(const Term& formula) {
  if (formula.is(Op::And)) return std::ranges::all_of(formula.args(), says_existence);
  if (formula.is(Op::Match)) return says_existence(formula.arg(1)) || says_existence(formula.arg(2));
  const bool is_around = formula.is(Op::Forall) || formula.is(Op::Implies) || formula.is(Op::Let);
  return is_around ? says_existence(formula.args().back()) : formula.is(Op::HasMean);
}

}  // namespace

WrittenRun::WrittenRun(const Term& mean) {
  const std::string& name = mean.arg(0).name();
  const std::size_t start = name.find(' ') + 1;
  program = name.substr(start, name.find('#') - start);
  std::istringstream words(name.substr(name.find('#') + 1));
  std::size_t inputs = 0;
  words >> inputs;
  arguments = inputs == 0 ? Terms() : components(mean.arg(1), inputs);
  const std::vector<std::string> names(std::istream_iterator<std::string>(words), {});
  const Term& output = mean.binders()[0];
  const Terms parts = components(output, names.size());
  subject = rewrite(mean.arg(2), [&](const Term& part) {
    const auto place = static_cast<std::size_t>(std::ranges::find(parts, part) - parts.begin());
    return place < names.size() ? variable(names[place], Side::Own, part.type()) : part;
  });
}

std::optional<WrittenDistance> as_distance(const Term& formula) {
  if (!formula.is(Op::Forall) || !formula.arg(0).is(Op::AtMost)) return std::nullopt;
  const Term& event = formula.binders()[0];
  const Term& gap = formula.arg(0).arg(0);
  const Term& bound = formula.arg(0).arg(1);
  const auto is_chance = [&](const Term& each) {
    return each.is(Op::Mean) && each.arg(2).is(Op::Apply) && each.arg(2).arg(0) == event &&
           !mentions(each.arg(2).arg(1), event) && !mentions(each.arg(1), event);
  };
  if (!gap.is(Op::Abs) || !gap.arg(0).is(Op::Subtract) || !std::ranges::all_of(gap.arg(0).args(), is_chance) ||
      mentions(bound, event))
    return std::nullopt;
  const auto run = [&](std::size_t which) {
    WrittenRun written(gap.arg(0).arg(which));
    written.subject = Term(written.subject.arg(1));
    return written;
  };
  return {{{run(0), run(1)}, bound}};
}

bool involves_runs(const Terms& terms) {
  return involves(terms, [](const Term& each) { return each.is(Op::Mean) || each.is(Op::HasMean); });
}

const Program* program_of(const Spec& spec, const Term& run) {
  const auto found =
      std::ranges::find_if(spec.programs, [&](const auto& each) { return is_run(run) && run_of(*each) == run; });
  return found == spec.programs.end() ? nullptr : found->get();
}

Term without_existence(const Term& formula) {
  if (!involves_runs({formula})) return formula;
  return rewrite(formula, [](const Term& part) {
    return part.is(Op::And) && !says_existence(part) ? all_of(filtered(part.args(), std::not_fn(says_existence)))
                                                     : part;
  });
}

WrittenFact::WrittenFact(const Fact& fact) : claim(without_existence(fact.formula)) {
  for (; parameters.size() < fact.parameters; claim = Term(claim.arg(0))) parameters.push_back(claim.binders()[0]);
  Term whole = fact.formula;
  for (std::size_t i = 0; i < fact.parameters; ++i) whole = Term(whole.arg(0));
  if (!fact.is_corollary || !whole.is(Op::Implies)) return;
  premise = claim.arg(0);
  claim = Term(claim.arg(1));
}

}  // namespace couplet::lang
