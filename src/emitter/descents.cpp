// A function that recurses on an integer: its definition as an iteration, and the lemma that gives its equation.
#include "arguments.hpp"

namespace couplet::emitter {

Script emit_descent(Emitter& emitter, const lang::Function& function, const std::string& part) {
  Printer print = Printer(emitter.words, Printer::Style::Statement).closed();
  for (const Term& each : function.parameters) print.bind(each, {});
  const Term all = lang::unique_variable("given", lang::tuple(function.parameters).type());
  const Term self = lang::unique_variable("again", Type::compound(Kind::Function, {all.type(), function.result}));
  const Terms parts = components(all, function.parameters.size());
  const Term body =
      rewrite(substitute(function.body, lang::bind(function.parameters, parts)), [&](const Term& each) {
        return each.is(Op::Call) && &each.function() == &function
                   ? lang::apply(Op::Apply, {self, lang::tuple(each.args())})
                   : each;
      });
  const std::string fixed =
      print(lang::Lambda{all, parts[*function.shrinking]}) + " " + print(lambda(self, lambda(all, body)));
  Fields fields = {{"name", emitter.names.of(function)},
                   {"parameters", print.declarations(function.parameters)},
                   {"type", print(function.result)},
                   {"fixed", fixed},
                   {"arguments", print(lang::tuple(function.parameters), Printer::Atom)}};
  if (part != "descent") {
    const Printer named = print.in_style(Printer::Style::Code);
    Printer naming = print;
    fields.values.insert(
        {{"lemma", equation_of(emitter, function)},
         {"laws", join(operator_laws(emitter, {body}), " ")},
         {"call", named(lang::call(function, function.parameters))},
         {"body", named(function.body, Printer::Sum, true)},
         {"names", join(std::vector{naming.fresh("one"), naming.fresh("other"), naming.fresh("given")}, " ")}});
  }
  return fill(part, fields, {.span = function.span});
}

}  // namespace couplet::emitter
