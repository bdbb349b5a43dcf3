#include "replay.hpp"

#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/kernel/proof.hpp"

namespace couplet::theorems {

using smt::Validity;

void Replayer::admit(const logic::Sequent& sequent) {
  const auto is_new = [&](const lang::Term& each) { return admitted_.insert(each).second; };
  definitions_.admit_calls(filtered(joined(sequent.hypotheses, {sequent.goal}), is_new));
}

Validity Replayer::leaf(const logic::Sequent& sequent, bool thorough) {
  // Far more than the search allows itself, since another version of Z3 may take another way.
  constexpr unsigned steps = 40'000'000;
  constexpr unsigned thorough_steps = 2'000'000;
  admit(sequent);
  if (kernel::is_evident(sequent.hypotheses, sequent.goal) || solver_.recall(sequent)) return Validity::Valid;
  const auto ask = [&](bool way) {
    return smt::Question(solver_, sequent, {way ? thorough_steps : steps, way}).ask();
  };
  const Validity first = ask(thorough);
  return first == Validity::Valid || ask(!thorough) == Validity::Valid ? Validity::Valid : first;
}

Validity Replayer::follow(logic::Sequent sequent, const logic::Argument& argument) {
  for (const logic::Step& step : argument) {
    const std::optional<logic::Sequent> side = advance(sequent, step);
    if (const auto* last = std::get_if<logic::step::Leaf>(&step)) return leaf(side.value(), last->thorough);
    if (const Validity validity = side ? follow(*side, *step.reason()) : Validity::Valid;
        validity != Validity::Valid)
      return validity;
  }
  throw lang::IllTyped("an argument has no leaf at its end");
}

Validity Replayer::lemma(const logic::Argued& argued) {
  return follow({argued.premises, logic::opened({{}, argued.goal}, argued.sealed).goal}, argued.argument);
}

}  // namespace couplet::theorems
