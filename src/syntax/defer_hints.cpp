// `defer a as fresh`. The other hints speak of the deferred program.
#include "couplet/surface/deferrals.hpp"
#include "couplet/trusted/front/expressions.hpp"
#include "couplet/trusted/kernel/reversal.hpp"

#include "hints.hpp"

namespace couplet::syntax {
namespace {

lang::DeferHint read_deferral(const Node& node, const Globals& globals, const lang::Coupling& coupling) {
  const Node* tag = node.find("sideTag");
  if ((tag == nullptr) != coupling.is_claim()) {
    throw InputError(node.span, "side",
                     tag == nullptr ? "`defer` must say whose table it is for"
                                    : "a claim is about one program, so its tables have no side",
                     {fmt::format("write `defer {}{} as {}`", node.get("name").text, tag == nullptr ? "{1}" : "",
                                  node.get("name", 1).text)});
  }
  const Side side = tag == nullptr ? Side::Left : read_side(*tag);
  const lang::Program& program = *coupling.programs[side];
  const Term table = Frame::of(program, program.variables, "here").read(node.get("name"), Side::Own, globals.guide);
  if (!table.type().is(Kind::Array))
    throw InputError(node.get("name").span, "type",
                     fmt::format("only an array can be deferred, and `{}` has type `{}`", table.name(),
                                 to_string(table.type())));
  const Node& name = node.get("name", 1);
  if (globals.is_value(name.text) || name.text == "res" ||
      contains(mapped(joined(program.variables, coupling.outcomes()), std::mem_fn(&Term::name)), name.text))
    throw InputError(name.span, "duplicate",
                     fmt::format("`{}` already names a constant or a variable here", name.text));
  const Terms values =
      mapped(joined(Globals::keys_of(globals.functions), Globals::keys_of(globals.members)),
             [](const std::string& each) { return lang::variable(each, Side::Own, Type::boolean()); });
  return deferral_of(coupling, side, table, name.text, values, node.span);
}

}  // namespace

bool read_deferrals(const std::vector<const Node*>& clauses, const Globals& globals, lang::Coupling& coupling,
                    lang::Hints& hints) {
  for (const Node* clause : filtered(clauses, [](const Node* each) { return each->is("deferHint"); })) {
    lang::DeferHint& hint = hints.deferrals.emplace_back(read_deferral(*clause, globals, coupling));
    try {
      hint.deferred = std::make_shared<const kernel::Deferred>(hint.step, coupling, hint.span);
    } catch (const kernel::Misfit&) {
      // The kernel says why, as the theorem's verdict.
      return false;
    }
    coupling.programs = hint.deferred->coupling.programs;
  }
  return true;
}

}  // namespace couplet::syntax
