// Random uses of transitivity.
#include <random>
#include <vector>

#include <fmt/core.h>

#include "couplet/support/text.hpp"

#include "generator.hpp"

namespace couplet::soundness {
namespace {

using Words = std::vector<std::string>;

class Chain {
 public:
  explicit Chain(std::uint32_t seed) : random_(seed) {}

  std::string spec() {
    std::string text = "const n : int where n > 0\n";
    for (const char* name : {"A", "B", "C"}) {
      text += fmt::format("program {}(x : int)\n  ", name);
      text += mostly(draw_, draws_) + "\n  ";
      text += mostly(step_, steps_) + "\n  return ";
      text += mostly(result_, results_) + "\n";
    }
    text += stage("first : A ~ B");
    text += stage("second : B ~ C");
    text += "coupling whole : A ~ C\n  requires " + mostly(pre_, preconditions_);
    text += "\n  via B(" + pick({"x{1}", "x{2}", "x{1}", "x{2}", "max(x{1}, x{2})", "x{1} + 1", "0"});
    text += ") by first, second\n";
    if (random_() % 2 == 0) text += "  ensures " + mostly(post_, postconditions_) + "\n";
    const std::string subject = pick({"res", "res", "y"});
    const std::string conclusion =
        pick({"@{1} dominates @{2}", "@{1} dominates @{2}", "same(@{1}, @{2})", "Pr[@{1} > 1] >= Pr[@{2} > 1]",
              "tv(@{1}, @{2}) <= Pr[@{1} > 2]", "@{2} dominates @{1}"});
    return text + "  conclude " + replaced(conclusion, "@", subject) + "\nend\n";
  }

 private:
  std::string pick(const Words& words) { return words[random_() % words.size()]; }
  /// The parts of a true chain mostly agree, so one choice is made for all, and now and then made again.
  std::string mostly(const std::string& usual, const Words& words) {
    return random_() % 8 == 0 ? pick(words) : usual;
  }

  std::string stage(const std::string& heading) {
    const std::string pre = mostly(pre_, preconditions_);
    return fmt::format("coupling {}\n  requires {}\n  ensures {}\nend\n", heading, pre,
                       mostly(post_, postconditions_));
  }

  std::mt19937 random_;
  Words draws_ = {"v ~~ [0..2]", "v ~~ [1..n]", "b ~~ {0,1}; v := b ? 1 : 0"};
  Words steps_ = {"y := x + v", "y := max(x, v)", "y := x; x := x + v", "y := v; if v > 0 then x++ fi"};
  Words results_ = {"y", "x + y", "2 * y + 1", "min(y, 3)", "-y", "y > x ? y : x"};
  Words preconditions_ = {"={x}", "x{1} >= x{2}"};
  Words postconditions_ = {"={res}", "res{1} >= res{2}", "={x, y}", "x{1} >= x{2} and y{1} >= y{2}",
                           "res{1} >= res{2} and y{1} >= y{2}"};
  std::string draw_ = pick(draws_);
  std::string step_ = pick(steps_);
  std::string result_ = pick(results_);
  std::string pre_ = pick(preconditions_);
  std::string post_ = pick(postconditions_);
};

}  // namespace

std::string random_chain(std::uint32_t seed) { return Chain(seed).spec(); }

}  // namespace couplet::soundness
