// A derivation: a tree of pRHL rules, with every invariant, midpoint and coupling written out.
// Whoever builds one is not trusted. The kernel works out each rule's premises for itself.
#pragma once

#include "couplet/lang/spec.hpp"

namespace couplet::kernel {

using lang::Pair;
using lang::Side;
using lang::Term;
using lang::Terms;

enum class Rule {
  Skip,           // no code is left
  Assign,         // counts: trailing deterministic statements
  Sequence,       // counts: the first part; formulas: the midpoint
  Conseq,         // formulas: a weaker precondition
  Case,           // term: the condition
  Absurd,         // the precondition cannot hold
  Remember,       // ghost; term: the value that it names
  If,             // leading conditionals with equal guards
  IfOneSide,      // side
  While,          // formulas: the invariant of the trailing loops
  WhileOneSide,   // side; term: the variant of the leading loop; ghost: a bound on it
  Sample,         // counts: trailing draws; map and inverse
  SampleOneSide,  // side
  SampleJoint,    // rows: the joint table of all that is left, which is draws
  Swap,           // side; from, to
  Split,          // side; from: the loop; term: the condition
  Via,            // transitivity, as the coupling states it
};

/// Why a formula stands in a derivation. It only chooses the words of an error message.
enum class Role { Invariant, Routine };

struct Formula {
  Term term;
  Span span = {};
  Role role = Role::Routine;
};

using Formulas = std::vector<Formula>;

/// One rule with its parameters. The comments on `Rule` say which each one uses.
struct Step {
  Rule rule = Rule::Skip;
  /// The hint or statement that the step is about.
  Span span = {};
  Side side = Side::Left;
  Pair<std::size_t> counts = {};
  std::size_t from = 0;
  std::size_t to = 0;
  Formulas formulas = {};
  Term term = {};
  Term ghost = {};
  lang::Lambda map = {};
  lang::Lambda inverse = {};
  std::vector<lang::Row> rows = {};
};

struct Derivation {
  Step step;
  std::vector<Derivation> premises = {};
};

const char* name_of(Rule rule);
std::optional<Rule> rule_named(std::string_view name);
std::size_t premise_count(Rule rule);
Terms terms_of(const Formulas& formulas);

}  // namespace couplet::kernel
