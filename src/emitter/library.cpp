// The theories that a file loads, and the definitions and lemmas of ours that it needs.
#include <fmt/core.h>

#include "couplet/trusted/lang/sums.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

using Shape = lang::Distribution::Kind;

Script product(std::size_t size) {
  std::vector<Fields> parts;
  std::vector<std::string> names;
  std::vector<std::string> types;
  std::vector<std::string> supports;
  std::string mass = "1%r";
  for (std::size_t i = 1; i <= size; ++i) {
    parts.push_back({{"i", std::to_string(i)}, {"bind", std::string(i < size ? "dlet" : "dmap")}});
    names.push_back(fmt::format("x{}", i));
    types.push_back(fmt::format("'a{}", i));
    supports.push_back(fmt::format("v.`{0} \\in d{0}", i));
    mass =
        fmt::format(fmt::runtime(i == 1 ? "mu1 d{0} v.`{0} * {1}" : "mu1 d{0} v.`{0} * ({1})"), size + 1 - i, mass);
  }
  return fill("library/product", {{"size", std::to_string(size)},
                                  {"parts", parts},
                                  {"tuple", join(names, ", ")},
                                  {"types", join(types, " ")},
                                  {"mass", mass},
                                  {"support", join(supports, " /\\ ")}});
}

/// With these the simplifier takes coins, ranges and products out of a goal. Z3 fails on their definitions.
Script rewriting(const Needs& needs) {
  std::vector<std::string> lemmas;
  const bool shares = !needs.rewritten_products.empty();
  if (needs.coins) append(lemmas, {"supp_dbool", shares ? "coin_mass" : "dbool1E"});
  if (needs.ranges) append(lemmas, {"supp_dinter", shares ? "range_mass" : "dinter1E"});
  if (needs.range_alone) lemmas.emplace_back("range_lossless");
  if (shares) lemmas.emplace_back("one_in_product");
  for (const std::size_t size : needs.rewritten_products)
    append(lemmas, {fmt::format("product{}_mass", size), fmt::format("product{}_support", size)});
  return lemmas.empty() ? Script() : fill("rewriting", {{"lemmas", join(lemmas, ", ")}});
}

}  // namespace

Library emit_library(const Emitter& emitter) {
  const Needs& needs = emitter.needs;
  const auto uses = [&](const std::function<bool(const Term&)>& test) { return lang::involves(needs.terms, test); };
  const auto has_type = [&](Kind kind) {
    return uses([&](const Term& term) {
      return term.type().mentions(kind) ||
             std::ranges::any_of(term.binders(), [&](const Term& bound) { return bound.type().mentions(kind); });
    });
  };
  std::set<Shape> drawn = needs.laws;
  for (const auto& program : emitter.spec.programs) {
    for (const auto& draw : statements_of<lang::form::Sample>(program->body))
      drawn.insert(draw->distribution().kind);
  }
  const bool tables = !emitter.spec.tables.empty() || drawn.contains(Shape::Table) || !needs.joints.empty();
  const bool modulo = uses(lang::is_symbolic_division);
  const bool real_order =
      uses([](const Term& term) { return (term.is(Op::Min) || term.is(Op::Max)) && term.type().is(Kind::Real); });
  const bool potentials = needs.numbers.contains("potentials");
  const bool luck = needs.numbers.contains("luck");
  const bool sums = uses(lang::is_sum);
  const bool pairings = !needs.pairings.empty();
  const bool ordered = needs.numbers.contains("ordered");
  const bool unknowns = uses(lang::is_mass);
  const bool finite = uses([](const Term& term) { return is_mass(term) && !distribution_in(term).is_unlisted(); });
  const bool series = pairings || finite || tables || !needs.products.empty() || potentials || sums;

  std::vector<std::string> theories;
  std::vector<std::string> imports;
  const auto add = [](std::vector<std::string>& list, const char* name, bool wanted) {
    if (wanted) list.emplace_back(name);
  };
  add(theories, "AllCore", true);
  add(theories, "List", has_type(Kind::List) || series || modulo || luck);
  add(theories, "Distr", true);
  add(theories, "DBool", drawn.contains(Shape::Coin) || drawn.contains(Shape::Bernoulli) || potentials);
  add(theories, "DInterval", drawn.contains(Shape::Range));
  add(theories, "IntDiv", ordered || uses([](const Term& term) { return term.is(Op::Div) || term.is(Op::Mod); }));
  add(theories, "CoreMap", has_type(Kind::Array));
  add(theories, "RealSeries", series);
  add(theories, "StdBigop", pairings || finite || !needs.products.empty() || potentials || sums);
  add(theories, "StdOrder", pairings || real_order || modulo || potentials || luck || uses(lang::is_power));
  add(imports, "Biased", drawn.contains(Shape::Bernoulli));
  add(imports, "RealOrder", real_order);
  Library library = {fill("header", {{"source", emitter.source},
                                     {"theories", join(theories, " ")},
                                     {"potentials", potentials || luck},
                                     {"imports", !imports.empty()},
                                     {"names", join(imports, " ")}})};
  const auto include = [&](Script& script, const Script& part, bool wanted) {
    library.everything += Document{part, {}}.text();
    if (wanted) add_paragraph(script, part);
  };
  const auto define = [&](const std::string& name, bool wanted) {
    include(library.opening, fill("library/" + name, {}), wanted);
  };
  const auto prove = [&](const std::string& name, bool wanted, const Fields& fields = {}) {
    include(library.lemmas, fill("library/" + name, fields), wanted);
  };
  const bool quotient = uses([](const Term& term) { return term.is(Op::Div) && lang::is_symbolic_division(term); });
  define("remainder", modulo);
  define("whole_part", quotient);
  for (const lang::Operator& each : lang::operators()) {
    if (!each.theory.empty())
      define(std::string(each.theory), uses([&](const Term& term) { return term.is(each.op); }));
  }
  define("sums", sums || needs.numbers.contains("counted"));
  // With no table among the user's definitions, these can wait until the proofs.
  include(emitter.spec.tables.empty() ? library.lemmas : library.opening, fill("library/weights", {}), tables);
  prove("table", tables);
  prove("joint", !needs.joints.empty());
  prove("modulo", modulo);
  prove("excess", needs.numbers.contains("gap") || needs.numbers.contains("congruence"));
  for (const char* name : {"gap", "congruence"}) prove(name, needs.numbers.contains(name));
  prove("quotient", quotient);
  prove("division", needs.numbers.contains("division"));
  prove("inverse", uses([](const Term& term) { return term.is(Op::Divide) && lang::is_nonlinear(term); }));
  prove("bernoulli", needs.bernoulli_mass);
  prove("range", needs.range_alone);
  prove("point", !needs.products.empty());
  for (const std::size_t size : needs.products) include(library.lemmas, product(size), true);
  prove("share", !needs.rewritten_products.empty(), {{"ranges", needs.ranges}, {"coins", needs.coins}});
  Fields sections;
  for (const std::string& name : needs.numbers) sections.values[name] = true;
  for (const char* name : {"times_laws", "power_laws", "sum_laws", "image", "averages", "potentials", "closeness",
                           "bounds", "paths", "luck", "repetition", "shifting"})
    prove(name, needs.numbers.contains(name), sections);
  sections.values["finite"] = finite;
  prove("unknowns", unknowns, sections);
  prove("pairing", pairings, sections);
  prove("steps", needs.numbers.contains("unlisted"), sections);
  prove("event", needs.numbers.contains("lucky_event"));
  library.rewriting = rewriting(needs);
  return library;
}

}  // namespace couplet::emitter
