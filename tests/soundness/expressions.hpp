// Random functions and expressions, whose names come from a pool so small that they collide.
#pragma once

#include <array>
#include <random>
#include <string>
#include <vector>

namespace couplet::soundness {

/// One expression twice: with names that collide, and with a name of its own for each bound variable.
using Twins = std::array<std::string, 2>;

/// A letter stands for each type: `I`nt, `B`ool, `R`eal, `L`ist of int, `P`air of those two, `W`ay and `A`rray.
class Expressions {
 public:
  explicit Expressions(std::uint32_t seed) : random_(seed) {}

  std::size_t below(std::size_t count) { return random_() % count; }
  bool chance(std::size_t one_in) { return below(one_in) == 0; }
  std::string pick(const std::vector<std::string>& words) { return words[below(words.size())]; }

  /// The type `Way`, and a function for each name, which later expressions may call.
  std::string definitions(const std::vector<std::string>& names);
  /// An expression over these free variables, each with the letter of its type.
  Twins over(const std::vector<std::pair<std::string, char>>& variables, char sort, int depth);

  /// One use of a variable in this many reads another variable in the second twin; 0 for none.
  std::size_t drift = 0;
  /// Whether some recursive calls may be on a list that is no shorter.
  bool reckless = false;

 private:
  struct Local {
    Twins name;
    char sort;
    /// Whether it is a tail of the parameter that the function being defined recurses on.
    bool is_tail = false;
  };
  using Scope = std::vector<Local>;

  Local fresh(char sort);
  static Scope visible(const Scope& scope, char sort);
  Twins fill(const std::string& pattern, const Scope& scope, int depth, const std::vector<Twins>& given = {});
  Twins expression(char sort, const Scope& scope, int depth);
  Twins leaf(char sort, const Scope& scope);
  Twins let(char sort, const Scope& scope, int depth, bool then_match);
  Twins match(char sort, const Scope& scope, int depth);
  Twins quantifier(const Scope& scope, int depth);
  Twins call(const Scope& scope, int depth);

  std::mt19937 random_;
  std::size_t names_ = 0;
  std::vector<std::string> functions_;
  /// The function being defined, if any.
  std::string defining_;
};

}  // namespace couplet::soundness
