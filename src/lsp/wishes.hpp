// What the editor announced when it started the server. It is sent nothing else.
#pragma once

#include <set>

#include "couplet/support/json.hpp"

namespace couplet::lsp {

struct Wishes {
  /// Whether it shows verdicts as code lenses, and so wants none among the diagnostics.
  bool lenses = false;
  bool lens_refresh = false;
  bool progress = false;
  bool markdown = false;
  bool nested_symbols = false;
  bool related_information = false;
  bool diagnostic_versions = false;
  /// Whether a code action may hold an edit.
  bool action_literals = false;
  /// The kinds of symbol and of completion that it knows, beyond those of the protocol's first version.
  std::set<int> symbol_kinds = {};
  std::set<int> item_kinds = {};
};

/// From the parameters of `initialize`.
Wishes wishes_in(const Json& params);

}  // namespace couplet::lsp
