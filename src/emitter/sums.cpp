// Each shape of sum is an operator of its own, so that the provers never meet a function as an argument.
#include "couplet/lang/sums.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

void define(Emitter& emitter, const Term& shape, bool local, lang::TermSet& defined, Script& script) {
  if (!defined.insert(shape).second) return;
  lang::for_each_subterm({shape.arg(2)}, false, [&](const Term& part) {
    if (lang::is_sum(part)) define(emitter, lang::shape_of(part).shape, local, defined, script);
  });
  Printer print(emitter.names);
  const Terms parameters = lang::shape_of(shape).parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const std::string stem = i < 2 ? (i == 0 ? "lo" : "hi") : "x" + std::to_string(i - 1);
    print.spell(parameters[i], print.bind(lang::unique_variable(stem, parameters[i].type()), {}));
  }
  emitter.needs.terms.push_back(shape);
  const char* kind = shape.is(Op::Count) ? "how_many" : shape.type().is(Kind::Int) ? "int_sum" : "real_sum";
  append(script, fill("numbers/sum", {{"local", std::string(local ? "local " : "")},
                                      {"name", emitter.names.of_sum(shape)},
                                      {"parameters", print.declarations(parameters)},
                                      {"type", print(shape.type())},
                                      {"kind", std::string(kind)},
                                      {"ends", print(shape.arg(0)) + " " + print(shape.arg(1))},
                                      {"body", print(lang::Lambda{shape.binders()[0], shape.arg(2)})}}));
}

}  // namespace

void name_sums(Emitter& emitter, const Terms& terms) {
  lang::for_each_subterm(terms, false, [&](const Term& term) {
    if (!lang::is_sum(term)) return;
    name_sums(emitter, term.args());
    emitter.names.of_sum(lang::shape_of(term).shape);
  });
}

Script emit_sums(Emitter& emitter, std::size_t first, std::size_t end, bool local) {
  const Terms shapes = slice(emitter.names.sums(), 0, end);
  lang::TermSet defined(shapes.begin(), shapes.begin() + static_cast<std::ptrdiff_t>(first));
  Script script;
  for (const Term& shape : shapes) define(emitter, shape, local, defined, script);
  return script;
}

}  // namespace couplet::emitter
