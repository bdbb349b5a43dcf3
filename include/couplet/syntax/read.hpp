// The front end: from text to a typed spec.
#pragma once

#include "couplet/lang/spec.hpp"
#include "couplet/support/source.hpp"

namespace couplet::syntax {

struct Reading {
  /// Null if there are errors.
  std::unique_ptr<lang::Spec> spec;
  Diagnostics diagnostics;
};

/// Reports every independent error that it finds, in source order.
Reading read_spec(const Source& source);

/// What a term outside a spec file may name, besides the spec's own declarations.
struct Context {
  const lang::Spec& spec;
  /// Whose variables are in scope, as `x{1}` and `x{2}`.
  const lang::Coupling* coupling = nullptr;
  lang::Terms locals = {};
  /// The side whose variables are named bare, as in its own code.
  std::optional<lang::Side> own = {};
};

/// These throw InputError. With no `expected` type, the term has the type that its text gives it.
lang::Term read_term(const std::string& text, const Context& context,
                     const std::optional<lang::Type>& expected = {});
lang::Type read_type(const std::string& text, const lang::Spec& spec);

}  // namespace couplet::syntax
