// The language server.
#pragma once

#include "couplet/check/check.hpp"

namespace couplet::lsp {

/// Serves one editor on standard input and output, and returns the exit status. Each check runs in a fork of this
/// process, so no other thread may be at work. It also ends with `editor_process`, unless that is 0.
int serve(const check::Options& options, int editor_process = 0);

}  // namespace couplet::lsp
