#include <cstdio>
#include <cstdlib>
#include <exception>

#include "couplet/cli/run.hpp"
#include "couplet/support/interrupt.hpp"
#include "couplet/support/parallel.hpp"

int main(int argc, char** argv) {
  int status = 2;
  couplet::install_interrupt_handlers();
  try {
    couplet::on_large_stack([&] { status = couplet::cli::run({argv + 1, argv + argc}); });
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "couplet: error: cannot start: %s\n", error.what()));
  }
  // Output that was lost must not pass for a verdict.
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) status = 2;
  // Taking Z3's and ANTLR's tables apart would cost a tenth of a short check.
  std::_Exit(status);
}
