// Sums of one shape share an operator, as they do in the kernel's leaves. It takes only the arguments in which they
// differ.
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/logic/argument.hpp"

#include "glossary.hpp"
#include "names.hpp"

namespace couplet::emitter {

using lang::Op;
using lang::Term;
using lang::Terms;

namespace {

/// A sample that was put into a summand leaves terms like `(true, false).1`, which EasyCrypt takes for their
/// values.
Terms arguments_of(const Term& sum) {
  return mapped(shape_of(sum).arguments, [](const Term& each) {
    if (lang::involves({each}, [](const Term& part) { return part.is(Op::Call) || part.is(Op::Variable); }))
      return each;
    const Term value = logic::written_out(each);
    return value.is(Op::Literal) ? value : each;
  });
}

}  // namespace

void Glossary::name_sums(Names& names) {
  Terms all = mapped(printed_, std::mem_fn(&Printed::term));
  for (const Term& each : unseen_) all.push_back(unsealed(each));
  for (const Entry* each : roles_) all.push_back(each->function.body);
  Terms shapes;
  lang::for_each_subterm(all, false, [&](const Term& part) {
    if (!lang::has_shape(part)) return;
    const auto [entry, is_new] = families_.try_emplace(shape_of(part).shape, Family{part});
    if (is_new) shapes.push_back(entry->first);
    compare(entry->second, part);
  });
  for (const Term& shape : shapes) define(families_.at(shape), names);
}

void Glossary::compare(Family& family, const Term& sum) {
  const Terms arguments = arguments_of(sum);
  if (family.twin.empty()) {
    family.fixed = mapped(arguments, [](const Term& each) { return free_variables(each).empty() ? each : Term(); });
    family.twin.assign(arguments.size(), 0);
  }
  const std::vector<std::size_t> before = family.twin;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (family.fixed[i] != arguments[i]) family.fixed[i] = {};
    std::size_t& twin = family.twin[i] = 0;
    while (before[twin] != before[i] || arguments[twin] != arguments[i]) ++twin;
  }
  // The sum with the most variables for arguments has the best names for them.
  const auto plain = [](const Term& one) {
    return std::ranges::count_if(shape_of(one).arguments, [](const Term& each) { return each.is(Op::Variable); });
  };
  if (plain(sum) > plain(family.first)) family.first = sum;
}

void Glossary::define(Family& family, Names& names) {
  const lang::SumShape& shape = shape_of(family.first);
  const bool is_global = contains(names.sums(), shape.shape);
  Terms values;
  Terms parameters;
  std::size_t unnamed = 0;
  for (std::size_t i = 0; i < shape.arguments.size(); ++i) {
    if (is_global) std::tie(family.fixed[i], family.twin[i]) = std::pair(Term(), i);
    if (family.fixed[i] || family.twin[i] != i) {
      values.push_back(family.fixed[i] ? family.fixed[i] : Term(values[family.twin[i]]));
      continue;
    }
    const Term& argument = shape.arguments[i];
    const Terms arrays =
        filtered(free_variables(argument), [&](const Term& each) { return each.type() == argument.type(); });
    const Term named = argument.is(Op::Variable)                                  ? argument
                       : argument.type().is(lang::Kind::Array) && !arrays.empty() ? arrays[0]
                                                                                  : Term();
    const std::string name = named                                  ? sided_name(named)
                             : argument.type().is(lang::Kind::Bool) ? "test"
                                                                    : std::string(1, "xyz"[unnamed++ % 3]);
    values.push_back(parameters.emplace_back(lang::unique_variable(name, argument.type())));
  }
  const Term body = substitute(shape.shape, lang::bind(shape.parameters, values));
  const std::string kind = kind_of_sum(body);
  // The names in the summand itself come before those in the arguments.
  std::vector<std::string> candidates;
  for (const std::string& each : telling_names(shape.shape)) {
    if (std::isalpha(static_cast<unsigned char>(each[0])) != 0) candidates.push_back(kind + "_" + each);
  }
  if (!body.is(Op::Count) && !body.is(Op::Mean) && !body.is(Op::HasMean) && stem_of(body.binders()[0]) != "j")
    candidates.insert(candidates.begin(), kind + "_over_" + stem_of(body.binders()[0]));
  for (const std::string& each : telling_names(family.first)) candidates.push_back(kind + "_" + each);
  candidates.push_back(kind + "_over_" + stem_of(body.binders()[0]));
  Entry& entry =
      add(Entry::Kind::Sum, is_global ? names.of_sum(shape.shape) : unused_name(candidates, names), body);
  entry.function.parameters = parameters;
  entry.is_global = is_global;
  family.entry = &entry;
}

Term Glossary::as_call(const Term& sum, bool sums_only) {
  const auto found = families_.find(shape_of(sum).shape);
  if (found == families_.end()) return {};
  const Family& family = found->second;
  const Terms given = arguments_of(sum);
  Terms arguments;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (given[i] != (family.fixed[i] ? family.fixed[i] : given[family.twin[i]])) return {};
    if (!family.fixed[i] && family.twin[i] == i) arguments.push_back(with_roles(given[i], sums_only));
  }
  return lang::call(family.entry->function, arguments);
}

}  // namespace couplet::emitter
