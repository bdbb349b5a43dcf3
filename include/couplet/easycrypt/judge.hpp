// EasyCrypt's verdict on each lemma and coupling of a spec, although it stops at its first error.
#pragma once

#include "couplet/easycrypt/driver.hpp"

namespace couplet::easycrypt {

struct Ruling {
  Run::Result result = Run::Result::Unknown;
  bool cached = false;
  /// For a rejection: the obligations on the line that failed. Empty if the fault is in the script itself.
  std::vector<kernel::Blame> blames = {};
  Span span = {};
  /// EasyCrypt's own message, or why there is no verdict.
  std::string message = {};
};

struct Rulings {
  /// By name. A coupling that goes `via` a rejected one has none.
  std::map<std::string, Ruling> theorems;
  /// What the last run checked.
  Selection selection;
};

/// Runs EasyCrypt again without each theorem that it rejects, until it accepts a whole file.
Rulings judge(const lang::Spec& spec, const std::string& source_name, Selection selection,
              const Installation& installation, RunOptions options);

}  // namespace couplet::easycrypt
