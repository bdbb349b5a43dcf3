#include <z3.h>

#include "couplet/prover/prover.hpp"

namespace couplet::prover {

std::string solver_version() {
  std::array<unsigned, 4> parts = {};
  Z3_get_version(parts.data(), &parts[1], &parts[2], &parts[3]);
  return fmt::format("Z3 {}.{}.{}", parts[0], parts[1], parts[2]);
}

}  // namespace couplet::prover
