// From text to a typed spec.
#pragma once

#include "couplet/trusted/base/source.hpp"
#include "couplet/trusted/lang/spec.hpp"

namespace couplet::syntax {

/// The files of the standard library have routes in this folder, which no quoted path can spell.
constexpr std::string_view library_folder = "\"library\"";

/// How the files that a spec imports are found. A route is a path from the folder of the spec.
struct Files {
  /// The same for all routes to one file.
  std::function<std::string(const std::string& route)> identify;
  /// Throws InputError.
  std::function<Source(const std::string& route)> load;
};
/// A name that a parameter list, a quantifier or a pattern binds.
struct BoundName {
  Span binder;
  /// Not the term, which would point into a spec that may be dropped for its errors.
  lang::Type type;
};
/// By the place where each stands.
using BoundNames = std::map<Span, BoundName>;

struct Imported {
  /// `Span::file` counts these from 1.
  std::vector<Source> sources = {};
  /// Each route that was tried, with the number of its file, or 0 if it led to none.
  std::map<std::string, int> routes = {};
};

struct Reading {
  /// Null if there are errors.
  std::unique_ptr<lang::Spec> spec;
  Diagnostics diagnostics;
  Imported imported = {};
  BoundNames bound = {};
};

struct Guide;
Reading read_guided(const Source& source, const Files& files, const Guide& guide);

}  // namespace couplet::syntax
