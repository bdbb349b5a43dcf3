// EasyCrypt's verdict on each lemma and coupling of a spec, although it stops at its first error.
#pragma once

#include "couplet/driver/driver.hpp"
#include "couplet/emitter/emit.hpp"

namespace couplet::check {

struct Ruling {
  driver::Run::Result result = driver::Run::Result::Unknown;
  bool cached = false;
  /// For a rejection: the obligations on the line that failed. Empty if the fault is in the script itself.
  std::vector<kernel::Blame> blames = {};
  Span span = {};
  /// EasyCrypt's own message, or why there is no verdict.
  std::string message = {};
};

struct Rulings {
  /// By name. A coupling that rests on a rejected one has none.
  std::map<std::string, Ruling> theorems;
  /// What the last run checked.
  emitter::Selection selection;
};

/// Runs EasyCrypt again without each theorem that it rejects, until it accepts a whole file.
Rulings judge(const lang::Spec& spec, const std::string& source_name, emitter::Selection selection,
              const driver::Installation& installation, driver::RunOptions options);

}  // namespace couplet::check
