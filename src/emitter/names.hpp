// The spec's names, as names that EasyCrypt accepts: in ASCII, in the right case, unreserved and distinct.
#pragma once

#include "couplet/emitter/emit.hpp"

namespace couplet::emitter {

/// Names that differ in kind may be the same in a spec, and may have to differ in EasyCrypt.
enum class NameKind { Type, Member, Function, Table, Program, Variable, Theorem, Ghost };

class Names {
 public:
  explicit Names(const lang::Spec& spec);

  /// The same every time. `name` need not be from the spec: a new one gets a name that nothing else has.
  const std::string& of(NameKind kind, const std::string& name);
  const std::string& of(const lang::Table& table);
  /// A name for a bound variable that hides no operator, and none of `hidden`.
  [[nodiscard]] std::string local(const std::string& name, const std::set<std::string>& hidden) const;
  [[nodiscard]] const std::set<std::string>& variables() const { return variables_; }

 private:
  std::set<std::string>& pool(NameKind kind);

  std::map<std::pair<NameKind, std::string>, std::string> given_;
  std::map<const lang::Table*, std::string> unnamed_tables_;
  std::set<std::string> types_;
  std::set<std::string> values_;
  std::set<std::string> modules_;
  std::set<std::string> theorems_;
  std::set<std::string> variables_;
};

}  // namespace couplet::emitter
