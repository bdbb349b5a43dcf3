// The pieces of a formula, in LaTeX or in MathML. Each function takes pieces that are already in that language.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace couplet::artifact {

using Pieces = std::vector<std::string>;

struct Sign {
  const char* tex;
  const char* unicode;
};

class Notation {
 public:
  virtual ~Notation() = default;

  /// These four take plain text.
  [[nodiscard]] virtual std::string name(const std::string& text) const = 0;
  [[nodiscard]] virtual std::string number(const std::string& digits) const = 0;
  /// Upright, as `min` is. With `spaced` it stands apart from its neighbours, as `mod` does.
  [[nodiscard]] virtual std::string word(const std::string& text, bool spaced) const = 0;
  [[nodiscard]] virtual std::string code(const std::string& text) const = 0;

  [[nodiscard]] virtual std::string sign(Sign sign) const = 0;
  /// A sign that takes no space around it.
  [[nodiscard]] virtual std::string letter(Sign sign) const = 0;
  [[nodiscard]] virtual std::string row(const Pieces& pieces) const = 0;
  [[nodiscard]] virtual std::string fraction(const std::string& above, const std::string& below) const = 0;
  [[nodiscard]] virtual std::string raised(const std::string& base, const std::string& above) const = 0;
  [[nodiscard]] virtual std::string lowered(const std::string& base, const std::string& below) const = 0;
  [[nodiscard]] virtual std::string big(Sign sign, const std::string& first, const std::string& last) const = 0;
  [[nodiscard]] virtual std::string root(const std::string& inside) const = 0;
  [[nodiscard]] virtual std::string binomial(const std::string& above, const std::string& below) const = 0;
  /// `open` is one of `(`, `[`, `{` and `|`.
  [[nodiscard]] virtual std::string fenced(char open, const std::string& inside) const = 0;
  /// Each row is a value, and when it is taken.
  [[nodiscard]] virtual std::string cases(const std::vector<std::pair<std::string, std::string>>& rows) const = 0;

  /// A formula within a sentence.
  [[nodiscard]] virtual std::string in_text(const std::string& formula) const = 0;
};

const Notation& latex();
const Notation& mathml();

}  // namespace couplet::artifact
