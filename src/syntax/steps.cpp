// Proofs in steps: what follows `by`, and what stands between `proof` and `end`.
#include "couplet/support/library.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/runs.hpp"
#include "couplet/trusted/base/strings.hpp"
#include "couplet/trusted/front/expressions.hpp"

#include "hints.hpp"

namespace couplet::syntax {
namespace {

using lang::Item;
using lang::Proof;
using lang::ProofStep;
using Steps = std::vector<ProofStep>;

/// A `have`, or a lemma that is being proved.
struct Named {
  Item item;
  Terms parameters;
  bool has_induction = false;
};

/// What a step can name.
struct Place {
  Scope scope;
  std::vector<Named> named = {};
};

Term quantified(Op op, const Terms& variables, Term formula) {
  for (auto each = variables.rbegin(); each != variables.rend(); ++each)
    formula = lang::binding(op, {*each}, {formula});
  return formula;
}

Terms leading_variables(Term formula, std::size_t count) {
  Terms variables;
  for (; variables.size() < count && formula.is(Op::Forall); formula = Term(formula.arg(0)))
    append(variables, formula.binders());
  return variables;
}

Span from_to(const Span& first, const Span& last) {
  return {first.line, first.column, last.end_line, last.end_column, first.file};
}

/// The operands of a chain of comparisons, with the symbols between them.
void add_chain(const Node& expr, std::vector<const Node*>& parts) {
  constexpr std::array symbols = {"EQUAL", "UNEQUAL", "LESS", "AT_MOST", "GREATER", "AT_LEAST"};
  if (expr.children.size() != 3 || !contains(symbols, expr.children[1].kind)) return parts.push_back(&expr);
  add_chain(expr.children[0], parts);
  append(parts, {&expr.children[1], &expr.children[2]});
}

Proof proof_at(const Span& span) { return {.span = span, .steps = {}}; }

class StepReader {
 public:
  explicit StepReader(const lang::Spec& spec) : spec_(spec) {}

  /// `node` has the formula, and perhaps reasons and steps. Its parameters are bound already.
  Proof proof_of(const Node& node, Place place, const Terms& parameters, Term body, const std::string& name) {
    const Node& expr = node.get("expr");
    Proof proof = {.span = expr.span, .variables = parameters, .general = parameters.size(), .steps = {}};
    bool is_direct = true;
    for (const Node* each : leading_names(expr)) {
      for (; body.is(Op::Implies); body = Term(body.arg(1))) is_direct = false;
      if (!body.is(Op::Forall)) break;
      proof.variables.push_back(place.scope.bind(*each, body.binders()[0].type()));
      proof.general += is_direct ? 1 : 0;
      body = Term(body.arg(0));
    }
    read_induction(node, place.scope, proof);
    place.named.push_back({{Item::Kind::Smaller, name, {}, {}, proof.span}, parameters, bool(proof.measure)});
    read_rest(node.find("reasons"), node.find("steps"), place, proof);
    return proof;
  }

  void read_rest(const Node* reasons, const Node* steps, const Place& place, Proof& proof) {
    for (const Node* item : reasons == nullptr ? std::vector<const Node*>() : reasons->all("item")) {
      if (item->find("INDUCTION") == nullptr) {
        proof.items.push_back(item_of(*item, place));
      } else if (!proof.measure) {
        throw InputError(item->span, "induction",
                         "an induction belongs to a lemma, or to a `have` with a name and parameters");
      }
    }
    if (steps != nullptr) proof.steps = steps_of(steps->get("stepList"), place);
  }

 private:
  static void read_induction(const Node& node, const Scope& scope, Proof& proof) {
    const Node* lone = node.find("INDUCTION") != nullptr ? node.find("name", 1) : nullptr;
    std::vector<Node> measures;
    if (lone != nullptr)
      measures.push_back({"expr", lone->text, lone->span, {{"application", lone->text, lone->span, {*lone}}}});
    for (const Node* item :
         node.find("reasons") == nullptr ? std::vector<const Node*>() : node.get("reasons").all("item")) {
      if (item->find("INDUCTION") != nullptr) measures.push_back(item->get("expr"));
    }
    if (measures.empty()) return;
    if (measures.size() > 1)
      throw InputError(measures[1].span, "induction", "a lemma has at most one induction",
                       {"to lower two numbers, take their sum"});
    const Term value = infer_settled(measures[0], scope);
    proof.measure = value.type().is(Kind::List) ? lang::apply(Op::Length, {value}) : value;
    if (!proof.measure.type().is(Kind::Int))
      throw InputError(
          measures[0].span, "type",
          fmt::format("induction is on a list or an `int`, but this has type `{}`", to_string(value.type())));
    const auto is_read = [&](const Term& each) { return mentions(value, each); };
    if (std::ranges::none_of(slice(proof.variables, 0, proof.general), is_read) ||
        std::ranges::any_of(without_first(proof.variables, proof.general), is_read))
      throw InputError(measures[0].span, "induction",
                       "an induction is on a number that the lemma's parameters give",
                       {"make that variable a parameter, as in `lemma name(n : int) : ...`"});
  }

  [[nodiscard]] Named lookup(const Node& name, const Place& place) const {
    const auto own = std::find_if(place.named.rbegin(), place.named.rend(),
                                  [&](const Named& each) { return each.item.name == name.text; });
    if (own != place.named.rend() && own->item.kind == Item::Kind::Smaller && !own->has_induction)
      throw InputError(name.span, "induction",
                       fmt::format("the proof of `{}` cannot use `{}` itself", name.text, name.text),
                       {"add `induction e` to its `by`; it may then be used wherever the integer `e` is smaller"});
    if (own != place.named.rend()) return *own;
    const Globals& globals = place.scope.globals;
    const bool is_coupling = globals.couplings.contains(name.text);
    if (!is_coupling && !globals.facts.contains(name.text)) unknown(name, place);
    if (!place.scope.has_runs && (is_coupling || spec_.facts[globals.facts.at(name.text)].is_corollary))
      throw InputError(name.span, "run",
                       fmt::format("`{}` is about runs of programs, so only a corollary can use it", name.text));
    if (is_coupling) {
      const lang::Coupling& theorem = *globals.couplings.at(name.text);
      if (theorem.started)
        throw InputError(
            name.span, "run",
            fmt::format("`{}` draws an input, so it speaks of no run that a corollary can name", name.text));
      return {{Item::Kind::Theorem, name.text, {}, facts_of(theorem), theorem.span}, theorem.parameters};
    }
    const lang::Fact& fact = spec_.facts[globals.facts.at(name.text)];
    return {{Item::Kind::Theorem, name.text, {}, {fact.formula}, fact.span},
            leading_variables(fact.formula, fact.parameters)};
  }

  static void unknown(const Node& name, const Place& place) {
    const Globals& globals = place.scope.globals;
    if (const auto file = library_file_with(name.text);
        file && !globals.lines.contains(name.text) && !globals.broken.contains(name.text))
      throw InputError(name.span, "unknown-name",
                       fmt::format("`{}` is in the standard library, but is not imported", name.text),
                       {fmt::format("write `import {}` before this", *file)});
    globals.unknown(name, "earlier lemma",
                    joined(joined(Globals::keys_of(globals.facts), Globals::keys_of(globals.couplings)),
                           mapped(place.named, [](const Named& each) { return each.item.name; })));
  }

  [[nodiscard]] Item item_of(const Node& node, const Place& place) const {
    Named named = lookup(node.get("name"), place);
    named.item.span = node.span;
    if (node.find("SUMMED") != nullptr) {
      const auto theorem = place.scope.globals.couplings.find(named.item.name);
      if (theorem == place.scope.globals.couplings.end() || theorem->second->ratio() == nullptr)
        throw InputError(
            node.span, "run",
            fmt::format("`summed` is for a coupling that concludes a `ratio`, and `{}` is none", named.item.name));
      named.item.formulas = {named.item.formulas.back()};
    }
    const auto given = node.all("given");
    // A lemma with no parameters takes values for its leading `forall`s.
    if (named.parameters.empty() && named.item.formulas.size() == 1 &&
        !place.scope.globals.couplings.contains(named.item.name))
      named.parameters = leading_variables(named.item.formulas[0], given.size());
    const auto is_function = [](const Term& each) { return each.type().is(Kind::Function); };
    if (given.size() != named.parameters.size() &&
        (!given.empty() || std::ranges::any_of(named.parameters, is_function)))
      throw InputError(node.span, "type",
                       fmt::format("`{}` takes {}, but here it has {}", named.item.name,
                                   counted(named.parameters.size(), "argument"), given.size()));
    for (std::size_t i = 0; i < given.size(); ++i)
      named.item.arguments.push_back(argument(given[i]->children[0], named.parameters[i].type(), place.scope));
    return named.item;
  }

  static Term argument(const Node& node, const Type& type, const Scope& scope) {
    if (!type.is(Kind::Function) && node.is("lambda"))
      throw InputError(node.span, "type",
                       fmt::format("expected `{}` here, but this is a function", to_string(type)));
    if (!type.is(Kind::Function)) return check(node, type, scope);
    const Type& domain = type.parts()[0];
    Scope inner = scope;
    if (node.is("lambda")) {
      const Term parameter = inner.bind(node.get("pattern"), domain);
      return lambda(parameter, check(node.get("expr"), type.parts()[1], inner));
    }
    const Node* name = node.children.size() == 1 ? node.find("application") : nullptr;
    if (name == nullptr || name->children.size() != 1)
      throw InputError(node.span, "type", "expected a function here", {"give its name, or write `fun j -> ...`"});
    if (Term own = scope.find_function(name->get("name")); own && own.type() == type) return own;
    // It is read as `fun x -> name(x)`.
    const Term parameter = lang::unique_variable("x", domain);
    Node call = node;
    Node& arguments = call.children[0].children.emplace_back(Node{"arguments", "(", node.span, {}});
    for (const Term& part : components(parameter, domain.is(Kind::Tuple) ? domain.parts().size() : 1)) {
      const std::string text = "#" + std::to_string(inner.locals.size());
      inner.locals.push_back({text, part});
      arguments.children.push_back({"expr", text, {}, {{"application", text, {}, {{"name", text, {}, {}}}}}});
    }
    return lambda(parameter, check(call, type.parts()[1], inner));
  }

  static Term formula_of(const Node& expr, const Scope& scope) {
    const Term formula = check(expr, Type::boolean(), scope);
    return scope.has_runs ? with_existence(formula) : formula;
  }

  Steps steps_of(const Node& list, Place place) {
    Steps steps;
    for (const Node& node : list.children) {
      if (node.is("letStep"))
        name_parts(place.scope, node.get("pattern"), infer_settled(node.get("expr"), place.scope));
      if (node.is("haveStep")) append(steps, have(node, place));
      if (node.is("takeStep")) steps.push_back(take(node, place));
      if (node.is("casesStep")) steps.push_back(cases(node, 0, place));
    }
    return steps;
  }

  Steps have(const Node& node, Place& place) {
    const Node* name = node.find("name");
    std::vector<const Node*> first;
    add_chain(node.get("expr"), first);
    const bool is_plain = node.find("generals") == nullptr && node.find("steps") == nullptr;
    if (node.find("link") != nullptr && (!is_plain || first.size() == 1))
      throw InputError(node.get("link").span, "chain",
                       is_plain ? "what comes before this is no comparison"
                                : "a chain has no parameters, and no steps of its own");
    Place inner = place;
    const Terms parameters = inner.scope.bind_generals(node.find("generals"));
    Steps steps = is_plain && first.size() > 1 ? chain(node, place) : Steps();
    if (steps.empty()) {
      const Term body = formula_of(node.get("expr"), inner.scope);
      steps.push_back({ProofStep::Kind::Have, node.get("expr").span, quantified(Op::Forall, parameters, body),
                       proof_of(node, inner, parameters, body, name != nullptr ? name->text : ""),
                       !parameters.empty()});
    }
    if (name != nullptr)
      place.named.push_back(
          {{Item::Kind::Have, name->text, {}, mapped(steps, std::mem_fn(&ProofStep::formula)), name->span},
           parameters});
    return steps;
  }

  Steps chain(const Node& node, const Place& place) {
    Steps links;
    std::vector<const Node*> parts;
    std::size_t served = 0;
    for (const Node& child : node.children) {
      if (child.is("link")) parts.push_back(child.children.data());
      if (child.is("link") || child.is("expr")) add_chain(child.is("link") ? child.get("expr") : child, parts);
      for (std::size_t at = 2 * links.size(); at + 2 < parts.size(); at += 2) {
        const Span span = from_to(parts[at == 0 ? 0 : at + 1]->span, parts[at + 2]->span);
        const Node link = {"expr", parts[at]->text, span, {*parts[at], *parts[at + 1], *parts[at + 2]}};
        links.push_back({ProofStep::Kind::Have, span, formula_of(link, place.scope), proof_at(span)});
      }
      for (; child.is("reasons") && served < links.size(); ++served)
        read_rest(&child, nullptr, place, links[served].proof);
    }
    return links;
  }

  ProofStep take(const Node& node, Place& place) {
    ProofStep step = {
        .kind = ProofStep::Kind::Take, .span = node.get("expr").span, .proof = proof_at(node.get("expr").span)};
    read_rest(node.find("reasons"), node.find("steps"), place, step.proof);
    const Type type = read_type(node.get("typedNames").get("typeExpr"), place.scope.globals);
    for (const Node* name : node.get("typedNames").all("name"))
      step.witnesses.push_back(place.scope.bind(*name, type));
    step.formula = quantified(Op::Exists, step.witnesses, check(node.get("expr"), Type::boolean(), place.scope));
    return step;
  }

  /// From its `link`th condition on.
  ProofStep cases(const Node& node, std::size_t link, const Place& place) {
    const Node& condition = node.get("expr", link);
    ProofStep step = {ProofStep::Kind::Cases, condition.span, check(condition, Type::boolean(), place.scope)};
    step.branches[0] = steps_of(node.get("stepList", link), place);
    if (node.find("expr", link + 1) != nullptr) {
      step.branches[1] = {cases(node, link + 1, place)};
    } else if (const Node* otherwise = node.find("stepList", link + 1)) {
      step.branches[1] = steps_of(*otherwise, place);
    }
    return step;
  }

  const lang::Spec& spec_;
};

}  // namespace

std::shared_ptr<const Proof> read_proof(const Node& lemma, const Scope& scope, const Terms& parameters,
                                        const Term& body, const lang::Spec& spec) {
  const bool is_bare =
      lemma.find("reasons") == nullptr && lemma.find("steps") == nullptr && lemma.find("INDUCTION") == nullptr;
  if (is_bare && parameters.empty() && !scope.has_runs) return nullptr;
  return std::make_shared<Proof>(
      StepReader(spec).proof_of(lemma, {scope}, parameters, body, lemma.get("name").text));
}

lang::ShowHint read_show(const Node& node, const Globals& globals, const lang::Spec& spec,
                         const lang::Coupling& coupling) {
  const Node& code = node.get("code");
  lang::ShowHint hint = {
      join(mapped(code.children, [](const Node& each) { return each.is("MINUS") ? "-" : each.text; }), ""),
      code.span,
      {},
      proof_at(code.span)};
  if (!contains(kernel::obligation_codes(), hint.code))
    throw InputError(code.span, "hint", fmt::format("no obligation is called `{}`", hint.code),
                     globals.guide.suggestion(hint.code, kernel::obligation_codes()));
  View view = {{}, coupling.is_claim()};
  std::vector<std::string> labels;
  const Node* label = node.find("name");
  for (const Side side : lang::both_sides) {
    const lang::Program& program = *coupling.programs[side];
    view.frames[side] = Frame::of(program, program.variables, "here");
    for (const lang::StatementPtr& loop : statements_of<lang::form::While>(program.body)) {
      labels.push_back(loop->label);
      if (label != nullptr && !hint.loop && loop->label == label->text) hint.loop = loop->span;
    }
  }
  if (label != nullptr && !hint.loop) globals.unknown(*label, "loop", labels);
  std::vector<Scope::Local> ghosts;
  if (const auto& path = hints_of(coupling).path; path && path->cell)
    ghosts = {{path->cell.name(), path->cell, path->span}};
  if (const auto& ratio = hints_of(coupling).ratio)
    ghosts = {{ratio->cost.name(), ratio->cost}, {ratio->finite.name(), ratio->finite}};
  StepReader(spec).read_rest(node.find("reasons"), node.find("steps"), {view.scope(globals, ghosts)}, hint.proof);
  return hint;
}

}  // namespace couplet::syntax
