#include "couplet/trusted/front/scope.hpp"

#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/base/strings.hpp"
#include "couplet/trusted/front/expressions.hpp"
#include "couplet/trusted/lang/operators.hpp"

namespace couplet::syntax {
namespace {

const Node& only_name(const Node& pattern) {
  if (pattern.is("name")) return pattern;
  return pattern.all("pattern").size() == 1 ? only_name(pattern.get("pattern")) : pattern.children.front();
}

Term read_variable(const Scope& scope, const Frame& frame, const Node& name, Side side) {
  Term now = frame.read(name, side, scope.globals.guide);
  if (!scope.old) return now;
  const auto found = frame.initial.find(move_side(now, side, Side::Own));
  if (found != frame.initial.end()) return on_side(found->second, side);
  throw InputError(*scope.old, "old",
                   side == Side::Own && frame.place == "here"
                       ? "`old` belongs in hints and claims, not in a program"
                       : fmt::format("`old` names the first value of an input, and `{}` is not one", name.text));
}

}  // namespace

void Globals::add_enumeration(const Type& type) {
  types[type.name()] = type;
  for (std::size_t i = 0; i < type.members().size(); ++i) members[type.members()[i]] = lang::literal(i, type);
}

void Globals::add_function(const lang::Function& function) {
  if (!function.is_mass) {
    functions[function.name] = &function;
    return;
  }
  const lang::Distribution unknown = lang::distribution_in(lang::call(function, function.parameters));
  distributions[function.name] = {unknown.args, unknown};
}

void Globals::import(const Globals& other) {
  const auto take = [&](auto member) { (this->*member).insert((other.*member).begin(), (other.*member).end()); };
  take(&Globals::types);
  take(&Globals::members);
  take(&Globals::functions);
  take(&Globals::distributions);
  take(&Globals::programs);
  take(&Globals::couplings);
  take(&Globals::facts);
  take(&Globals::broken);
}

Term Globals::new_outcome(const Type& type, const lang::Coupling& coupling, Terms taken,
                          const std::string& stem) const {
  append(taken, joined(coupling.outcomes(),
                       joined(coupling.programs.left->variables, coupling.programs.right->variables)));
  for (const std::string& name : joined(keys_of(functions), keys_of(members)))
    taken.push_back(lang::variable(name, Side::Own, type));
  return lang::fresh_variable(stem, type, taken);
}

void Globals::warn(const Span& span, const std::string& message, const std::string& advice) const {
  if (warnings != nullptr) add_once(*warnings, {span, "pattern", message, {advice}, Severity::Warning});
}

Frame Frame::of(const lang::Program& program, const Terms& assigned, std::string place) {
  Frame frame = {.program = program.name, .place = std::move(place)};
  for (const Term& variable : program.variables) frame.declared[variable.name()] = variable;
  for (const Term& variable : assigned) frame.assigned.insert(variable.name());
  frame.initial = program.initial;
  return frame;
}

Term Frame::read(const Node& name, Side side, const Guide& guide) const {
  if (name.text == "res" && result) return result;
  const auto found = declared.find(name.text);
  if (found == declared.end()) {
    if (name.text == "res")
      throw InputError(name.span, "unassigned", "the result `res` can be named only in `ensures` and `conclude`");
    throw InputError(name.span, "unknown-name", fmt::format("`{}` has no variable called `{}`", program, name.text),
                     guide.suggestion(name.text, Globals::keys_of(declared)));
  }
  if (hidden.contains(name.text))
    throw InputError(name.span, "unassigned", fmt::format("only a hint may read `{}` here", name.text),
                     {"a counter belongs to its `for`, and a callee's variables to its call; copy the value into "
                      "another variable"});
  if (!assigned.contains(name.text))
    throw InputError(
        name.span, "unassigned", fmt::format("`{}` may be unassigned {}", name.text, place),
        {place.starts_with("at the start")
             ? "`requires`, and a bound outside `Pr[...]`, `E[...]` and `tv(...)`, read only constants and inputs"
             : "give it a value before the branch or the loop that assigns it"});
  if (found->second.type().is(Kind::Unknown)) throw AlreadyReported();
  return lang::variable(name.text, side, found->second.type());
}

Scope Scope::at_the_end(lang::Bindings& stand_ins) const {
  Scope inner = *this;
  inner.sides = final_sides;
  inner.old.reset();
  inner.quantities = nullptr;
  lang::Bindings hiding;
  for (const Term& free : free_variables(mapped(locals, std::mem_fn(&Local::value)))) {
    if (free.side() != Side::Logical)
      stand_ins[hiding[free] = lang::unique_variable(free.name(), free.type())] = free;
  }
  for (Local& local : inner.locals) local.value = substitute(local.value, hiding);
  return inner;
}

Term Scope::add_variable(const Node& pattern, const Type& type) {
  const Node& name = only_name(pattern);
  const std::string stem = name.is("name") && name.text != "_" ? name.text : "item";
  // The name is only for printing, where one that differs from those around it reads better.
  const Terms around = lang::free_variables(mapped(locals, std::mem_fn(&Local::value)));
  Term bound = lang::unique_variable(lang::fresh_variable(stem, type, around).name(), type);
  locals.push_back({"", bound});
  return bound;
}

void Scope::add_name(const Node& name, const Term& value) {
  if (name.text != "_") locals.push_back({name.text, value, name.span});
  if (globals.bound != nullptr) (*globals.bound)[name.span] = {name.span, value.type()};
}

Term Scope::bind(const Node& pattern, const Type& type) {
  Term bound = add_variable(pattern, type);
  name_parts(*this, pattern, bound);
  return bound;
}

Terms Scope::bind_parameters(const Node* parameters) {
  return mapped(read_parameters(parameters, globals),
                [&](const auto& each) { return bind(*each.first, each.second); });
}

Terms Scope::bind_generals(const Node* generals) {
  Terms bound;
  std::set<std::string> seen;
  for (const Node* general : generals == nullptr ? std::vector<const Node*>() : generals->all("general")) {
    const Node& group = general->children[0].is("typedNames") ? general->children[0] : *general;
    Type type = read_type(group.get("typeExpr"), globals);
    const auto arguments =
        mapped(read_parameters(group.find("parameters"), globals), [](const auto& each) { return each.second; });
    if (!arguments.empty()) type = Type::compound(Kind::Function, {Type::tuple(arguments), type});
    for (const Node* name : group.all("name")) {
      if (!seen.insert(name->text).second)
        throw InputError(name->span, "duplicate", fmt::format("there are two parameters called `{}`", name->text));
      if (seen.size() > limits::type_size)
        throw InputError(name->span, "limit",
                         fmt::format("there are more parameters than the limit of {}", limits::type_size));
      bound.push_back(bind(*name, type));
    }
  }
  return bound;
}

Term Scope::variable_on(Side side, const Node& name) const {
  if (sides[side] == nullptr)
    throw InputError(name.span, "side",
                     "`{1}` and `{2}` name the two programs of a coupling, and mean nothing here");
  if (globals.is_value(name.text) && !sides[side]->declared.contains(name.text))
    throw InputError(name.span, "side",
                     fmt::format("`{}` is the same in both programs, so it takes no side", name.text),
                     {fmt::format("write just `{}`", name.text)});
  return read_variable(*this, *sides[side], name, side);
}

Term Scope::find(const Node& name) const {
  for (auto local = locals.rbegin(); local != locals.rend(); ++local) {
    if (local->name != name.text) continue;
    if (globals.bound != nullptr) (*globals.bound)[name.span] = {local->binder, local->value.type()};
    return local->value;
  }
  if (own != nullptr && own->declared.contains(name.text)) return read_variable(*this, *own, name, Side::Own);
  if (tagged && (sides[*tagged]->declared.contains(name.text) || name.text == "res"))
    return variable_on(*tagged, name);
  if (const auto found = std::ranges::find(globals.parameters, name.text, &Term::name);
      found != globals.parameters.end())
    return *found;
  const auto member = globals.members.find(name.text);
  return member == globals.members.end() ? Term() : member->second;
}

Term Scope::find_function(const Node& name) const {
  const auto local =
      std::find_if(locals.rbegin(), locals.rend(), [&](const Local& each) { return each.name == name.text; });
  return local != locals.rend() && local->value.type().is(Kind::Function) ? find(name) : Term();
}

Type read_type(const Node& node, const Globals& globals) {
  Type type;
  if (node.is("typeExpr")) {
    type = Type::tuple(
        mapped(node.all("typeFactor"), [&](const Node* factor) { return read_type(*factor, globals); }));
  } else {
    const Node* inner = node.find("typeExpr");
    type = inner != nullptr ? read_type(*inner, globals) : globals.lookup(globals.types, node.get("name"), "type");
  }
  for (const Node& child : node.children) {
    if (child.is("LIST")) type = Type::list(type);
    if (child.is("ARRAY")) type = Type::array(type);
    if (type.size() > limits::type_size)
      throw InputError(node.span, "limit",
                       fmt::format("this type has more parts than the limit of {}", limits::type_size));
  }
  return type;
}

Side read_side(const Node& tag) {
  const std::string& number = tag.get("INTEGER").text;
  if (number != "1" && number != "2")
    throw InputError(tag.span, "side", "a side is `{1}` for the left program or `{2}` for the right one");
  return number == "1" ? Side::Left : Side::Right;
}

std::vector<std::pair<const Node*, Type>> read_parameters(const Node* parameters, const Globals& globals) {
  std::vector<std::pair<const Node*, Type>> result;
  if (parameters == nullptr) return result;
  std::set<std::string> seen;
  for (const Node* group : parameters->all("typedNames")) {
    for (const Node* name : group->all("name")) {
      if (!seen.insert(name->text).second)
        throw InputError(name->span, "duplicate", fmt::format("there are two parameters called `{}`", name->text));
      if (seen.size() > limits::type_size)
        throw InputError(name->span, "limit",
                         fmt::format("there are more parameters than the limit of {}", limits::type_size));
      result.emplace_back(name, read_type(group->get("typeExpr"), globals));
    }
  }
  return result;
}

}  // namespace couplet::syntax
