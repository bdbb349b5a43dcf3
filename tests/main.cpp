#define CATCH_CONFIG_RUNNER
#include <cstdlib>

#include "couplet/support/files.hpp"
#include "couplet/support/parallel.hpp"

#include "catch.hpp"

int main(int argc, char** argv) try {
  // Property tests are seeded, and no test touches the user's cache.
  const couplet::TemporaryFolder cache;
  setenv("RC_PARAMS", "seed=1 max_success=200", 1);
  setenv("XDG_CACHE_HOME", cache.path().c_str(), 1);
  int status = 1;
  couplet::on_large_stack([&] { status = Catch::Session().run(argc, argv); });
  return status;
} catch (const std::exception&) {
  return 1;
}
