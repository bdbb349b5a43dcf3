// The command line.
#pragma once

#include <string>
#include <vector>

namespace couplet::cli {

/// `arguments` leaves out the program's own name. Returns the exit status.
int run(const std::vector<std::string>& arguments);

}  // namespace couplet::cli
