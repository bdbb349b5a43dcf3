// The declarations of a file, in order.
#include "couplet/syntax/read.hpp"

#include <fmt/core.h>

#include "couplet/lang/sums.hpp"
#include "couplet/support/collections.hpp"
#include "couplet/support/limits.hpp"

#include "declarations.hpp"
#include "expressions.hpp"

namespace couplet::syntax {
namespace {

using lang::Function;

/// Whether every recursive call in `term` passes, at `position`, a tail of that parameter.
bool shrinks(const Term& term, const Function& function, std::size_t position, const Terms& tails) {
  if (term.is(Op::Call) && &term.function() == &function && !contains(tails, term.arg(position))) return false;
  const bool opens =
      term.is(Op::Match) && (term.arg(0) == function.parameters[position] || contains(tails, term.arg(0)));
  return std::ranges::all_of(term.args(), [&](const Term& arg) {
    return shrinks(arg, function, position,
                   opens && &arg == &term.args().back() ? joined(tails, {term.binders()[1]}) : tails);
  });
}

/// The kernel checks this again. Doing it here finds the parameter, and reports the mistake along with the others.
void check_recursion(Function& function, const Span& span) {
  bool recursive = false;
  lang::for_each_subterm({function.body}, false, [&](const Term& term) {
    recursive |= term.is(Op::Call) && &term.function() == &function;
  });
  if (!recursive) return;
  lang::for_each_subterm({function.body}, false, [&](const Term& term) {
    const auto is_again = [&](const Term& part) { return part.is(Op::Call) && &part.function() == &function; };
    if (lang::is_sum(term) && lang::involves({lang::shape_of(term).shape}, is_again))
      throw InputError(span, "recursion",
                       fmt::format("inside a sum, a call of `{}` by itself cannot read the index", function.name));
  });
  for (std::size_t i = 0; i < function.parameters.size() && !function.shrinking; ++i) {
    if (shrinks(function.body, function, i, {})) function.shrinking = i;
  }
  if (function.shrinking) return;
  throw InputError(span, "recursion",
                   fmt::format("`{}` may never end: its recursion must be structural, on a list", function.name),
                   {"`match` on a list parameter, and pass its tail in every recursive call"});
}

std::vector<const Node*> declared_names(const Node& declaration) {
  auto names = declaration.all("name");
  const bool many = declaration.is("typeDecl") || declaration.is("constDecl") || declaration.is("broken");
  if (!many && names.size() > 1) names.resize(1);
  return names;
}

class SpecReader {
 public:
  SpecReader(lang::Spec& spec, Diagnostics& diagnostics) : spec_(spec), diagnostics_(diagnostics) {}

  void read(const std::vector<Node>& declarations) {
    for (const Node& declaration : declarations) {
      for (const Node* name : declared_names(declaration)) globals_.lines.emplace(name->text, name->span.line);
      const bool is_theorem = declaration.is("assumeDecl") || declaration.is("lemmaDecl") ||
                              declaration.is("couplingDecl") || declaration.is("claimDecl");
      if (const Node* name = declaration.find("name"); name != nullptr && is_theorem)
        spoken_for_.insert(name->text);
    }
    for (const Node& declaration : declarations) {
      if (diagnostics_.size() > limits::errors) return;
      if (attempt(diagnostics_, [&] { read_declaration(declaration); })) continue;
      for (const Node* name : declared_names(declaration)) globals_.broken.insert(name->text);
    }
  }

 private:
  void read_declaration(const Node& node) {
    if (node.is("broken")) throw AlreadyReported();
    if (node.is("typeDecl")) enumeration(node);
    if (node.is("constDecl")) constants(node);
    if (node.is("funDecl")) function(node);
    if (node.is("distDecl")) distribution(node);
    if (node.is("assumeDecl") || node.is("lemmaDecl")) fact(node);
    if (node.is("programDecl")) program(node);
    if (node.is("couplingDecl") || node.is("claimDecl")) coupling(node);
  }

  void claim_name(const Node& name, bool taken) const {
    if (!taken) return;
    const int line = globals_.lines.at(name.text);
    throw InputError(name.span, "duplicate",
                     line < name.span.line ? fmt::format("`{}` is already declared on line {}", name.text, line)
                                           : fmt::format("`{}` is already declared", name.text));
  }

  /// A name for an assumption that has none, which no theorem of the file has.
  std::string invented_name(std::string name) {
    while (!spoken_for_.insert(name).second) name += "_";
    return name;
  }

  void enumeration(const Node& node) {
    const auto names = node.all("name");
    claim_name(*names[0], globals_.types.contains(names[0]->text));
    if (names.size() > limits::table_rows)
      throw InputError(names[0]->span, "limit",
                       fmt::format("this type has more members than the limit of {}", limits::table_rows));
    std::vector<std::string> members;
    for (const Node* name : without_first(names, 1))
      claim_name(*name, globals_.is_value(name->text) || !add_unique(members, name->text));
    globals_.add_enumeration(spec_.enumerations.emplace_back(Type::enumeration(names[0]->text, members)));
  }

  Function& declare(const Node& name, const Node& node, const Terms& parameters) {
    claim_name(name, globals_.is_value(name.text));
    const Type result = read_type(node.get("typeExpr"), globals_);
    spec_.functions.push_back(std::make_unique<Function>(Function{name.text, parameters, result, name.span}));
    globals_.functions[name.text] = spec_.functions.back().get();
    return *spec_.functions.back();
  }

  void constants(const Node& node) {
    Scope scope = {globals_};
    const Terms parameters = scope.bind_parameters(node.find("parameters"));
    for (const Node* name : node.all("name")) declare(*name, node, parameters);
    const Node* condition = node.find("expr");
    if (condition == nullptr) return;
    Term formula = check(*condition, Type::boolean(), scope);
    for (auto each = parameters.rbegin(); each != parameters.rend(); ++each)
      formula = lang::binding(Op::Forall, {*each}, {formula});
    spec_.facts.push_back({invented_name(node.get("name").text + "_where"), formula, condition->span, true});
  }

  void function(const Node& node) {
    Scope scope = {globals_};
    Function& defined = declare(node.get("name"), node, scope.bind_parameters(node.find("parameters")));
    defined.body = check(node.get("expr"), defined.result, scope);
    check_recursion(defined, defined.span);
    if (!defined.shrinking && !defined.parameters.empty() && lang::involves({defined.body}, lang::is_power)) {
      defined.sealed = std::make_shared<Function>(Function{.name = defined.name,
                                                           .parameters = defined.parameters,
                                                           .result = defined.result,
                                                           .span = defined.span,
                                                           .original = &defined});
    }
  }

  void distribution(const Node& node) {
    const Node& name = node.get("name");
    claim_name(name, globals_.distributions.contains(name.text));
    Scope scope = {globals_};
    const Terms parameters = scope.bind_parameters(node.find("parameters"));
    const Type type = read_type(node.get("typeExpr"), globals_);
    lang::Distribution defined = read_distribution(node.get("distribution"), type, scope);
    if (defined.type() != type) {
      throw InputError(node.get("distribution").span, "type",
                       fmt::format("this draws `{}`, not `{}`", to_string(defined.type()), to_string(type)));
    }
    if (defined.table && !defined.table->declared) {
      defined.table = spec_.tables.emplace_back(
          std::make_shared<lang::Table>(lang::Table{name.text, parameters, type, defined.rows(), name.span, true}));
      defined.args = parameters;
    }
    globals_.distributions[name.text] = {parameters, defined};
  }

  static Term induction_variable(const Term& formula, const Node& name) {
    for (Term rest = formula; rest.is(Op::Forall); rest = rest.arg(0)) {
      const Term& bound = rest.binders()[0];
      if (bound.name() != name.text) continue;
      if (bound.type().is(Kind::List) || bound.type().is(Kind::Int)) return bound;
      throw InputError(name.span, "type",
                       fmt::format("induction is on a list or an `int`, but `{}` has type `{}`", name.text,
                                   to_string(bound.type())));
    }
    throw InputError(name.span, "unknown-name",
                     fmt::format("the lemma does not start with `forall {} : ...`", name.text));
  }

  void fact(const Node& node) {
    const Node* name = node.find("name");
    if (name != nullptr) claim_name(*name, !theorems_.insert(name->text).second);
    const Node& expr = node.get("expr");
    const Term formula = check(expr, Type::boolean(), {globals_});
    const Node* induction = node.find("name", 1);
    spec_.facts.push_back(
        {name != nullptr ? name->text : invented_name(fmt::format("assumption{}", spec_.facts.size() + 1)), formula,
         expr.span, node.is("assumeDecl"),
         induction != nullptr ? induction_variable(formula, *induction) : Term()});
  }

  void program(const Node& node) {
    claim_name(node.get("name"), globals_.programs.contains(node.get("name").text));
    auto program = read_program(node, globals_, diagnostics_);
    if (!program) throw AlreadyReported();
    for (const auto& draw : statements_of(program->body, lang::Statement::Kind::Sample)) {
      if (draw->distribution.table) add_unique(spec_.tables, draw->distribution.table);
    }
    globals_.programs[program->name] = program.get();
    spec_.programs.push_back(std::move(program));
  }

  void coupling(const Node& node) {
    claim_name(node.get("name"), !theorems_.insert(node.get("name").text).second);
    auto coupling = read_coupling(node, globals_, diagnostics_);
    if (!coupling) throw AlreadyReported();
    for (const lang::Conclusion& conclusion : coupling->conclusions) {
      if (conclusion.law.table) add_unique(spec_.tables, conclusion.law.table);
    }
    globals_.couplings[coupling->name] = coupling.get();
    spec_.couplings.push_back(std::move(coupling));
  }

  lang::Spec& spec_;
  Diagnostics& diagnostics_;
  Globals globals_;
  std::set<std::string> theorems_;
  /// The names of all theorems, later ones too.
  std::set<std::string> spoken_for_;
};

Globals globals_of(const lang::Spec& spec) {
  Globals globals;
  for (const Type& type : spec.enumerations) globals.add_enumeration(type);
  for (const auto& function : spec.functions) globals.functions[function->name] = function.get();
  return globals;
}

}  // namespace

Reading read_spec(const Source& source) {
  ParsedFile file = parse_file(source);
  Reading reading = {std::make_unique<lang::Spec>(), std::move(file.diagnostics)};
  Diagnostics& diagnostics = reading.diagnostics;
  SpecReader(*reading.spec, diagnostics).read(file.declarations);
  std::ranges::stable_sort(diagnostics, {}, &Diagnostic::span);
  if (diagnostics.size() > limits::errors) {
    diagnostics.resize(limits::errors);
    diagnostics.push_back({diagnostics.back().span,
                           "limit",
                           fmt::format("only the first {} errors are shown", limits::errors),
                           {},
                           Severity::Note});
  }
  for (Diagnostic& diagnostic : diagnostics) diagnostic.file = source.path();
  if (has_errors(diagnostics)) reading.spec = nullptr;
  return reading;
}

Term read_term(const std::string& text, const Context& context, const std::optional<Type>& expected) {
  const Globals globals = globals_of(context.spec);
  View view;
  Scope scope = {globals};
  if (context.coupling != nullptr) {
    for (const Side side : lang::both_sides) {
      const lang::Program& program = *context.coupling->programs[side];
      view.frames[side] = Frame::of(program, program.variables, "");
      scope.sides[side] = &view.frames[side];
    }
    if (context.own) scope.own = scope.sides[*context.own];
  }
  for (const Term& local : context.locals) scope.locals.emplace_back(local.name(), local);
  const Node expr = parse_expression(text);
  return expected ? check(expr, *expected, scope) : infer_settled(expr, scope);
}

Type read_type(const std::string& text, const lang::Spec& spec) {
  return read_type(parse_type(text), globals_of(spec));
}

}  // namespace couplet::syntax
