// The spec's names, as names that EasyCrypt accepts: in ASCII, in the right case, unreserved and distinct.
#pragma once

#include "couplet/emitter/emit.hpp"

#include "reserved.hpp"

namespace couplet::emitter {

/// Names that differ in kind may be the same in a spec, and may have to differ in EasyCrypt.
enum class NameKind { Type, Member, Function, Table, Program, Variable, Theorem, Ghost };

/// The helper of a function that recurses past the direct tail.
inline std::string skipping_name(const lang::Function& function) { return function.name + " skipping"; }

/// In ASCII, as the name of an operator must be.
std::string in_lower_case(const std::string& name);

class Names {
 public:
  Names(const lang::Spec& spec, int in_revision);

  /// The same every time. `name` need not be from the spec: a new one gets a name that nothing else has.
  const std::string& of(NameKind kind, const std::string& name);
  /// A new name each time.
  const std::string& numbered(NameKind kind, const std::string& stem);
  const std::string& of(const lang::Table& table);
  const std::string& of(const lang::Function& function);
  const std::string& of_pairing(std::size_t index) {
    return of(NameKind::Program, "pairing " + std::to_string(index + 1));
  }
  /// The operator among the spec's own definitions that stands for sums of this shape.
  const std::string& of_sum(const lang::Term& shape);
  /// The shapes that have names, in order.
  [[nodiscard]] const lang::Terms& sums() const { return sums_; }
  const std::string& rank_of(const lang::Type& enumeration);
  const std::string& lemma_of(const lang::Table& table, const std::string& subject);
  const std::string& lemma_of(const lang::Function& masses, const std::string& subject);
  /// What a bound variable may hide, besides no operator.
  enum class Hides { Nothing, Variables, VariablesAndGhosts };
  /// A name for a bound variable that is none of `hidden`.
  std::string local(const std::string& name, const std::set<std::string>& hidden, Hides hides);
  [[nodiscard]] bool is_unused(const std::string& name) const;
  /// Keeps all else clear of an operator's name.
  void take(const std::string& name);
  [[nodiscard]] int in_revision() const { return revision_; }
  [[nodiscard]] const std::set<std::string>& all() const { return all_; }

 private:
  std::set<std::string>& pool(NameKind kind);

  int revision_;
  std::set<std::string> all_;
  std::map<std::pair<NameKind, std::string>, std::string> given_;
  std::map<const lang::Table*, std::string> unnamed_tables_;
  lang::Terms sums_;
  std::set<std::string> types_;
  std::set<std::string> values_;
  std::set<std::string> modules_;
  std::set<std::string> theorems_;
  std::set<std::string> variables_;
  std::set<std::string> ghosts_;
};

}  // namespace couplet::emitter
