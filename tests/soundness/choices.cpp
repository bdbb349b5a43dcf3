// Texts with choices in them.
#include "choices.hpp"

#include <array>
#include <vector>

#include "couplet/support/text.hpp"

namespace couplet::soundness {

std::string chosen(std::string text, std::mt19937& random) {
  const std::array<std::array<std::string, 2>, 2> brackets = {{{"«", "»"}, {"⟦", "⟧"}}};
  for (const auto& [open, close] : brackets) {
    for (std::size_t end = text.find(close); end != std::string::npos; end = text.find(close)) {
      const std::size_t start = text.rfind(open, end);
      std::vector<std::string> options(1);
      for (const char byte : replaced(text.substr(start + open.size(), end - start - open.size()), "¦", "\t")) {
        if (byte == '\t') {
          options.emplace_back();
        } else {
          options.back() += byte;
        }
      }
      const bool is_free = open != "«" || random() % 8 == 0;
      text.replace(start, end + close.size() - start, options[is_free ? random() % options.size() : 0]);
    }
  }
  return text;
}

std::string one_of(std::span<const char* const> forms, std::span<const Part> parts, const std::string& declarations,
                   std::uint32_t seed) {
  std::mt19937 random(seed);
  std::string text = forms[random() % forms.size()];
  for (const auto& [name, options] : parts) text = replaced(text, name, chosen(options, random));
  return chosen(declarations + text, random) + "\n";
}

}  // namespace couplet::soundness
