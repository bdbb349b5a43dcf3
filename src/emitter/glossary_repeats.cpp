// The terms that the arithmetic of a proof would print again and again.
#include "glossary.hpp"

namespace couplet::emitter {
namespace {

using lang::Op;
using lang::Term;
using lang::Terms;

/// The structure of a formula stays in sight.
bool may_be_named(const Term& term) {
  constexpr std::size_t smallest = 12;
  const bool is_structure = term.is(Op::And) || term.is(Op::Implies) || term.is(Op::Not) || term.is(Op::ToReal) ||
                            term.is(Op::Tuple) || lang::is_comparison(term.op());
  return term.size() >= smallest && !is_structure;
}

std::string kind_of(const Term& term) {
  static const std::map<Op, std::string> kinds = {{Op::If, "case"},
                                                  {Op::Power, "power"},
                                                  {Op::Multiply, "times"},
                                                  {Op::Divide, "ratio"},
                                                  {Op::Subtract, "gap"}};
  if (term.type().is(lang::Kind::Array)) return "new";
  if (lang::is_quantifier(term)) return term.is(Op::Forall) ? "all" : "some";
  if (term.type().is(lang::Kind::Bool)) return "test";
  return kinds.contains(term.op()) ? kinds.at(term.op()) : "total";
}

/// What kind of thing it is, and what it is about.
std::vector<std::string> names_for(const Term& term) {
  const bool is_array = term.type().is(lang::Kind::Array);
  const std::string kind = kind_of(term);
  const Terms arrays =
      filtered(free_variables(term), [&](const Term& each) { return is_array && each.type() == term.type(); });
  std::vector<std::string> words =
      joined(joined(mapped(arrays, stem_of), mapped(arrays, sided_name)), telling_names(term));
  if (words.empty()) words.emplace_back("constant");
  return mapped(words, [&](const std::string& each) { return kind + "_" + each; });
}

}  // namespace

/// Larger terms are taken first, so a part of one counts only for the times that it is printed besides.
void Glossary::choose_repeats(Names& names) {
  constexpr std::size_t least_saving = 28;
  Terms roots;
  for (const Printed& each : printed_) {
    if (each.how == Shortening::Arithmetic) roots.push_back(before_repeats(each.term, each.how, each.list));
  }
  Counts in_full;
  const Terms parts = count_parts(roots, in_full);
  Counts counts;
  for (const Term& root : roots) ++counts[root];
  for (const Entry& entry : entries_) {
    if (const Term body = entry.is_kept && !entry.is_global ? before_repeats(entry) : Term();
        body && in_full.contains(body))
      ++counts[body];
  }
  std::vector<Entry*> chosen;
  for (auto first = parts.begin(); first != parts.end();) {
    const auto end =
        std::find_if(first, parts.end(), [&](const Term& each) { return each.size() != first->size(); });
    const Terms peers(std::exchange(first, end), end);
    const Terms forms =
        mapped(peers, [](const Term& each) { return may_be_named(each) ? canonical(each) : Term(); });
    Counts totals;
    for (std::size_t i = 0; i < peers.size(); ++i) {
      if (forms[i]) totals[forms[i]] += counts[peers[i]];
    }
    for (std::size_t i = 0; i < peers.size(); ++i) {
      const Term& part = peers[i];
      std::size_t printings = counts[part];
      const std::size_t total = forms[i] ? totals[forms[i]] : 0;
      if (total > 1 && (total - 1) * (part.size() - free_variables(part).size() - 1) >= least_saving) {
        const auto [entry, is_new] = repeats_.try_emplace(forms[i]);
        if (is_new) entry->second = chosen.emplace_back(&add(Entry::Kind::Repeat, "", part));
        repeat_sizes_.insert(part.size());
        printings = is_new ? 1 : 0;
      }
      for (const Term& arg : part.args()) counts[arg] += printings;
    }
  }
  // One that is mostly another saves nothing.
  constexpr std::size_t least_own = 8;
  for (auto each = chosen.rbegin(); each != chosen.rend(); ++each) {
    Entry& entry = **each;
    const Term own = definition_of(entry);
    entry.is_kept = own.size() >= entry.function.parameters.size() + least_own;
    if (entry.is_kept) entry.function.name = unused_name(names_for(entry.function.body), names);
    known_[2].clear();
  }
}

Term Glossary::with_repeats(const Term& term, const Entry* defined) {
  if (term.args().empty() || repeats_.empty()) return term;
  if (const auto found = known_[2].find(term); defined == nullptr && found != known_[2].end()) return found->second;
  const bool may_be_one = defined == nullptr && repeat_sizes_.contains(term.size()) && may_be_named(term);
  const auto named = may_be_one ? repeats_.find(canonical(term)) : repeats_.end();
  Term made = named != repeats_.end() && named->second->is_kept
                  ? lang::call(named->second->function, free_variables(term))
                  : term.with(mapped(term.args(), [&](const Term& part) { return with_repeats(part); }));
  return defined == nullptr ? known_[2][term] = made : made;
}

}  // namespace couplet::emitter
