// The names of a document, as an outline and as completions.
#include "couplet/trusted/base/collections.hpp"

#include "features.hpp"

namespace couplet::lsp {
namespace {

/// The protocol's numbers for a kind of name, in an outline and among completions.
struct Icons {
  int symbol;
  int item;
};
constexpr Icons type_icons = {10, 13};
constexpr Icons member_icons = {22, 20};
constexpr Icons constant_icons = {14, 21};
constexpr Icons function_icons = {12, 3};
constexpr Icons program_icons = {2, 9};
constexpr Icons fact_icons = {7, 10};
constexpr int variable_item = 6;
constexpr int value_item = 12;
constexpr int keyword_item = 14;

Icons icons_of(const Declaration& declaration, std::size_t name, const Wishes& wishes) {
  // The protocol's first version has no kind for a member, and none for a constant among completions.
  const auto if_known = [&](const Icons& icons) {
    return Icons{wishes.symbol_kinds.contains(icons.symbol) ? icons.symbol : constant_icons.symbol,
                 wishes.item_kinds.contains(icons.item) ? icons.item : value_item};
  };
  const std::string& keyword = declaration.keyword();
  if (keyword == "type") return name == declaration.names[0] ? type_icons : if_known(member_icons);
  if (keyword == "const") return if_known(constant_icons);
  if (keyword == "fun" || keyword == "dist") return function_icons;
  return keyword == "program" ? program_icons : fact_icons;
}

std::vector<std::string> keywords_in(const std::string& declaration) {
  std::vector<std::string> words = {
      "import",   "type",      "const",       "assume",    "fun",       "dist",        "lemma",       "program",
      "coupling", "claim",     "bool",        "int",       "real",      "list",        "array",       "where",
      "true",     "false",     "and",         "or",        "not",       "xor",         "div",         "mod",
      "if",       "then",      "else",        "let",       "in",        "match",       "with",        "end",
      "forall",   "exists",    "min",         "max",       "abs",       "pow",         "length",      "sum",
      "count",    "chance",    "Bern",        "table",     "corollary", "exp",         "ln",          "sqrt",
      "product",  "factorial", "choose",      "Geometric", "Poisson",   "Binomial",    "Permutation", "each",
      "weighted", "least",     "permutation", "tv",        "Laplace",   "laplace_tail"};
  if (declaration == "lemma" || declaration == "corollary")
    append(words, {"by", "induction", "proof", "have", "take", "fi", "summed"});
  if (declaration == "lemma") append(words, {"easycrypt"});
  if (declaration == "corollary") append(words, {"requires", "res", "Pr", "E"});
  if (declaration == "program") append(words, {"fi", "while", "for", "do", "skip", "return"});
  if (declaration == "claim")
    append(words, {"terminates", "stays", "within", "moves", "reverse", "event", "defer", "as"});
  if (declaration == "claim" || declaration == "coupling")
    append(words,
           {"requires", "ensures",   "conclude",  "res",    "old",     "Pr",    "E",   "independent", "invariant",
            "variant",  "potential", "contracts", "bound",  "unroll",  "law",   "at",  "by",          "show",
            "proof",    "have",      "take",      "rounds", "without", "every", "via", "couple",      "maximal"});
  if (declaration == "coupling")
    append(words, {"same",
                   "dominates",
                   "identity",
                   "mirror",
                   "monotone",
                   "inverse",
                   "when",
                   "split",
                   "advance",
                   "nest",
                   "path",
                   "over",
                   "weight",
                   "as",
                   "private",
                   "ratio",
                   "cost",
                   "unless",
                   "for each output",
                   "defer"});
  return words;
}

}  // namespace

Json document_symbols(const Document& document, const Json& /*params*/, const Wishes& wishes) {
  const Analysis& analysis = document.analysis();
  Json symbols = Json::array();
  for (const Declaration& each : analysis.declarations) {
    if (each.span().file != 0) continue;
    const Theorem* theorem = analysis.theorem_of(each);
    for (const std::size_t name : each.names) {
      const bool is_member = each.keyword() == "type" && name != each.names[0];
      const Span& span = each.words[name].span;
      const Json range = analysis.range(is_member ? span : each.span());
      Json symbol = {{"name", each.words[name].text}, {"kind", icons_of(each, name, wishes).symbol}};
      if (wishes.nested_symbols) {
        symbol.update({{"detail", theorem != nullptr ? verdict_on(document, *theorem) : each.keyword()},
                       {"range", range},
                       {"selectionRange", analysis.range(span)}});
      } else {
        symbol["location"] = {{"uri", document.uri}, {"range", range}};
        if (is_member) symbol["containerName"] = each.title().text;
      }
      (is_member && wishes.nested_symbols ? symbols.back()["children"] : symbols).push_back(std::move(symbol));
    }
  }
  return symbols;
}

Json completion(const Document& document, const Json& params, const Wishes& wishes) {
  const Analysis& analysis = document.analysis();
  const std::size_t offset = analysis.lines().offset(params.at("position"));
  const Declaration* around = analysis.declaration_before(offset);
  Json items = Json::array();
  std::set<std::string> seen;
  const auto offer = [&](const std::string& label, int kind, const std::string& detail) {
    if (seen.insert(label).second) items.push_back({{"label", label}, {"kind", kind}, {"detail", detail}});
  };
  for (const Declaration& each : analysis.declarations) {
    if (around == nullptr || &each > around) break;
    for (const std::size_t name : each.names)
      offer(each.words[name].text, icons_of(each, name, wishes).item, each.keyword());
  }
  for (const std::string& word : keywords_in(around == nullptr ? "" : around->keyword()))
    offer(word, keyword_item, "");
  if (around == nullptr) return items;
  // The text is seldom whole while a name is typed, so variables and labels are taken from its words.
  for (const Declaration* each : joined(programs_in(analysis, *around), {around})) {
    for (const Word& word : each->words) {
      if (!word.is_name || seen.contains(word.text)) continue;
      const auto [start, end] = analysis.extent(word.span);
      if (each != around || offset < start || offset > end)
        offer(word.text, variable_item, type_of_variable(document, *each, word.text));
    }
  }
  return items;
}

}  // namespace couplet::lsp
