#include "notation.hpp"

#include <bit>
#include <map>

#include <fmt/core.h>

#include "couplet/support/text.hpp"

#include "contents.hpp"

namespace couplet::artifact {
namespace {

using Rows = std::vector<std::pair<std::string, std::string>>;

char closing(char open) { return open == '(' ? ')' : open == '[' ? ']' : open == '{' ? '}' : open; }

bool holds_any(const std::string& text, std::initializer_list<const char*> parts) {
  return std::ranges::any_of(parts, [&](const char* part) { return text.find(part) != std::string::npos; });
}

/// It uses nothing that needs a package.
class Latex : public Notation {
 public:
  [[nodiscard]] std::string name(const std::string& text) const override {
    return text.size() == 1 ? spelt(text) : fmt::format("\\mathit{{{}}}", spelt(text));
  }
  [[nodiscard]] std::string number(const std::string& digits) const override { return digits; }
  [[nodiscard]] std::string word(const std::string& text, bool spaced) const override {
    return fmt::format(fmt::runtime(spaced ? "\\;\\mathrm{{{}}}\\;" : "\\mathrm{{{}}}"), spelt(text));
  }
  [[nodiscard]] std::string code(const std::string& text) const override {
    return fmt::format("$\\mathsf{{{}}}$", spelt(text));
  }
  [[nodiscard]] std::string sign(Sign sign) const override { return sign.tex; }
  [[nodiscard]] std::string letter(Sign sign) const override { return sign.tex; }
  [[nodiscard]] std::string row(const Pieces& pieces) const override { return join(pieces, " "); }
  [[nodiscard]] std::string fraction(const std::string& above, const std::string& below) const override {
    return fmt::format("\\frac{{{}}}{{{}}}", above, below);
  }
  [[nodiscard]] std::string raised(const std::string& base, const std::string& above) const override {
    return fmt::format("{{{}}}^{{{}}}", base, above);
  }
  [[nodiscard]] std::string lowered(const std::string& base, const std::string& below) const override {
    return fmt::format("{}_{{{}}}", base, below);
  }
  [[nodiscard]] std::string big(Sign sign, const std::string& first, const std::string& last) const override {
    return fmt::format("{}_{{{}}}^{{{}}}", sign.tex, first, last);
  }
  [[nodiscard]] std::string root(const std::string& inside) const override { return "\\sqrt{" + inside + "}"; }
  [[nodiscard]] std::string binomial(const std::string& above, const std::string& below) const override {
    return fmt::format("\\left(\\begin{{array}}{{@{{}}c@{{}}}}{} \\\\\\relax {}\\end{{array}}\\right)", above,
                       below);
  }
  /// TeX breaks no line between `\left` and `\right`, so those are only for what is tall and short.
  [[nodiscard]] std::string fenced(char open, const std::string& inside) const override {
    constexpr std::size_t longest_whole = 200;
    const bool is_tall = holds_any(inside, {"\\frac", "\\sum", "\\prod", "\\begin"});
    const bool is_whole = inside.size() <= longest_whole;
    const char* escape = open == '{' ? "\\" : "";
    return fmt::format("{}{}{}{}{}{}{}",
                       !is_tall   ? "\\mathopen"
                       : is_whole ? "\\left"
                                  : "\\Bigl",
                       escape, open, inside,
                       !is_tall   ? "\\mathclose"
                       : is_whole ? "\\right"
                                  : "\\Bigr",
                       escape, closing(open));
  }
  [[nodiscard]] std::string cases(const Rows& rows) const override {
    // No line breaks within an array, so long or nested cases run on, with semicolons.
    constexpr std::size_t longest_row = 300;
    const bool runs_on = std::ranges::any_of(rows, [](const auto& each) {
      return each.first.size() + each.second.size() > longest_row || holds_any(each.first, {"\\begin", "\\quad"});
    });
    const Pieces lines =
        mapped(rows, [&](const auto& each) { return each.first + (runs_on ? "\\ " : " & ") + each.second; });
    if (runs_on) return "\\Bigl\\{" + join(lines, ";\\allowbreak\\quad ") + "\\Bigr\\}";
    return "\\left\\{\\begin{array}{@{}ll@{}}" + join(lines, " \\\\\\relax ") + "\\end{array}\\right\\}";
  }
  [[nodiscard]] std::string in_text(const std::string& formula) const override { return "$" + formula + "$"; }

 private:
  /// No two names come out alike: a letter that plain LaTeX lacks carries its code point.
  static std::string spelt(const std::string& name) {
    static const std::map<std::string, std::string> accents = {
        {"\u0302", "hat"}, {"\u0303", "tilde"}, {"\u0304", "bar"}, {"\u0307", "dot"}};
    constexpr std::string_view greek = "αβγδεζηθικλμνξπρστυφχψω";
    constexpr std::string_view capitals = "ΓΔΘΛΞΠΣΦΨΩ";
    Pieces letters;
    for (std::size_t at = 0; at < name.size();) {
      const auto size =
          static_cast<std::size_t>(std::max(1, std::countl_one(static_cast<unsigned char>(name[at]))));
      const std::string letter = name.substr(std::exchange(at, at + size), size);
      if (size == 1)
        letters.push_back(letter == "_" ? "\\_" : letter == "'" ? "{}'{}" : letter);
      else if (accents.contains(letter) && !letters.empty())
        letters.back() = fmt::format("\\{}{{{}}}", accents.at(letter), letters.back());
      else if (greek.find(letter) != std::string_view::npos)
        letters.push_back("{\\" + ascii_name(letter) + "}");
      else if (capitals.find(letter) != std::string_view::npos)
        letters.push_back(
            fmt::format("{{\\{:c}{}}}", std::toupper(ascii_name(letter)[0]), ascii_name(letter).substr(1)));
      else
        letters.push_back(
            fmt::format("{{{}_{{\\mathrm{{{}}}}}}}", replaced(ascii_name(letter), "_", "\\_"), code_point(letter)));
    }
    return join(letters, "");
  }
  static std::string code_point(const std::string& letter) {
    const std::string described = describe_character(letter);
    return described.substr(2, described.find(' ') - 2);
  }
};

class MathMl : public Notation {
 public:
  [[nodiscard]] std::string name(const std::string& text) const override {
    return "<mi class=\"v\">" + escape_markup(text) + "</mi>";
  }
  [[nodiscard]] std::string number(const std::string& digits) const override { return tag("mn", digits); }
  [[nodiscard]] std::string word(const std::string& text, bool spaced) const override {
    return tag("mtext", spaced ? "&nbsp;" + escape_markup(text) + "&nbsp;" : escape_markup(text));
  }
  [[nodiscard]] std::string code(const std::string& text) const override {
    return tag("code", escape_markup(text));
  }
  [[nodiscard]] std::string sign(Sign sign) const override { return tag("mo", escape_markup(sign.unicode)); }
  [[nodiscard]] std::string letter(Sign sign) const override { return tag("mtext", sign.unicode); }
  [[nodiscard]] std::string row(const Pieces& pieces) const override { return tag("mrow", join(pieces, "")); }
  [[nodiscard]] std::string fraction(const std::string& above, const std::string& below) const override {
    return tag("mfrac", above + below);
  }
  [[nodiscard]] std::string raised(const std::string& base, const std::string& above) const override {
    return tag("msup", base + above);
  }
  [[nodiscard]] std::string lowered(const std::string& base, const std::string& below) const override {
    return tag("msub", base + below);
  }
  [[nodiscard]] std::string big(Sign sign, const std::string& first, const std::string& last) const override {
    return tag("munderover", tag("mo", sign.unicode) + first + last);
  }
  [[nodiscard]] std::string root(const std::string& inside) const override { return tag("msqrt", inside); }
  [[nodiscard]] std::string binomial(const std::string& above, const std::string& below) const override {
    return fenced('(', "<mfrac linethickness=\"0\">" + above + below + "</mfrac>");
  }
  [[nodiscard]] std::string fenced(char open, const std::string& inside) const override {
    const char* manner = holds_any(inside, {"<mfrac", "<munderover", "<mtable"}) ? "" : " stretchy=\"false\"";
    return fmt::format("<mrow><mo{0}>{1}</mo>{2}<mo{0}>{3}</mo></mrow>", manner, open, inside, closing(open));
  }
  [[nodiscard]] std::string cases(const Rows& rows) const override {
    const Pieces lines =
        mapped(rows, [](const auto& each) { return tag("mtr", tag("mtd", each.first) + tag("mtd", each.second)); });
    return tag("mrow", "<mo>{</mo>" + tag("mtable", join(lines, "")) + "<mo>}</mo>");
  }
  [[nodiscard]] std::string in_text(const std::string& formula) const override {
    return "<span class=\"m\">" + tag("math", formula) + "</span>";
  }

 private:
  static std::string tag(const char* name, const std::string& inside) {
    return fmt::format("<{0}>{1}</{0}>", name, inside);
  }
};

}  // namespace

const Notation& latex() {
  static const Latex notation;
  return notation;
}

const Notation& mathml() {
  static const MathMl notation;
  return notation;
}

}  // namespace couplet::artifact
