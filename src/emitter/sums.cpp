// Each shape of sum is an operator of its own, so that the provers never meet a function as an argument.
// Abbreviations are defined here too, since each of the two may hold the other.
#include "couplet/trusted/lang/sums.hpp"

#include "couplet/surface/terms.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

class Definer {
 public:
  Definer(Emitter& emitter, bool local, const Terms& defined)
      : emitter_(emitter), local_(local), defined_(defined.begin(), defined.end()) {}

  void sum(const Term& shape) {
    if (!defined_.insert(shape).second) return;
    lang::TermSet seen;
    what_is_in(shape.args().back(), seen);
    Printer print = printer();
    const Terms parameters = lang::shape_of(shape).parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const std::size_t ends = shape.args().size() - 1;
      const std::string stem = i < ends ? (i == 0 ? "lo" : "hi") : "x" + std::to_string(i + 1 - ends);
      print.spell(parameters[i], print.bind(lang::unique_variable(stem, parameters[i].type()), {}));
    }
    emitter_.needs.terms.push_back(shape);
    const Pair<std::string> parts = print.parts_of(shape);
    append(script, fill("numbers/sum", {{"local", std::string(local_ ? "local " : "")},
                                        {"name", emitter_.names.of_sum(shape)},
                                        {"parameters", print.declarations(parameters)},
                                        {"type", print(shape.type())},
                                        {"kind", std::string(operator_of(shape))},
                                        {"ends", parts.left},
                                        {"body", parts.right}}));
  }

  void abbreviation(const Term& meaning) {
    if (!abbreviations_.insert(meaning).second) return;
    lang::TermSet seen;
    what_is_under(meaning, seen);
    Printer print = printer();
    const Terms parameters = free_variables(meaning);
    for (const Term& each : parameters) print.bind(each, {});
    append(script, fill("numbers/abbreviation", {{"name", emitter_.names.of_abbreviated(meaning)},
                                                 {"parameters", print.declarations(parameters)},
                                                 {"body", print.expansion(meaning)}}));
  }

  Script script;

 private:
  [[nodiscard]] Printer printer() const {
    return local_ ? Printer(emitter_.names).shortening() : Printer(emitter_.names);
  }

  /// Defines the names that the term is printed with.
  void what_is_in(const Term& term, lang::TermSet& seen) {
    if (!seen.insert(term).second) return;
    if (const Term meaning = local_ ? abbreviated(term) : Term()) return abbreviation(meaning);
    what_is_under(term, seen);
  }

  void what_is_under(const Term& term, lang::TermSet& seen) {
    if (lang::has_shape(term)) sum(unsealed(lang::shape_of(term).shape));
    for (const Term& part : lang::has_shape(term) ? lang::shape_of(term).arguments : term.args())
      what_is_in(part, seen);
  }

  Emitter& emitter_;
  bool local_;
  lang::TermSet defined_;
  lang::TermSet abbreviations_;
};

}  // namespace

void name_sums(Emitter& emitter, const Terms& terms) {
  lang::for_each_subterm(terms, false, [&](const Term& term) {
    if (!lang::has_shape(term)) return;
    name_sums(emitter, term.args());
    if (!has_family_inside(term)) emitter.names.of_sum(lang::shape_of(term).shape);
  });
}

Script emit_sums(Emitter& emitter, std::size_t first, std::size_t end, bool local) {
  const Terms shapes = slice(emitter.names.sums(), 0, end);
  Definer definer(emitter, local, slice(shapes, 0, first));
  for (const Term& shape : shapes) definer.sum(shape);
  for (const Term& meaning : Terms(emitter.names.abbreviated())) definer.abbreviation(meaning);
  emitter.names.forget_abbreviated();
  return definer.script;
}

}  // namespace couplet::emitter
