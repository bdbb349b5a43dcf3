#include "glossary.hpp"

#include "couplet/surface/terms.hpp"

#include "names.hpp"

namespace couplet::emitter {

using lang::Op;
using lang::Term;
using lang::Terms;

void Glossary::record(const Term& term, Shortening how, bool list) {
  printed_.push_back({unsealed(term), how, list});
}

Glossary::Entry& Glossary::add(Entry::Kind kind, const std::string& name, const Term& body,
                               const std::string& meaning) {
  Entry& entry = entries_.emplace_back(Entry{kind, {name, free_variables(body), body.type(), {}, body}, meaning});
  by_function_[&entry.function] = &entry;
  return entry;
}

void Glossary::offer(const std::string& name, const std::string& meaning, const Term& pattern) {
  constexpr std::size_t smallest = 5;
  constexpr std::size_t largest = 2000;
  if (is_settled_ || pattern.size() < smallest || pattern.size() > largest) return;
  if (!lang::involves({pattern}, lang::is_quantity) && offered_.insert(canonical(pattern)).second)
    roles_.push_back(&add(Entry::Kind::Role, name, pattern, meaning));
}

std::string Glossary::unused_name(const std::vector<std::string>& candidates, Names& names) {
  for (std::size_t i = 0;; ++i) {
    const std::size_t extra = i + 2 - std::min(candidates.size(), i + 2);
    std::string name = in_lower_case(extra < 2 ? candidates[i] : candidates[0] + "_" + std::to_string(extra));
    if (names.is_unused(name) && taken_.insert(name).second) return name;
  }
}

void Glossary::settle(Names& names) {
  is_settled_ = true;
  std::ranges::stable_sort(roles_, std::greater(), [](const Entry* each) { return each->function.body.size(); });
  name_sums(names);
  choose_roles(names);
  choose_repeats(names);
}

/// A name is worth it if it is used twice, and is shorter than what it stands for.
void Glossary::choose_roles(Names& names) {
  constexpr std::size_t least_saving = 4;
  for (bool changed = !roles_.empty(); changed; known_ = {}) {
    Counts counts;
    std::map<const lang::Function*, std::size_t> uses;
    const Terms roots =
        mapped(printed_, [&](const Printed& each) { return before_repeats(each.term, each.how, each.list); });
    for (const Term& part : count_parts(roots, counts)) {
      if (part.is(Op::Call)) uses[&part.function()] += counts[part];
    }
    const auto is_short = [&](const Entry* each) {
      return before_repeats(*each).size() < each->function.parameters.size() + least_saving;
    };
    // One that a worthless name has hidden may yet be worth its own.
    const bool any_short =
        std::ranges::any_of(roles_, [&](const Entry* each) { return uses[&each->function] > 0 && is_short(each); });
    for (Entry* each : roles_) each->is_kept = any_short ? !is_short(each) : uses[&each->function] >= 2;
    changed = std::erase_if(roles_, [](const Entry* each) { return !each->is_kept; }) > 0;
  }
  for (Entry& entry : entries_) {
    if (entry.kind != Entry::Kind::Role || !entry.is_kept) continue;
    const std::string stem = entry.function.name;
    const auto more =
        mapped(telling_names(entry.function.body), [&](const std::string& each) { return stem + "_" + each; });
    entry.function.name =
        unused_name(joined({stem}, stem.ends_with('\'') ? std::vector<std::string>() : more), names);
  }
}

Terms Glossary::count_parts(const Terms& roots, Counts& counts) {
  Terms parts;
  std::set<const Entry*> reached;
  for (Terms pending = roots; !pending.empty();) {
    const Terms wholes = std::exchange(pending, {});
    lang::for_each_subterm(wholes, false, [&](const Term& part) {
      if (counts.try_emplace(part).second) parts.push_back(part);
      const Entry* entry = part.is(Op::Call) ? entry_of(part.function()) : nullptr;
      if (entry != nullptr && !entry->is_global && reached.insert(entry).second)
        pending.push_back(before_repeats(*entry));
    });
    for (const Term& whole : wholes) ++counts[whole];
  }
  std::ranges::stable_sort(parts, std::greater(), &Term::size);
  constexpr std::size_t plenty = 1000;
  for (const Term& part : parts) {
    for (const Term& arg : part.args()) counts[arg] = std::min(plenty, counts[arg] + counts[part]);
  }
  return parts;
}

Term Glossary::with_roles(const Term& term, bool sums_only, const Entry* defined) {
  if (term.args().empty()) return term;
  lang::Bindings& known = known_.at(sums_only ? 0 : 1);
  if (const auto found = known.find(term); defined == nullptr && found != known.end()) return found->second;
  const auto inner = [&](const Term& part) { return with_roles(part, sums_only); };
  Term made;
  for (auto role = roles_.begin(); !sums_only && !made && role != roles_.end(); ++role) {
    const lang::Function& function = (*role)->function;
    lang::Bindings found;
    if (*role != defined && function.body.is(term.op()) && function.body.size() <= term.size() &&
        matches(function.body, term, found))
      made = lang::call(function,
                        mapped(function.parameters, [&](const Term& each) { return inner(found.at(each)); }));
  }
  if (!made && lang::has_shape(term)) made = as_call(term, sums_only);
  if (!made) made = term.with(mapped(term.args(), inner));
  return defined == nullptr ? known[term] = made : made;
}

/// This brackets the conjunction in another way, so it is only for formulas that go to the solvers.
Term Glossary::with_runs_named(const Term& conjunction) {
  const Terms& parts = conjunction.args();
  Terms made;
  for (std::size_t at = 0; at < parts.size();) {
    Term next = parts[at];
    std::size_t length = 1;
    for (const Entry* role : roles_) {
      const Term& body = role->function.body;
      if (!body.is(Op::And) || length > 1 || at + body.args().size() > parts.size()) continue;
      const Term run = lang::apply(Op::And, slice(parts, at, at + body.args().size()));
      if (lang::Bindings found; matches(body, run, found))
        std::tie(next, length) = std::pair(run, run.args().size());
    }
    made.push_back(with_roles(next, false));
    at += length;
  }
  return made.size() == 1 ? made[0] : lang::apply(Op::And, made);
}

Term Glossary::before_repeats(const Term& term, Shortening how, bool list) {
  const Term named = list && term.is(Op::And) ? with_runs_named(term) : with_roles(term, how == Shortening::Sums);
  return how == Shortening::Arithmetic ? tidied(named) : named;
}

Term Glossary::before_repeats(const Entry& entry) {
  const Term& body = entry.function.body;
  if (entry.kind == Entry::Kind::Repeat) return body;
  if (entry.kind == Entry::Kind::Role) return with_roles(body, false, &entry);
  return tidied(body.with(mapped(body.args(), [&](const Term& part) { return with_roles(part, false); })));
}

Term Glossary::shortened(const Term& term, Shortening how, bool list) {
  const Term named = before_repeats(unsealed(term), how, list);
  return how == Shortening::Arithmetic ? with_repeats(named) : named;
}

const Glossary::Entry* Glossary::entry_of(const lang::Function& function) const {
  const auto found = by_function_.find(&function);
  return found == by_function_.end() ? nullptr : found->second;
}

Term Glossary::definition_of(const Entry& entry) { return with_repeats(before_repeats(entry), &entry); }

std::vector<std::string> Glossary::names() const { return {taken_.begin(), taken_.end()}; }

}  // namespace couplet::emitter
