// Which declarations each theorem depends on. A word counts as a use of everything that has its name, which can
// only make a theorem be checked too often.
#include <fmt/core.h>

#include "couplet/support/files.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "analysis.hpp"

namespace couplet::lsp {
namespace {

using Numbers = std::set<std::size_t>;

class Uses {
 public:
  Uses(const std::vector<Declaration>& declarations, const lang::Spec& spec)
      : declarations_(declarations), spec_(spec), named_(declarations.size()) {
    std::map<std::string, Numbers> declarers;
    for (std::size_t i = 0; i < declarations.size(); ++i) {
      const Declaration& each = declarations[i];
      for (const std::size_t name : each.names) declarers[each.words[name].text].insert(i);
      for (const std::string& name : stated_for(spec, each.is_theorem() ? each.title().text : ""))
        declarers[name].insert(i);
      for (const Word& word : each.words) {
        if (const auto found = declarers.find(word.text); found != declarers.end())
          named_[i].insert(found->second.begin(), found->second.end());
      }
      const bool has_condition =
          each.keyword() == "const" && std::ranges::find(each.words, "where", &Word::text) != each.words.end();
      if (has_condition || each.keyword() == "assume") assumptions_.push_back(i);
    }
  }

  /// What a theorem names, every assumption, the lemmas before it, and the couplings of the programs that it calls.
  [[nodiscard]] Numbers of(std::size_t theorem, bool with_functions) const {
    Numbers found;
    add(theorem, found);
    for (const std::size_t each : assumptions_) add(each, found);
    const bool is_corollary = declarations_[theorem].keyword() == "corollary";
    const Numbers callees = callees_among(found);
    for (std::size_t i = 0; i < declarations_.size(); ++i) {
      const std::string& keyword = declarations_[i].keyword();
      const bool may_stand_for_calls =
          keyword == "coupling" &&
          std::ranges::any_of(named_[i], [&](std::size_t each) { return callees.contains(each); });
      if ((keyword == "fun" && with_functions) ||
          ((keyword == "lemma" || may_stand_for_calls || (is_corollary && declarations_[i].is_theorem())) &&
           is_before(i, theorem)))
        add(i, found);
    }
    return found;
  }

  [[nodiscard]] bool is_before(std::size_t earlier, std::size_t later) const {
    return spec_.is_before(declarations_[earlier].span(), declarations_[later].span());
  }

 private:
  void add(std::size_t declaration, Numbers& found) const {
    for (std::vector<std::size_t> open = {declaration}; !open.empty();) {
      const std::size_t next = open.back();
      open.pop_back();
      if (found.insert(next).second) open.insert(open.end(), named_[next].begin(), named_[next].end());
    }
  }

  [[nodiscard]] Numbers callees_among(const Numbers& found) const {
    Numbers callees;
    for (const std::size_t caller : found) {
      for (const std::size_t each : named_[caller]) {
        if (each != caller && declarations_[caller].keyword() == "program" &&
            declarations_[each].keyword() == "program")
          callees.insert(each);
      }
    }
    return callees;
  }

  const std::vector<Declaration>& declarations_;
  const lang::Spec& spec_;
  std::vector<Numbers> named_;
  std::vector<std::size_t> assumptions_;
};

}  // namespace

std::vector<std::string> stated_for(const lang::Spec& spec, const std::string& claim) {
  const auto found = std::ranges::find(spec.couplings, claim, &lang::Coupling::name);
  if (found == spec.couplings.end()) return {};
  if (const auto& ratio = hints_of(**found).ratio; ratio && ratio->rare) return {ratio->rare->name};
  const std::optional<lang::MixingHint>& mixing = hints_of(**found).mixing;
  if (!mixing || mixing->stated.empty()) return {};
  return {mixing->near, mixing->law};
}

void Analysis::find_theorems() {
  for (const Declaration& declaration : declarations) {
    std::string words;
    for (const Word& word : declaration.words) words += fmt::format("{} {}\n", word.type, word.text);
    key += digests_.emplace_back(sha256(words)) + std::to_string(declaration.span().file);
  }
  key = sha256(key);
  const Uses uses(declarations, *report.spec);
  for (std::size_t i = 0; i < declarations.size(); ++i) {
    if (!declarations[i].is_theorem() || is_in_library(*report.spec, declarations[i].span())) continue;
    const auto digest = [&](bool with_functions) {
      std::string all = digests_[i] + (with_functions ? "+" : "");
      // An imported theorem sees only what its own file reaches, so the files count too.
      for (const std::size_t each : uses.of(i, with_functions))
        all += fmt::format("{} {} {}\n", digests_[each], uses.is_before(each, i), declarations[each].span().file);
      return sha256(all);
    };
    theorems.push_back({declarations[i].title().text, &declarations[i], digest(false), digest(true)});
  }
}

}  // namespace couplet::lsp
