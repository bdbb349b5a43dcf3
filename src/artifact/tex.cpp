// theorems.tex: the judgments in plain LaTeX, with no package needed.
#include <cctype>

#include <fmt/core.h>

#include "couplet/support/templates.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/terms.hpp"

#include "contents.hpp"

namespace couplet::artifact {
namespace {

/// Longest first, where one starts another.
const std::vector<std::pair<std::string_view, std::string_view>> symbols = {
    {"<=>", "\\Leftrightarrow "},
    {"=>", "\\Rightarrow "},
    {"<=", "\\le "},
    {">=", "\\ge "},
    {"!=", "\\ne "},
    {"->", "\\to "},
    {"~~", "\\sim "},
    {"::", "\\mathbin{::}"},
    {":=", "\\leftarrow "},
    {"..", "\\,..\\,"},
    {"{1}", "_{1}"},
    {"{2}", "_{2}"},
    {"={", "{=}\\{"},
    {"{", "\\{"},
    {"}", "\\}"},
    {"*", "\\cdot "},
    {"?", "\\mathbin{?}"},
    {"|", "\\mid "},
    {",", ",\\allowbreak "},
};

const std::map<std::string, std::string> words = {
    {"and", "\\land "},
    {"or", "\\lor "},
    {"not", "\\lnot "},
    {"xor", "\\oplus "},
    {"forall", "\\forall "},
    {"exists", "\\exists "},
    {"mod", "\\bmod "},
    {"div", "\\mathbin{\\mathrm{div}}"},
    {"in", "\\mathrel{\\mathrm{in}}"},
    {"let", "\\mathrm{let}\\;"},
    {"match", "\\mathrm{match}\\;"},
    {"with", "\\;\\mathrm{with}\\;"},
    {"end", "\\;\\mathrm{end}"},
    {"Pr", "\\Pr"},
    {"tv", "d_{\\mathrm{TV}}"},
    {"dominates", "\\ge_{\\mathrm{sd}}"},
    {"list", "\\;\\mathit{list}"},
    {"array", "\\;\\mathit{array}"},
};

/// A name is spelt in ASCII, which leaves only the underscore to escape.
std::string tex_name(std::string_view name) { return replaced(ascii_name(name), "_", "\\_"); }

bool is_name_byte(char byte) { return is_word_byte(byte) || static_cast<signed char>(byte) < 0; }

/// The operand that a printed term starts with, or with `one_group` only its first brackets.
std::string_view operand_at(std::string_view text, bool one_group = false) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto is_one_of = [&](std::string_view bytes) { return bytes.find(text[at]) != std::string_view::npos; };
    if (depth == 0 && (is_one_of(")]}, ") || text.substr(at).starts_with("..") || (one_group && at > 0)))
      return text.substr(0, at);
    depth += (is_one_of("([{") ? 1 : 0) - (is_one_of(")]}") ? 1 : 0);
  }
  return text;
}

/// Typesets a formula that is printed in the spec's syntax.
std::string math(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const std::string word(text.begin(), std::ranges::find_if_not(text, is_name_byte));
    const auto symbol =
        std::ranges::find_if(symbols, [&](const auto& each) { return text.starts_with(each.first); });
    std::size_t used = std::max<std::size_t>(word.size(), 1);
    if (text.starts_with("^ ")) {
      const std::string_view exponent = operand_at(text.substr(2));
      const bool bracketed = exponent.starts_with('(') && operand_at(exponent, true) == exponent;
      // The empty group lets a power follow a subscript or another power.
      out += "{}^{" + math(bracketed ? exponent.substr(1, exponent.size() - 2) : exponent) + "}";
      used = 2 + exponent.size();
    } else if (words.contains(word)) {
      out += words.at(word);
    } else if (!word.empty()) {
      out += std::isdigit(static_cast<unsigned char>(word[0])) != 0 ? word
                                                                    : fmt::format("\\mathit{{{}}}", tex_name(word));
    } else if (symbol != symbols.end()) {
      out += symbol->second;
      used = symbol->first.size();
    } else {
      out += text[0];
    }
    text.remove_prefix(used);
  }
  return out;
}

Fields row(const std::string& text) { return {{"formula", math(text)}}; }

}  // namespace

std::string theorems_tex(const std::vector<Entry>& entries) {
  std::vector<Fields> theorems;
  for (const Entry& entry : entries) {
    const lang::Spec& spec = *entry.report.spec;
    const lang::Style style = {&spec};
    const auto assumptions =
        mapped(assumptions_of(spec), [&](const lang::Term& each) { return row(to_string(each, style)); });
    const auto add = [&](const std::string& name, const std::string& statement,
                         const std::vector<Fields>& conclusions) {
      theorems.push_back({{"name", tex_name(name)},
                          {"file", tex_name(entry.stem)},
                          {"assumptions", assumptions},
                          {"statement", statement},
                          {"conclusions", conclusions}});
    };
    for (const lang::Fact& fact : spec.facts) {
      if (!fact.assumed) add(fact.name, math(to_string(fact.formula, style)), {});
    }
    for (const auto& coupling : spec.couplings) {
      const auto formula = [&](const lang::Clauses& clauses) {
        return math(as_written(*coupling, to_string(lang::all_of(terms_of(clauses)), style)));
      };
      const auto conclusions =
          mapped(coupling->conclusions, [&](const lang::Conclusion& each) { return row(to_string(each, style)); });
      if (coupling->is_claim()) {
        add(coupling->name,
            fmt::format("\\models \\mathsf{{{}}} : {} \\;\\Longrightarrow\\; {}",
                        tex_name(coupling->programs.left->name), formula(coupling->pre), formula(coupling->post())),
            conclusions);
        continue;
      }
      add(coupling->name,
          fmt::format("\\models \\mathsf{{{}}} \\sim \\mathsf{{{}}} : {} \\;\\Longrightarrow\\; {}",
                      tex_name(coupling->programs.left->name), tex_name(coupling->programs.right->name),
                      formula(coupling->pre), formula(coupling->post())),
          conclusions);
    }
  }
  return fill_template("bundle/theorems.tex", {{"theorems", theorems}});
}

}  // namespace couplet::artifact
