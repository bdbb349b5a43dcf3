// The front end: from text to a typed spec.
#pragma once

#include <functional>
#include <map>

#include "couplet/support/source.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/syntax/outline.hpp"
#include "couplet/trusted/front/read.hpp"
#include "couplet/trusted/lang/spec.hpp"

namespace couplet::syntax {

Files files_beside(const std::string& path);

/// Reports every independent error that it finds, in source order.
Reading read_spec(const Source& source, const Files& files);
inline Reading read_spec(const Source& source) { return read_spec(source, files_beside(source.path())); }

/// The names of a spec and of a coupling's programs, gathered once for many terms.
struct Vocabulary;
std::shared_ptr<const Vocabulary> vocabulary_of(const lang::Spec& spec, const lang::Coupling* coupling);

/// What a term outside a spec file may name, besides the spec's own declarations.
struct Context {
  const lang::Spec& spec;
  /// Whose variables are in scope, as `x{1}` and `x{2}`.
  const lang::Coupling* coupling = nullptr;
  lang::Terms locals = {};
  /// The side whose variables are named bare, as in its own code.
  std::optional<lang::Side> own = {};
  /// Whether integers stand for the values of abstract types, as in an instance.
  bool concrete = false;
  /// That of `spec` and `coupling`. If it is null, each term pays for gathering it.
  std::shared_ptr<const Vocabulary> vocabulary = {};
  /// Whether `res{1}` and `res{2}` stand for the expressions that the programs return.
  bool has_results = false;
};

/// These throw InputError. With no `expected` type, the term has the type that its text gives it.
lang::Term read_term(const std::string& text, const Context& context,
                     const std::optional<lang::Type>& expected = {});
lang::Distribution read_distribution(const std::string& text, const Context& context, const lang::Type& type);
lang::Type read_type(const std::string& text, const Context& context);
/// `fun j -> ...`
lang::Term read_function(const std::string& text, const Context& context, const lang::Type& type);

}  // namespace couplet::syntax
