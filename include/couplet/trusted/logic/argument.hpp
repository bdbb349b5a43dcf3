// An argument is a proof of a first-order formula, as data. Whoever finds one is not trusted. Its leaves are
// linear: the solver takes each product of unknowns, each sum and each power in them for an unknown.
#pragma once

#include "couplet/trusted/logic/laws.hpp"

namespace couplet::logic {

struct Sequent {
  Terms hypotheses;
  Term goal;
};

struct Step;
/// Each step works on what the one before has left, and the last is a leaf.
struct Argument : std::vector<Step> {
  // These are defined where a step is a complete type.
  Argument();
  Argument(std::initializer_list<Step> steps);
  Argument(const Argument& other);
  Argument(Argument&& other) noexcept;
  Argument& operator=(const Argument& other);
  Argument& operator=(Argument&& other) noexcept;
  ~Argument();
};

namespace step {

/// Names the variable of a `forall`. With no variable, assumes the premise of an implication.
struct Introduce {
  Term variable = {};
};
/// Names a witness of an `exists` that is known.
struct Take {
  Term existential;
  Term variable;
};
/// Argues a formula, which is then known.
struct Cut {
  Term formula;
  Argument reason;
  /// The line of the spec that asks for it, if one does. It is only for those who print it.
  int line = 0;
};
/// Takes a `forall` that is known at some values, which may be functions.
struct Instance {
  QuantifierLaw of;
};
/// Names the variables of some `forall`s, and assumes the goal wherever the integer is smaller but not negative.
struct Induct {
  Terms variables;
  Term measure;
};
/// Argues the premise of a law, if it has one. Its conclusion is then known.
struct Use {
  Law law;
  Argument reason = {};
};
/// In the goal, replaces the left side of a known equation by its right side.
struct Rewrite {
  Term equation;
};
/// Argues the goal where the condition holds, and goes on where it does not.
struct Cases {
  Term condition;
  Argument reason;
};
/// The solver proves the goal from these hypotheses, or with `absurd` that they cannot all hold.
struct Leaf {
  Terms used = {};
  bool absurd = false;
  /// Whether it must make up instances of quantifiers, or compare arrays that the formulas do not.
  bool thorough = false;
};

}  // namespace step

struct Step : std::variant<step::Introduce, step::Take, step::Cut, step::Use, step::Rewrite, step::Cases,
                           step::Leaf, step::Instance, step::Induct> {
  using variant::variant;

  /// The argument inside it; null if it has no place for one.
  [[nodiscard]] const Argument* reason() const;
};

/// Takes a step. Returns what its reason must prove, or for a leaf what the solver must. Throws IllTyped.
std::optional<Sequent> advance(Sequent& sequent, const Step& step);

/// Calls that are not recursive, `let`s and tests on literals, worked out. The shapes of sums stay.
Term written_out(const Term& term);
Term replaced(const Term& term, const Term& from, const Term& to);

using Functions = std::vector<const lang::Function*>;
/// What an argument starts from: the goal and each conjunct of the hypotheses, written out but for the `sealed`
/// functions.
Sequent opened(const Sequent& sequent, const Functions& sealed);

/// A closed lemma, with its proof.
struct Argued {
  /// As it stands in an obligation, with `lasting_names` for its variables.
  Term goal;
  /// As `opened` gives them.
  Terms premises;
  Functions sealed;
  Argument argument;
};

/// A name for each variable of a sequent that has none that lasts, since it was made to differ from all others. No
/// two variables then have one name.
lang::Bindings lasting_names(const Sequent& sequent);
inline Sequent renamed(const Sequent& sequent, const lang::Bindings& names) {
  return {substitute(sequent.hypotheses, names), substitute(sequent.goal, names)};
}

/// The arguments of a theorem, in the order found.
class Arguments {
 public:
  using Entry = std::shared_ptr<const Argued>;

  void add(const Entry& argued);
  /// The first that has this goal, and whose premises are among the hypotheses; or null.
  [[nodiscard]] Entry find(const Sequent& named) const;
  [[nodiscard]] const std::vector<Entry>& all() const { return all_; }

 private:
  std::vector<Entry> all_;
  std::unordered_map<Term, std::vector<Entry>> by_goal_;
};

}  // namespace couplet::logic
