// The declarations of a file, in order.
#include "couplet/trusted/front/read.hpp"

#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/front/declarations.hpp"
#include "couplet/trusted/front/expressions.hpp"
#include "couplet/trusted/lang/sums.hpp"

namespace couplet::syntax {
namespace {

using lang::Function;

class SpecReader {
 public:
  SpecReader(Reading& reading, const Guide& guide)
      : spec_(*reading.spec),
        diagnostics_(reading.diagnostics),
        bound_(reading.bound),
        globals_(guide),
        everything_(guide) {}

  /// Returns whether each declaration was read.
  bool read(const std::vector<std::vector<Node>>& files) {
    for (const std::vector<Node>& declarations : files)
      std::ranges::for_each(declarations, [&](const Node& each) { survey(each); });
    // A spec with an `old` of its own keeps it.
    const auto is_old = [](const Node& each) {
      return (each.is("funDecl") || each.is("constDecl")) &&
             contains(mapped(declared_names(each), std::mem_fn(&Node::text)), "old");
    };
    if (std::ranges::any_of(files.back(), is_old)) recalled_.clear();
    std::vector<Globals> exported;
    for (const std::vector<Node>& declarations : files) {
      globals_ = Globals(everything_.guide);
      globals_.uniform = everything_.uniform;
      globals_.recalled = recalled_;
      globals_.bound = &bound_;
      globals_.warnings = &warnings_;
      for (std::size_t i = 0; i < exported.size(); ++i) {
        if (&declarations == &files.back() ||
            spec_.imports[exported.size()].reaches.contains(static_cast<int>(i) + 1))
          globals_.import(exported[i]);
      }
      read_file(declarations);
      everything_.import(exported.emplace_back(globals_));
    }
    append(diagnostics_, slice(warnings_, 0, std::min(warnings_.size(), limits::errors)));
    return is_whole_;
  }

 private:
  /// Notes what earlier declarations must know of this one.
  void survey(const Node& declaration) {
    const auto names = declaration.all("name");
    const bool has_programs = declaration.is("couplingDecl") || declaration.is("claimDecl");
    if (!names.empty() && (has_programs || declaration.is("assumeDecl") || declaration.is("lemmaDecl") ||
                           declaration.is("corollaryDecl")))
      spoken_for_.insert(names[0]->text);
    for (const Node* name : declared_names(declaration)) first_file_.emplace(name->text, name->span.file);
    for (const Node* call :
         has_programs ? all_within(declaration, "application", true) : std::vector<const Node*>()) {
      for (const Node* read : call->text == "old" ? all_within(*call, "name", true) : std::vector<const Node*>()) {
        for (const Node* program : without_first(names, 1)) recalled_[program->text].insert(read->text);
      }
    }
  }

  void read_file(const std::vector<Node>& declarations) {
    for (const Node& declaration : declarations) {
      for (const Node* name : declared_names(declaration)) globals_.lines.emplace(name->text, name->span.line);
    }
    for (const Node& declaration : declarations) {
      if (diagnostics_.size() > limits::errors && has_errors(diagnostics_)) return;
      if (attempt(diagnostics_, [&] { read_declaration(declaration); })) continue;
      is_whole_ = false;
      for (const Node* name : declared_names(declaration)) globals_.broken.insert(name->text);
    }
  }

  void read_declaration(const Node& node) {
    if (node.is("broken")) throw AlreadyReported();
    if (node.is("typeDecl")) type(node);
    if (node.is("constDecl")) constants(node);
    if (node.is("funDecl")) function(node);
    if (node.is("distDecl")) distribution(node);
    if (node.is("assumeDecl") || node.is("lemmaDecl") || node.is("corollaryDecl")) fact(node);
    if (node.is("programDecl")) program(node);
    if (node.is("couplingDecl") || node.is("claimDecl")) coupling(node);
  }

  /// All files share their names, even those that do not import one another.
  template <class Table>
  [[nodiscard]] bool is_among(Table Globals::*table, const Node& name) const {
    return (globals_.*table).contains(name.text) || (everything_.*table).contains(name.text);
  }
  [[nodiscard]] bool is_value(const Node& name) const {
    return is_among(&Globals::members, name) || is_among(&Globals::functions, name);
  }

  void claim_name(const Node& name, bool taken) const {
    if (!taken) return;
    if (const int file = first_file_.at(name.text); file != name.span.file)
      throw InputError(name.span, "duplicate",
                       fmt::format("`{}` is already declared in {}", name.text,
                                   spec_.imports.at(static_cast<std::size_t>(file) - 1).name));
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

  void type(const Node& node) {
    const auto names = node.all("name");
    claim_name(*names[0], is_among(&Globals::types, *names[0]));
    spec_.type_places[names[0]->text] = names[0]->span;
    if (names.size() == 1) {
      globals_.types[names[0]->text] = spec_.abstract_types.emplace_back(Type::abstract(names[0]->text));
      return;
    }
    if (names.size() - 1 > limits::table_rows)
      throw InputError(names[0]->span, "limit",
                       fmt::format("this type has more members than the limit of {}", limits::table_rows));
    std::vector<std::string> members;
    for (const Node* name : without_first(names, 1))
      claim_name(*name, is_value(*name) || !add_unique(members, name->text));
    globals_.add_enumeration(spec_.enumerations.emplace_back(Type::enumeration(names[0]->text, members)));
  }

  Function& declare(const Node& name, const Node& node, const Terms& parameters) {
    claim_name(name, is_value(name));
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
    defined.shrinking = globals_.guide.find_descent(defined);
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
    claim_name(name, is_among(&Globals::distributions, name));
    Scope scope = {globals_};
    const Terms parameters = scope.bind_parameters(node.find("parameters"));
    const Type type = read_type(node.get("typeExpr"), globals_);
    if (node.find("distribution") == nullptr) {
      const Term value = lang::unique_variable(lang::fresh_variable("v", type, parameters).name(), type);
      const Function masses = {.name = name.text,
                               .parameters = joined(parameters, {value}),
                               .result = Type::real(),
                               .span = name.span,
                               .is_mass = true};
      return globals_.add_function(*spec_.functions.emplace_back(std::make_unique<Function>(masses)));
    }
    lang::Distribution defined = read_distribution(node.get("distribution"), type, scope);
    if (defined.type() != type)
      throw InputError(node.get("distribution").span, "type",
                       fmt::format("this draws `{}`, not `{}`", to_string(defined.type()), to_string(type)));
    if (defined.is_compound() && !defined.table->declared) {
      defined = compounded(parts_of(defined), name.span, name.text, parameters);
      add_tables(defined);
    } else if (defined.table && !defined.table->declared) {
      defined.table = spec_.tables.emplace_back(
          std::make_shared<lang::Table>(lang::Table{name.text, parameters, type, defined.rows(), name.span, true}));
      defined.args = parameters;
    }
    globals_.distributions[name.text] = {parameters, defined};
  }

  void fact(const Node& node) {
    const Node* name = node.find("name");
    if (name != nullptr) claim_name(*name, !theorems_.insert(name->text).second);
    const std::string stem = fmt::format("assumption{}", spec_.facts.size() + 1);
    spec_.facts.push_back(read_fact(node, name != nullptr ? name->text : invented_name(stem), globals_, spec_));
    globals_.facts[spec_.facts.back().name] = spec_.facts.size() - 1;
  }

  void program(const Node& node) {
    claim_name(node.get("name"), is_among(&Globals::programs, node.get("name")));
    auto program = read_program(node, globals_, diagnostics_);
    if (!program) throw AlreadyReported();
    for (const auto& draw : statements_of<lang::form::Sample>(program->body)) {
      add_tables(draw->distribution());
    }
    globals_.programs[program->name] = program.get();
    spec_.programs.push_back(std::move(program));
  }

  void coupling(const Node& node) {
    claim_name(node.get("name"), !theorems_.insert(node.get("name").text).second);
    auto coupling = read_coupling(node, globals_, spec_, diagnostics_);
    if (!coupling) throw AlreadyReported();
    // What they state is in no way trusted: each is a theorem like any other.
    for (auto& each : globals_.guide.supporting_theorems(*coupling)) {
      if (!theorems_.insert(each->name).second || spoken_for_.contains(each->name))
        throw InputError(coupling->span, "duplicate",
                         fmt::format("this claim needs the name `{}` for a theorem of its own", each->name));
      add(std::move(each));
    }
    add(std::move(coupling));
  }

  void add_tables(const lang::Distribution& distribution) {
    for (const auto& table : tables_in(distribution)) add_unique(spec_.tables, table);
  }

  void add(std::unique_ptr<lang::Coupling> coupling) {
    // A theorem is known by its place.
    if (contains(mapped(spec_.facts, std::mem_fn(&lang::Fact::span)), coupling->span) ||
        contains(mapped(spec_.couplings, [](const auto& each) { return each->span; }), coupling->span))
      throw std::logic_error("two theorems have one place");
    if (coupling->started) add_tables(coupling->started->body[0]->distribution());
    for (const lang::Conclusion& conclusion : coupling->conclusions) {
      if (const auto* law = conclusion.as<lang::conclude::Law>()) add_tables(law->distribution);
      if (const auto* near = conclusion.as<lang::conclude::Nearness>()) add_tables(near->distribution);
    }
    globals_.couplings[coupling->name] = coupling.get();
    spec_.couplings.push_back(std::move(coupling));
  }

  lang::Spec& spec_;
  Diagnostics& diagnostics_;
  /// Kept apart, so that they never use up the room for errors.
  Diagnostics warnings_;
  BoundNames& bound_;
  Globals globals_;
  std::set<std::string> theorems_;
  /// The names of all theorems, later ones too.
  std::set<std::string> spoken_for_;
  /// The declarations of the files that are read.
  Globals everything_;
  bool is_whole_ = true;
  std::map<std::string, int> first_file_;
  std::map<std::string, std::set<std::string>> recalled_;
};

}  // namespace

std::vector<const Node*> declared_names(const Node& declaration) {
  auto names = declaration.is("importDecl") ? std::vector<const Node*>() : declaration.all("name");
  const bool many = declaration.is("typeDecl") || declaration.is("constDecl") || declaration.is("broken");
  if (!many && names.size() > 1) names.resize(1);
  return names;
}

Reading read_guided(const Source& source, const Files& files, const Guide& guide) {
  Reading reading = {std::make_unique<lang::Spec>(), {}};
  const auto parsed = parse_with_imports(source, files, guide, reading);
  if (!parsed || !SpecReader(reading, guide).read(*parsed) || has_errors(reading.diagnostics))
    reading.spec = nullptr;
  return reading;
}

}  // namespace couplet::syntax
