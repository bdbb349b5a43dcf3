// The top of the file: the theories that it loads, and the lemmas of ours that it needs.
#include <fmt/core.h>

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

}  // namespace

Script emit_library(const Emitter& emitter) {
  const Needs& needs = emitter.needs;
  const auto uses = [&](const std::function<bool(const Term&)>& test) { return lang::involves(needs.terms, test); };
  const auto has_type = [&](Kind kind) {
    return uses([&](const Term& term) {
      return term.type().mentions(kind) ||
             std::ranges::any_of(term.binders(), [&](const Term& bound) { return bound.type().mentions(kind); });
    });
  };
  std::set<Shape> drawn;
  for (const auto& program : emitter.spec.programs) {
    for (const auto& draw : statements_of(program->body, lang::Statement::Kind::Sample))
      drawn.insert(draw->distribution.kind);
  }
  const bool tables = !emitter.spec.tables.empty() || !needs.joints.empty();
  const bool modulo = uses(lang::is_symbolic_division);
  const bool real_order =
      uses([](const Term& term) { return (term.is(Op::Min) || term.is(Op::Max)) && term.type().is(Kind::Real); });
  const bool series = tables || !needs.products.empty();

  std::vector<std::string> theories;
  std::vector<std::string> imports;
  const auto add = [](std::vector<std::string>& list, const char* name, bool wanted) {
    if (wanted) list.emplace_back(name);
  };
  add(theories, "AllCore", true);
  add(theories, "List", has_type(Kind::List) || series || modulo);
  add(theories, "Distr", true);
  add(theories, "DBool", drawn.contains(Shape::Coin) || drawn.contains(Shape::Bernoulli));
  add(theories, "DInterval", drawn.contains(Shape::Range));
  add(theories, "IntDiv", uses([](const Term& term) { return term.is(Op::Div) || term.is(Op::Mod); }));
  add(theories, "CoreMap", has_type(Kind::Array));
  add(theories, "RealSeries", series);
  add(theories, "StdBigop", !needs.products.empty());
  add(theories, "StdOrder", real_order || modulo);
  add(imports, "Biased", drawn.contains(Shape::Bernoulli));
  add(imports, "RealOrder", real_order);
  Script script = fill("header", {{"source", emitter.source},
                                  {"theories", join(theories, " ")},
                                  {"imports", !imports.empty()},
                                  {"names", join(imports, " ")}});

  const auto include = [&](const std::string& name, bool wanted) {
    if (wanted) add_paragraph(script, fill("library/" + name, {}));
  };
  include("modulo", modulo);
  include("excess", needs.gap_law || needs.congruence_law);
  include("gap", needs.gap_law);
  include("congruence", needs.congruence_law);
  include("quotient", uses([](const Term& term) { return term.is(Op::Div) && lang::is_symbolic_division(term); }));
  include("inverse", uses([](const Term& term) { return term.is(Op::Divide) && lang::is_nonlinear(term); }));
  include("bernoulli", needs.bernoulli_mass);
  include("table", tables);
  include("joint", !needs.joints.empty());
  include("point", !needs.products.empty());
  for (const std::size_t size : needs.products) add_paragraph(script, product(size));
  return script;
}

}  // namespace couplet::emitter
