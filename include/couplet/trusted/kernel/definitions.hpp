// A definition is an axiom, and one whose recursion never ends is a false one. The kernel admits each itself.
#pragma once

#include <set>

#include "couplet/trusted/lang/spec.hpp"

namespace couplet::kernel {

class Definitions {
 public:
  /// Admits each function that the terms call, and those that it calls. Throws Misapplied.
  void admit_calls(const lang::Terms& terms);
  void admit(const lang::Function& function);

 private:
  std::set<const lang::Function*> admitted_;
  std::set<const lang::Function*> started_;
};

/// An error for the first function, table or fact of the spec that the kernel does not admit.
Diagnostics find_inadmissible(const lang::Spec& spec);

}  // namespace couplet::kernel
