// The commands. Each returns the exit status, or throws InputError.
#pragma once

#include "couplet/check/trace.hpp"

#include "output.hpp"

namespace couplet::cli {

struct Arguments {
  std::vector<std::string> files;
  /// The folder to write, or to verify.
  std::string folder;
  check::Options options;
  bool watch = false;
  /// The process of the editor that started the server, or 0.
  int editor = 0;
  /// Whether `fmt` only says what it would change.
  bool check_only = false;
  check::EvalRequest eval;
  check::TraceRequest trace;
  std::string plot;
};

/// Reads the spec, runs the command on it, and prints the errors of either, and what is left in the report.
int on_one_spec(const Arguments& arguments, Output& output, const std::function<int(check::Report&)>& command);

int check_command(const Arguments& arguments, Output& output);
int emit_command(const Arguments& arguments, Output& output);
int hints_command(const Arguments& arguments, Output& output);
int bundle_command(const Arguments& arguments, Output& output);
int verify_command(const Arguments& arguments, Output& output);
int doctor_command(const Arguments& arguments, Output& output);
int eval_command(const Arguments& arguments, Output& output);
int trace_command(const Arguments& arguments, Output& output);
int fmt_command(const Arguments& arguments, Output& output);
int lsp_command(const Arguments& arguments, Output& output);

}  // namespace couplet::cli
