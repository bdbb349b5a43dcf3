// What each name means, at the top of a file and inside an expression.
#pragma once

#include "couplet/trusted/front/guide.hpp"
#include "couplet/trusted/front/read.hpp"

namespace couplet::syntax {

using lang::Kind;
using lang::Op;
using lang::Side;
using lang::Term;
using lang::Terms;
using lang::Type;

/// Thrown on meeting a name whose own declaration was reported, so that one mistake gives one message.
struct AlreadyReported : std::exception {};

/// Runs one step of reading. Returns whether it went through; if not, `diagnostics` says why.
template <class Step>
bool attempt(Diagnostics& diagnostics, Step step) {
  try {
    step();
    return true;
  } catch (const InputError& error) {
    add_once(diagnostics, error.diagnostic());
  } catch (const AlreadyReported&) {
  }
  return false;
}

struct NamedDistribution {
  Terms parameters;
  lang::Distribution distribution;
};

struct Globals {
  explicit Globals(const Guide& helper) : guide(helper) {}

  Guide guide;
  std::map<std::string, Type> types = {{"bool", Type::boolean()}, {"int", Type::integer()}, {"real", Type::real()}};
  std::map<std::string, Term> members;
  std::map<std::string, const lang::Function*> functions;
  std::map<std::string, NamedDistribution> distributions;
  std::map<std::string, const lang::Program*> programs;
  std::map<std::string, const lang::Coupling*> couplings;
  /// The place of each assumption, lemma and corollary among the spec's facts.
  std::map<std::string, std::size_t> facts;
  /// Those of the claim or coupling that is being read. Nothing else there has their names.
  Terms parameters;
  /// Names whose declarations have errors.
  std::set<std::string> broken;
  /// The line of every declaration in the file, for names that are used too early.
  std::map<std::string, int> lines;

  /// The table that is uniform on each enumeration, made once so that all its draws are alike.
  std::shared_ptr<std::map<std::string, lang::Distribution>> uniform =
      std::make_shared<std::map<std::string, lang::Distribution>>();
  /// By program, the names that stand inside `old(...)` in its theorems.
  std::map<std::string, std::set<std::string>> recalled;

  /// If not null, it is told of each bound name that is read.
  BoundNames* bound = nullptr;
  /// If not null, it is told of names that a reader could take for something else.
  Diagnostics* warnings = nullptr;

  /// Takes in the declarations of an imported file.
  void import(const Globals& other);
  void add_function(const lang::Function& function);
  void add_enumeration(const Type& type);
  [[nodiscard]] bool is_value(const std::string& name) const {
    return members.contains(name) || functions.contains(name);
  }

  /// A variable for each value of a conclusion's subject, or of something else. Its name hides nothing.
  [[nodiscard]] Term new_outcome(const Type& type, const lang::Coupling& coupling, Terms taken = {},
                                 const std::string& stem = "outcome") const;
  void warn(const Span& span, const std::string& message, const std::string& advice) const;
  /// Reports that `name` is not a known `what`.
  [[noreturn]] void unknown(const Node& name, const std::string& what,
                            const std::vector<std::string>& candidates) const {
    guide.throw_unknown(*this, name, what, candidates);
    throw AlreadyReported();
  }

  template <class Value>
  [[nodiscard]] const Value& lookup(const std::map<std::string, Value>& table, const Node& name,
                                    const std::string& what) const {
    const auto found = table.find(name.text);
    if (found == table.end()) unknown(name, what, keys_of(table));
    return found->second;
  }

  template <class Value>
  static std::vector<std::string> keys_of(const std::map<std::string, Value>& table) {
    std::vector<std::string> keys;
    keys.reserve(table.size());
    for (const auto& entry : table) keys.push_back(entry.first);
    return keys;
  }
};

/// The variables of one program, as seen from one place.
struct Frame {
  std::string program;
  std::map<std::string, Term> declared = {};
  std::set<std::string> assigned = {};
  /// What `res` stands for, where it may be named.
  Term result = {};
  /// Ends the sentence "`x` may be unassigned ...".
  std::string place = "here";
  /// What `old` makes of each input that it can name.
  lang::Bindings initial = {};
  /// The names that only hints may read here.
  std::set<std::string> hidden = {};

  static Frame of(const lang::Program& program, const Terms& assigned, std::string place);
  [[nodiscard]] Term read(const Node& name, Side side, const Guide& guide) const;
};

/// A declaration, or one clause of a theorem, starts a scope. Each scope inside it is a copy with something added,
/// and none holds another, so a name that is bound stays bound until its body ends.
struct Scope {
  const Globals& globals;
  /// Inside a program: its own variables.
  const Frame* own = nullptr;
  /// Inside a coupling: the variables of the two programs.
  lang::Pair<const Frame*> sides = {};
  /// Inside `(...){1}`: the side that bare names are read on.
  std::optional<Side> tagged = {};
  /// Inside `old(...)`: its place. Program variables then have their first values.
  std::optional<Span> old = {};
  /// A name stands for a bound variable, or for a part of one. Innermost last.
  struct Local {
    std::string name;
    Term value;
    Span binder = {};
  };
  std::vector<Local> locals = {};
  /// Whether the types of the program's variables may still widen.
  bool provisional = false;
  /// Inside a claim, where every name is read on the left.
  bool sideless = false;
  /// Where `Pr[...]` and `E[...]` may stand: the program variables inside them, and those that were read.
  lang::Pair<const Frame*> final_sides = {};
  std::vector<lang::Quantity>* quantities = nullptr;
  /// In the values of an instance, where integers stand for those of abstract types.
  bool concrete = false;
  /// In a corollary, which may speak of the runs of programs.
  bool has_runs = false;

  /// The scope inside `Pr[...]` or `E[...]`. Where a bound name stands for something of the initial state, a new
  /// variable takes the place of that, and `stand_ins` says what for.
  [[nodiscard]] Scope at_the_end(lang::Bindings& stand_ins) const;
  /// A new bound variable, named after `pattern`. No name stands for it yet.
  Term add_variable(const Node& pattern, const Type& type);
  void add_name(const Node& name, const Term& value);
  /// A new bound variable that the names of `pattern` stand for.
  Term bind(const Node& pattern, const Type& type);
  /// Binds a parameter list, which may be null.
  Terms bind_parameters(const Node* parameters);
  /// The same for those of a lemma, which may be functions.
  Terms bind_generals(const Node* generals);

  [[nodiscard]] Term variable_on(Side side, const Node& name) const;
  /// The variable or member that a name stands for, or no term if it is neither.
  [[nodiscard]] Term find(const Node& name) const;
  /// The parameter of a lemma that a name stands for, if that is a function.
  [[nodiscard]] Term find_function(const Node& name) const;
  [[noreturn]] void unknown_value(const Node& name) const {
    globals.guide.throw_unknown_value(*this, name);
    throw AlreadyReported();
  }
};

Type read_type(const Node& node, const Globals& globals);
Side read_side(const Node& tag);
/// The names in a parameter list, which may be null, each with its type.
std::vector<std::pair<const Node*, Type>> read_parameters(const Node* parameters, const Globals& globals);

}  // namespace couplet::syntax
