// The names that a proof gives to its invariants, its potentials, its sums, and whatever else it would repeat.
// The proofs are written twice. The first time their terms are only recorded, and the names are then chosen.
//
// A sum becomes an operator, so that the solvers never meet a function as an argument. All else is an `abbrev`,
// which EasyCrypt expands as it reads, so no choice that is made here can cost a proof.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "patterns.hpp"

namespace couplet::emitter {

class Names;

/// How far a term is shortened. Each does what those before it do.
enum class Shortening {
  Sums,        // in code, which EasyCrypt compares letter by letter
  Roles,       // by what was offered
  Arithmetic,  // tidied, and by what it repeats
};

class Glossary {
 public:
  struct Entry {
    enum class Kind { Sum, Role, Repeat };
    Kind kind;
    /// Its body is the term that it stands for, in full.
    lang::Function function;
    /// What it is, for a comment; empty where the definition says it all.
    std::string meaning = {};
    /// Whether it is among the spec's own definitions.
    bool is_global = false;
    bool is_kept = true;
  };

  [[nodiscard]] bool is_settled() const { return is_settled_; }

  // Before it is settled

  /// A term that is printed. Among the parts of a `list`, a run of them may have a name.
  void record(const lang::Term& term, Shortening how, bool list = false);
  /// One that EasyCrypt may come to hold, though it is not printed.
  void record_unseen(const lang::Term& term) { unseen_.push_back(term); }
  /// A name for a term and its instances, if they turn out to be worth one.
  void offer(const std::string& name, const std::string& meaning, const lang::Term& pattern);
  /// Chooses the names, which are none of those in `names`.
  void settle(Names& names);

  // After

  /// With calls of the entries in place of what they stand for.
  lang::Term shortened(const lang::Term& term, Shortening how, bool list = false);
  /// Null for any other function.
  [[nodiscard]] const Entry* entry_of(const lang::Function& function) const;
  /// Its body, shortened by the other entries.
  lang::Term definition_of(const Entry& entry);
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  struct Printed {
    lang::Term term;
    Shortening how;
    bool list;
  };
  /// What is the same in all sums of one shape. For each argument: a closed term, or the place of the first
  /// argument that equals it.
  struct Family {
    lang::Term first;
    lang::Terms fixed = {};
    std::vector<std::size_t> twin = {};
    const Entry* entry = nullptr;
  };
  using Counts = std::unordered_map<lang::Term, std::size_t>;

  // glossary.cpp
  Entry& add(Entry::Kind kind, const std::string& name, const lang::Term& body, const std::string& meaning = {});
  std::string unused_name(const std::vector<std::string>& candidates, Names& names);
  lang::Term with_roles(const lang::Term& term, bool sums_only, const Entry* defined = nullptr);
  lang::Term with_runs_named(const lang::Term& conjunction);
  lang::Term before_repeats(const lang::Term& term, Shortening how, bool list);
  lang::Term before_repeats(const Entry& entry);
  /// How often each part is printed, if that of each entry is printed once. Larger parts come first.
  lang::Terms count_parts(const lang::Terms& roots, Counts& counts);
  void choose_roles(Names& names);

  // glossary_sums.cpp
  void name_sums(Names& names);
  static void compare(Family& family, const lang::Term& sum);
  void define(Family& family, Names& names);
  /// No term if the sum is of no family.
  lang::Term as_call(const lang::Term& sum, bool sums_only);

  // glossary_repeats.cpp
  void choose_repeats(Names& names);
  lang::Term with_repeats(const lang::Term& term, const Entry* defined = nullptr);

  bool is_settled_ = false;
  std::vector<Printed> printed_;
  lang::Terms unseen_;
  std::deque<Entry> entries_;
  std::map<const lang::Function*, const Entry*> by_function_;
  std::set<std::string> taken_;
  std::unordered_map<lang::Term, Family> families_;
  lang::TermSet offered_;
  /// The largest first.
  std::vector<Entry*> roles_;
  std::unordered_map<lang::Term, Entry*> repeats_;
  std::set<std::size_t> repeat_sizes_;
  /// What has been shortened so far: by sums, by roles too, and by repeats.
  std::array<lang::Bindings, 3> known_;
};

}  // namespace couplet::emitter
