#include "names.hpp"

#include <cctype>

#include "couplet/support/text.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "patterns.hpp"

namespace couplet::emitter {
namespace {

std::string spelt(const std::string& name, bool capital) {
  // The kernel's variables are named like `pos{1}#3`.
  std::string text = ascii_name(replaced(replaced(name.substr(0, name.find('#', 1)), "{", ""), "}", ""));
  if (text.empty() || std::isalpha(text[0]) == 0) text = "x" + text;
  const bool shouting = std::ranges::none_of(text, [](char letter) { return std::islower(letter) != 0; });
  for (std::size_t i = 0; i < (shouting && !capital ? text.size() : 1); ++i)
    text[i] = static_cast<char>(capital ? std::toupper(text[i]) : std::tolower(text[i]));
  return text;
}

template <class Taken>
std::string unused(const std::string& stem, Reach reach, int in_revision, Taken taken) {
  std::string name = stem;
  for (int suffix = 1; is_reserved(name, reach, in_revision) || taken(name); ++suffix) {
    name = suffix == 1 ? stem + "_" : stem + "_" + std::to_string(suffix);
    if (is_reserved(name, reach, in_revision) && suffix > 1)
      name = (std::isupper(name[0]) != 0 ? "X_" : "x_") + name;
  }
  return name;
}

/// A table that is written where it is used is called after the variable that is drawn from it.
std::string stem_for(const lang::Spec& spec, const lang::Table& table) {
  const std::string noun = table.compound.parts.empty() ? "table" : "law";
  for (const auto& program : spec.programs) {
    for (const auto& draw : statements_of<lang::form::Sample>(program->body)) {
      const auto is_this = [&](const auto& each) { return each.get() == &table; };
      if (std::ranges::any_of(tables_in(draw->distribution()), is_this))
        return noun + " for " + stem_of(draw->target());
    }
  }
  return "claimed " + noun;
}

Reach reach_of(NameKind kind) {
  return kind == NameKind::Variable || kind == NameKind::Ghost ? Reach::Local : Reach::Global;
}
bool is_capital(NameKind kind) { return kind == NameKind::Member || kind == NameKind::Program; }

}  // namespace

Names::Names(const lang::Spec& spec, int in_revision) : revision_(in_revision) {
  std::vector<std::pair<NameKind, std::string>> all;
  for (const lang::Type& type : spec.abstract_types) all.emplace_back(NameKind::Type, type.name());
  for (const lang::Type& type : spec.enumerations) {
    all.emplace_back(NameKind::Type, type.name());
    for (const std::string& member : type.members()) all.emplace_back(NameKind::Member, member);
  }
  for (const auto& function : spec.functions)
    all.emplace_back(function->is_mass ? NameKind::Table : NameKind::Function, function->name);
  for (const auto& table : spec.tables) {
    if (!table->declared)
      unnamed_tables_[table.get()] = (in_revision < first_with_theories ? "table " : stem_for(spec, *table) + "#") +
                                     std::to_string(unnamed_tables_.size() + 1);
    all.emplace_back(NameKind::Table, table->declared ? table->name : unnamed_tables_[table.get()]);
  }
  for (const auto& program : spec.programs) {
    all.emplace_back(NameKind::Program, program->name);
    for (const lang::Term& variable : program->variables) all.emplace_back(NameKind::Variable, variable.name());
  }
  for (const auto& coupling : spec.couplings) all.emplace_back(NameKind::Theorem, coupling->name);
  for (const lang::Fact& fact : spec.facts) all.emplace_back(NameKind::Theorem, fact.name);
  // A name that needs no change keeps it; the others make way.
  std::stable_partition(all.begin(), all.end(), [&](const auto& each) {
    return !is_reserved(each.second, reach_of(each.first), revision_) &&
           spelt(each.second, is_capital(each.first)) == each.second;
  });
  for (const auto& [kind, name] : all) of(kind, name);
  // These are given now, so that no bound variable takes one first and hides it.
  for (const lang::Type& type : spec.enumerations) rank_of(type);
  for (const auto& function : spec.functions) {
    if (function->recurses_on(lang::Kind::List)) of(NameKind::Function, skipping_name(*function));
    if (!function->is_mass) continue;
    for (const char* subject : {"masses", "lossless"}) lemma_of(*function, subject);
  }
  for (const auto& table : spec.tables) {
    for (const char* subject : {"mass", "lossless"}) lemma_of(*table, subject);
    if (table->compound.parts.empty()) continue;
    for (const char* subject : {"support", "finite", "weights"}) lemma_of(*table, subject);
  }
}

std::set<std::string>& Names::pool(NameKind kind) {
  switch (kind) {
    case NameKind::Type: return types_;
    case NameKind::Program: return modules_;
    case NameKind::Theorem: return theorems_;
    default: return values_;
  }
}

const std::string& Names::of(NameKind kind, const std::string& name) {
  std::string& given = given_[{kind, name}];
  if (!given.empty()) return given;
  // In a proof, variables and lemmas share a name space.
  given = unused(spelt(name, is_capital(kind)), reach_of(kind), revision_, [&](const std::string& each) {
    return pool(kind).contains(each) || (kind == NameKind::Ghost && theorems_.contains(each));
  });
  pool(kind).insert(given);
  all_.insert(given);
  if (kind == NameKind::Variable) variables_.insert(given);
  if (kind == NameKind::Ghost) ghosts_.insert(given);
  return given;
}

const std::string& Names::of(const lang::Table& table) {
  if (table.declared) return of(NameKind::Table, table.name);
  const char* stem = table.compound.parts.empty() ? "joint table#" : "hinted law#";
  return of(NameKind::Table,
            unnamed_tables_.try_emplace(&table, stem + std::to_string(unnamed_tables_.size() + 1)).first->second);
}

const std::string& Names::of(const lang::Function& function) {
  return of(function.is_mass ? NameKind::Table : NameKind::Function, function.name);
}

const std::string& Names::numbered(NameKind kind, const std::string& stem) {
  std::string name = stem;
  for (int number = 2; given_.contains({kind, name}); ++number) name = stem + " " + std::to_string(number);
  return of(kind, name);
}

const std::string& Names::of_sum(const lang::Term& as_argued) {
  const lang::Term shape = unsealed(as_argued);
  add_unique(sums_, shape);
  const auto number = std::ranges::find(sums_, shape) - sums_.begin() + 1;
  const std::string kind = kind_of_sum(shape);
  if (revision_ < first_with_theories) return of(NameKind::Function, kind + " " + std::to_string(number));
  // What follows a `#` is not spelt.
  return of(NameKind::Function, kind + " over " +
                                    stem_of(sums_[static_cast<std::size_t>(number) - 1].binders()[0]) + "#" +
                                    std::to_string(number));
}

const std::string& Names::rank_of(const lang::Type& enumeration) {
  return of(NameKind::Function, "rank " + enumeration.name());
}

const std::string& Names::lemma_of(const lang::Table& table, const std::string& subject) {
  return of(NameKind::Theorem, of(table) + " " + subject);
}

const std::string& Names::lemma_of(const lang::Function& masses, const std::string& subject) {
  return of(NameKind::Theorem, of(masses) + " " + subject);
}

std::string Names::local(const std::string& name, const std::set<std::string>& hidden, Hides hides) {
  const auto taken = [&](const std::string& each) {
    if (hidden.contains(each) || theorems_.contains(each)) return true;
    if (variables_.contains(each)) return hides == Hides::Nothing;
    return values_.contains(each) && !(ghosts_.contains(each) && hides == Hides::VariablesAndGhosts);
  };
  return *all_.insert(unused(spelt(name, false), Reach::Local, revision_, taken)).first;
}

bool Names::is_unused(const std::string& name) const {
  return !all_.contains(name) && !is_reserved(name, Reach::Global, revision_);
}

void Names::take(const std::string& name) { values_.insert(*all_.insert(name).first); }

std::string in_lower_case(const std::string& name) { return spelt(name, false); }

}  // namespace couplet::emitter
