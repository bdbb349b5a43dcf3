#include "names.hpp"

#include <cctype>
#include <iterator>
#include <sstream>

#include "couplet/support/text.hpp"

namespace couplet::emitter {
namespace {

std::set<std::string> words(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), std::istream_iterator<std::string>()};
}

/// The keywords of EasyCrypt r2025.11 and r2026.06, and the library names that generated text relies on.
const std::set<std::string> reserved = words(
    "Pr Self Top abbrev abort abstract admit admitted algebra alias apply as assert assumption async auto "
    "axiom axiomatized beta by byehoare byequiv byphoare bypr byupto call case cbv cfold change check class "
    "clear clone congr conseq const coq debug declare delta do done dump eager ecall edit ehoare elif elim "
    "else end equiv eta exact exception exfalso exists exit exlim expect export fail fel field fieldeq first "
    "fission fix for forall from fun fusion gen glob global goal have hint hoare idassign idtac if import in "
    "include inductive inline instance interleave iota is islossless kill last left lemma let local locate "
    "logic match modpath module move notation of op outline phoare pose pr_bounded pragma pred print proc "
    "progress proof prover qed raise rcondf rcondt realize reflexivity remove rename replace require res "
    "return rewrite right ring ringeq rnd rndsem rwnormal search section seq sim simplify skip smt solve sp "
    "split splitwhile subst subtype suff swap symmetry then theory time timeout transitivity trivial try type "
    "undo unroll var weakmem while why3 with wlog wp zeta "
    // types and operators
    "arg true false tt witness bool int real unit list map distr size cst min max minr maxr b2i mu mu1 inv "
    "pred1 predT is_lossless dbiased dtable weigh nonneg listed modulo quotient excess "
    // lemmas and hypotheses
    "size_ge0 size_eq0 natind dbool1E dbool_ll dbiased1E dbiased_ll dbiased_mass dinter1E dinter_ll "
    "supp_dinter dtableE weigh_ge0 weigh_sum weigh_listed modulo_range modulo_law modulo_same excess_dvd "
    "quotient_law inverse_law dlet_point couplet_canary pre proper fewer below above either halves part "
    // theories
    "AllCore Core CoreInt CoreReal CoreMap Int Real Ring List Distr DBool Biased DInterval IntDiv RealSeries "
    "StdOrder StdBigop RealOrder IntOrder RField Draw Logic Pervasive Tactics");

bool is_reserved(const std::string& name) {
  const auto numbered = [&](std::string_view stem) {
    return name.starts_with(stem) && (name.size() == stem.size() || std::isdigit(name[stem.size()]) != 0);
  };
  return reserved.contains(name) || (numbered("product") && name != "product") || numbered("Joint") ||
         name.starts_with("proper_");
}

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
std::string unused(const std::string& stem, Taken taken) {
  std::string name = stem;
  for (int suffix = 1; is_reserved(name) || taken(name); ++suffix) {
    name = suffix == 1 ? stem + "_" : stem + "_" + std::to_string(suffix);
    if (is_reserved(name) && suffix > 1) name = "x_" + name;
  }
  return name;
}

bool is_capital(NameKind kind) { return kind == NameKind::Member || kind == NameKind::Program; }

}  // namespace

Names::Names(const lang::Spec& spec) {
  std::vector<std::pair<NameKind, std::string>> all;
  for (const lang::Type& type : spec.enumerations) {
    all.emplace_back(NameKind::Type, type.name());
    for (const std::string& member : type.members()) all.emplace_back(NameKind::Member, member);
  }
  for (const auto& function : spec.functions) all.emplace_back(NameKind::Function, function->name);
  for (const auto& table : spec.tables) {
    if (!table->declared) unnamed_tables_[table.get()] = "table " + std::to_string(unnamed_tables_.size() + 1);
    all.emplace_back(NameKind::Table, table->declared ? table->name : unnamed_tables_[table.get()]);
  }
  for (const auto& program : spec.programs) {
    all.emplace_back(NameKind::Program, program->name);
    for (const lang::Term& variable : program->variables) all.emplace_back(NameKind::Variable, variable.name());
  }
  for (const auto& coupling : spec.couplings) all.emplace_back(NameKind::Theorem, coupling->name);
  for (const lang::Fact& fact : spec.facts) all.emplace_back(NameKind::Theorem, fact.name);
  // A name that needs no change keeps it; the others make way.
  std::stable_partition(all.begin(), all.end(), [](const auto& each) {
    return !is_reserved(each.second) && spelt(each.second, is_capital(each.first)) == each.second;
  });
  for (const auto& [kind, name] : all) of(kind, name);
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
  given = unused(spelt(name, is_capital(kind)), [&](const std::string& each) {
    return pool(kind).contains(each) || (kind == NameKind::Ghost && theorems_.contains(each));
  });
  pool(kind).insert(given);
  if (kind == NameKind::Variable) variables_.insert(given);
  return given;
}

const std::string& Names::of(const lang::Table& table) {
  return of(NameKind::Table, table.declared ? table.name : unnamed_tables_.at(&table));
}

std::string Names::local(const std::string& name, const std::set<std::string>& hidden) const {
  return unused(spelt(name, false), [&](const std::string& each) {
    return hidden.contains(each) || theorems_.contains(each) ||
           (values_.contains(each) && !variables_.contains(each));
  });
}

}  // namespace couplet::emitter
