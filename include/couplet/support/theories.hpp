// Our EasyCrypt library: the files of theories/, built into the binary. The file `CoupletSums.ec` holds the one
// theory `Sums`, so that no spec's own file takes its name, and a proof can still say `Sums.count`.
#pragma once

#include <string>
#include <vector>

namespace couplet {

struct Theory;
using Theories = std::vector<const Theory*>;

struct Theory {
  std::string name;
  /// The whole file.
  std::string text;
  /// The same without its `require`s, to be pasted into a file that makes them.
  std::string body = {};
  /// What it requires of EasyCrypt's library, and of ours.
  std::vector<std::string> standard = {};
  Theories uses = {};

  /// What `require` calls it.
  [[nodiscard]] std::string stem() const { return "Couplet" + name; }
  [[nodiscard]] std::string file_name() const { return stem() + ".ec"; }
  [[nodiscard]] bool has_proofs() const { return body.find("proof.") != std::string::npos; }
};

/// Each comes after those that it uses.
const Theories& all_theories();
/// These and all that they use, in that order.
Theories with_what_they_use(const Theories& theories);

}  // namespace couplet
