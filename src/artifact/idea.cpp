// The few lines of a proof that its author would write on a whiteboard, read off its derivation.
#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/costs.hpp"
#include "couplet/surface/print.hpp"

#include "theorem_text.hpp"

namespace couplet::artifact {
namespace {

using kernel::Proof;
using lang::Side;
namespace rule = kernel::rule;

class IdeaWriter {
 public:
  IdeaWriter(const lang::Spec& spec, const lang::Coupling& coupling, const Notation& notation)
      : spec_(spec), coupling_(coupling), put_(notation), math_(notation, spec, !coupling.is_claim()) {}

  void add(const kernel::Justified& proof) {
    if (const auto* defer = std::get_if<rule::Defer>(&proof.by->rule)) {
      sentences.push_back(fmt::format(
          "Each cell of {} is drawn only when it is first read, as {}; {} marks those that are yet to be drawn.",
          text(on_side(defer->table, defer->side)), text(on_side(defer->sample, defer->side)),
          text(on_side(defer->fresh, defer->side))));
      IdeaWriter rest(spec_, proof.then->restated ? *proof.then->restated : proof.deferred->coupling, put_);
      rest.add(*proof.then);
      return append(sentences, rest.sentences);
    }
    if (const auto* path = std::get_if<rule::Path>(&proof.by->rule)) {
      sentences.push_back(
          fmt::format("By path coupling, in the distance {}. From two states at distance 1, its mean after a round "
                      "is at most {}.",
                      text(proof.path->distance), text(path->rate)));
      add_invariant("Each state on the path, written here as the left one, has", path->invariant);
      return add(proof.premises.at(2), {});
    }
    if (const auto& via = coupling_.via) {
      sentences.push_back(fmt::format("By transitivity through {}, from {} and {}.", put_.code(via->middle->name),
                                      put_.code(via->first->name), put_.code(via->second->name)));
      return;
    }
    if (const auto* mixing = std::get_if<rule::Mixing>(&proof.by->rule)) return add_mixing(*mixing, *proof.mixed);
    if (const auto* event = std::get_if<rule::Event>(&proof.by->rule))
      sentences.push_back(
          fmt::format("By the event of the values {} with {}: its chance under the distribution exceeds its chance "
                      "in the run by at least the bound.",
                      text(lang::printable(event->event).parameter), text(lang::printable(event->event).body)));
    if (const auto* laws = std::get_if<rule::RatioOfLaws>(&proof.by->rule)) return add_laws(*laws);
    if (const auto* ratio = std::get_if<rule::Ratio>(&proof.by->rule)) add_ratio(*ratio);
    if (proof.reversed) add_reversal(proof);
    for (const Proof& each : proof.premises) add(each, {});
    if (const auto* values = std::get_if<rule::BoundedValues>(&proof.by->rule))
      sentences.push_back(
          fmt::format("Optional stopping applies, because the potential stays within {}.", text(values->limit)));
    if (const auto* moves = std::get_if<rule::BoundedMoves>(&proof.by->rule))
      sentences.push_back(fmt::format(
          "Optional stopping applies, because the number of rounds has a mean, and the potential moves by {}.",
          text(moves->limit)));
    if (const auto* fading = std::get_if<rule::Fading>(&proof.by->rule))
      sentences.push_back(
          fmt::format("A run that never ends loses its potential, because {} has a chance to fall, and that times "
                      "the potential is at most {}.",
                      text(fading->progress.variant), text(fading->progress.ceiling)));
    if (sentences.empty()) sentences = {"By following the code, and working out what is left."};
  }

  Pieces sentences;

 private:
  [[nodiscard]] std::string text(const Term& term) const { return put_.in_text(math_(term)); }
  static Term drawn(const Proof& proof, Side side) {
    return lang::tuple(on_side(written_by(proof.code[side]), side));
  }

  [[nodiscard]] std::string law_of(const Term& subject, const lang::Distribution& law) const {
    return put_.in_text(math_.related(math_(subject), sign::drawn, math_(law)));
  }

  void add_mixing(const rule::Mixing& step, const kernel::Mixed& mixed) {
    const auto& law = mixed.law->get<lang::conclude::Law>();
    const std::string start =
        mixed.start ? " from a start that is drawn from " + put_.in_text(math_(mixed.start_law)) : "";
    sentences.push_back(fmt::format("By {}, a second run{} has {}.", put_.code(step.law->name), start,
                                    law_of(law.subject, law.distribution)));
    sentences.push_back(fmt::format("By {}, the two runs are within the bound of each other{}.",
                                    put_.code(step.near->name),
                                    mixed.start ? ", for each value of that start, and so on average" : ""));
  }

  void add_ratio(const rule::Ratio& step) {
    const lang::conclude::Ratio& goal = *coupling_.ratio();
    tally_ = step.tally;
    const Term within =
        goal.eps ? lang::apply(lang::Op::AtMost, {tally_.cost, goal.eps})
                 : lang::apply(lang::Op::AtMost, {lang::apply(lang::Op::Exp, {tally_.cost}), goal.weight});
    sentences.push_back(
        fmt::format("By an approximate coupling. The left run leads, and {} is the logarithm of its chance over "
                    "that of the right "
                    "run. For each output {}, a run that ends with {} has {} and {}.",
                    text(tally_.cost), text(goal.outcome), text(equal(goal.subject.left, goal.outcome)),
                    text(equal(goal.subject.right, goal.outcome)), text(within)));
    if (step.rare == nullptr) return;
    const lang::Limit limit = kernel::rare_limit(step, coupling_);
    sentences.push_back(fmt::format("The runs that end with {} are left out. By {}, their chance is at most {}.",
                                    text(limit.quantity.subject), put_.code(step.rare->name), text(limit.bound)));
  }

  void add_laws(const rule::RatioOfLaws& step) {
    constexpr std::size_t largest_mass = 40;
    const Term& outcome = coupling_.ratio()->outcome;
    sentences.push_back(
        fmt::format("By working out each program's chance of an output {}, and comparing the two.", text(outcome)));
    if (step.masses.left.size() <= largest_mass && step.masses.right.size() <= largest_mass)
      sentences.push_back(fmt::format("They are {} and {}.", text(step.masses.left), text(step.masses.right)));
    if (!step.values.empty())
      sentences.push_back(
          fmt::format("The excess at {} is at most {} in all.",
                      in_a_series(mapped(step.values, [&](const Term& each) { return text(each); })),
                      text(coupling_.ratio()->delta)));
  }

  void add_reversed_draws(const kernel::Carriage& loop) {
    const std::vector<rule::ReversedDraw>& draws = loop.step->draws;
    lang::Bindings samples;
    for (std::size_t i = 0; i < draws.size(); ++i) samples[draws[i].ghost] = loop.round.forward[i + 1].sample;
    Pieces changes;
    for (std::size_t i = 0; i < draws.size(); ++i) {
      const kernel::Drawn& forward = loop.round.forward[i + 1];
      if (draws[i].value != draws[i].ghost)
        changes.push_back(
            fmt::format("takes {} for {}", text(substitute(draws[i].value, samples)), text(forward.sample)));
      if (const lang::Distribution law = draws[i].law.at(samples); law != forward.law)
        changes.push_back("draws " + law_of(forward.sample, law) + " in the new state");
    }
    sentences.push_back("The reversed round " + (changes.empty() ? "has the same samples" : in_a_series(changes)) +
                        ".");
  }

  void add_reversal(const kernel::Justified& proof) {
    for (const kernel::Carriage& loop : proof.reversed->loops) {
      sentences.push_back(
          fmt::format("At the head of a loop, {}. A round keeps this, because it has the mass of its reversal, and "
                      "no two rounds have the same reversal.",
                      law_of(lang::tuple(loop.step->state), loop.step->law)));
      add_reversed_draws(loop);
    }
    if (!proof.premises.empty())
      sentences.emplace_back("For what follows, such a loop is one draw from its last law.");
  }

  void add_invariant(const char* opening, const kernel::Formulas& invariant) {
    const Terms chosen = terms_of(
        filtered(invariant, [](const kernel::Formula& each) { return each.role == kernel::Role::Invariant; }));
    // A bound on the cost says that it is finite.
    const Term whole =
        tally_.cost ? as_hint({tally_.cost, tally_.finite}, lang::all_of(chosen)) : lang::all_of(chosen);
    const Pieces parts =
        mapped(math_.conjuncts_of(whole), [&](const std::string& each) { return put_.in_text(each); });
    if (!parts.empty()) add_unique(sentences, fmt::format("{} {}.", opening, in_a_series(parts)));
  }

  [[nodiscard]] std::string by_map(const Proof& proof, Side from, const lang::Lambda& map) const {
    const Term source = drawn(proof, from);
    const Term target = drawn(proof, opposite(from));
    if (map.body == map.parameter) return fmt::format("{} and {} get the same sample", text(source), text(target));
    // The map reads the state before the draw.
    const bool is_read =
        std::ranges::any_of(free_variables(source), [&](const Term& each) { return mentions(map.body, each); });
    if (is_read) return fmt::format("the sample for {} is a function of that for {}", text(target), text(source));
    return "the samples are tied by " +
           put_.in_text(math_.related(math_(target), sign::equal, math_.operand(lang::simplify(map(source)))));
  }

  /// Nothing if it is too long to help, or reads a value that the draw replaces.
  [[nodiscard]] std::string price_of(const Proof& proof, const lang::Lambda& map) const {
    constexpr std::size_t largest_price = 24;
    const lang::Pair<Term> samples = {drawn(proof, Side::Left), drawn(proof, Side::Right)};
    const lang::Pair<lang::Distributions> laws = {kernel::laws_of(proof.code.left, Side::Left),
                                                  kernel::laws_of(proof.code.right, Side::Right)};
    const Term any = map.parameter;
    const Term general = kernel::charge_of(laws, {any, any}).price;
    const Terms targets = free_variables(Terms{samples.left, samples.right});
    if (std::ranges::any_of(targets, [&](const Term& each) { return mentions(general, each); }) ||
        general.size() > largest_price)
      return {};
    return ", at the cost " + text(kernel::charge_of(laws, samples).price);
  }

  [[nodiscard]] std::string coupling_of(const Proof& proof) const {
    constexpr std::size_t most_rows = 4;
    if (const auto* step = proof.step->as<rule::Sample>()) return by_map(proof, Side::Left, step->map);
    if (const auto* step = proof.step->as<rule::SampleMap>()) return by_map(proof, step->side, step->map);
    if (const auto* step = proof.step->as<rule::SampleAtCost>())
      return by_map(proof, Side::Left, step->map) + price_of(proof, step->map);
    if (const auto* step = proof.step->as<rule::SampleOneSide>(); step != nullptr && !coupling_.is_claim())
      return text(drawn(proof, step->side)) + " is drawn by itself";
    if (proof.step->is<rule::SampleMonotone>())
      return fmt::format("{} and {} are drawn at the same quantile", text(drawn(proof, Side::Left)),
                         text(drawn(proof, Side::Right)));
    const auto* step = proof.step->as<rule::SampleJoint>();
    if (step == nullptr) return {};
    const Term pair = lang::tuple({drawn(proof, Side::Left), drawn(proof, Side::Right)});
    constexpr std::size_t largest_weight = 12;
    if (step->rows.size() > most_rows ||
        std::ranges::any_of(step->rows, [](const lang::Row& row) { return row.weight.size() > largest_weight; }))
      return fmt::format("{} is drawn from a joint table of {} rows", text(pair), step->rows.size());
    return "the samples are drawn together, as " +
           put_.in_text(math_.related(math_(pair), sign::drawn, math_(step->rows)));
  }

  [[nodiscard]] std::string loop_of(const Proof& proof) const {
    const auto ends = [&](const Term& variant) {
      return fmt::format("A loop runs alone, and ends because {} falls.", text(variant));
    };
    const auto paced = [&](const kernel::Pace& pace) {
      Pieces parts;
      for (const Side side : lang::both_sides) {
        if (!pace.when[side].is_false())
          parts.push_back(fmt::format("the {} loop moves alone where {}", name_of(side), text(pace.when[side])));
      }
      return "Out of step: " + in_a_series(parts) + ".";
    };
    const Overloaded describe = {
        [&](const rule::WhileOneSide& step) { return ends(step.variant); },
        [&](const rule::WhileAlmostSurely& step) {
          if (step.progress.ceiling.is_number(1))
            return std::string(
                "A loop ends with probability 1, because each round stops it with a chance that stays away from "
                "0.");
          return fmt::format("A loop ends with probability 1, because {} is at most {} and has a chance to fall.",
                             text(step.progress.variant), text(step.progress.ceiling));
        },
        [&](const rule::WhileUnbounded& step) {
          return fmt::format(
              "A loop ends with probability 1, because {} has a chance to fall, and its mean does not grow.",
              text(step.progress.variant));
        },
        [&](const rule::WhileByRounds& step) {
          return fmt::format("A loop ends with probability 1, because its mean number of rounds is at most {}.",
                             text(step.rounds));
        },
        [&](const rule::Advance& step) { return paced(step.pace); },
        [&](const rule::AdvanceAlmostSurely& step) {
          return paced(step.pace) + " Each loop ends with probability 1.";
        },
        [&](const rule::Nest& step) {
          return fmt::format("Each outer round on the {} stands for several rounds of the other loop.",
                             name_of(step.side));
        },
        [&](const rule::WhileAsDraw& step) {
          return fmt::format("A loop stands for the draw {}.",
                             put_.in_text(math_.related(math_(on_side(step.variable, step.side)), sign::drawn,
                                                        math_(step.law.on_side(step.side)))));
        },
        [&](const rule::Split& step) {
          return fmt::format("The {} loop is split where {} fails.", name_of(step.side),
                             text(on_side(step.condition, step.side)));
        },
        [&](const rule::Call& step) {
          return fmt::format("Two calls are coupled by {}.", put_.code(step.by->name));
        },
        [&](const rule::CallAtCost& step) {
          return fmt::format("Two calls return the same, at the cost that {} gives.", put_.code(step.by->name));
        },
        [](const rule::WhileLed&) {
          return std::string(
              "Two loops run in step. If their guards differ, the left one decides, and the cost is infinite.");
        },
        [](const auto&) { return std::string(); }};
    return std::visit(describe, proof.step->rule);
  }

  /// In the order of the code. `where` are the cases that lead here.
  void add(const Proof& proof, const Terms& where) {
    if (const auto* split = proof.step->as<rule::Case>()) {
      add(proof.premises[0], joined(where, {split->condition}));
      return add(proof.premises[1], joined(where, {negation(split->condition)}));
    }
    const bool is_trailing = proof.step->is<rule::Sample>() || proof.step->is<rule::SampleOneSide>();
    if (is_trailing) add(proof.premises[0], where);
    if (std::string coupled = coupling_of(proof); !coupled.empty())
      add_unique(sentences, (where.empty() ? "Coupling: " : "Coupling, where " + text(lang::all_of(where)) + ": ") +
                                coupled + ".");
    if (const std::string loop = loop_of(proof); !loop.empty()) add_unique(sentences, loop);
    // The premise of a law has invariants and potentials of its own, which say little of the theorem.
    // In a round of one loop alone, nothing is coupled.
    const bool is_paced = proof.step->is<rule::Advance>() || proof.step->is<rule::AdvanceAlmostSurely>();
    for (std::size_t i = is_trailing || proof.law ? 1 : 0; i < proof.premises.size(); ++i) {
      if (!is_paced || i == 2 || i + 1 == proof.premises.size()) add(proof.premises[i], where);
    }
    if (const kernel::Formulas* invariant = proof.step->invariant()) add_invariant("Invariant:", *invariant);
    const std::vector<lang::Measure> measures = coupling_.measures();
    for (std::size_t i = 0;
         proof.step->potentials() != nullptr && i < std::min(measures.size(), proof.step->potentials()->size());
         ++i) {
      const Term& potential = (*proof.step->potentials())[i].value;
      const Terms outcomes = measures[i].conclusion->outcomes();
      add_unique(sentences,
                 fmt::format("Potential{}{}: the mean of {} does not grow in a round.",
                             outcomes.empty() ? "" : ", for each possible value " + text(lang::tuple(outcomes)),
                             measures[i].reversed ? ", for the opposite event" : "", text(potential)));
    }
  }

  const lang::Spec& spec_;
  const lang::Coupling& coupling_;
  const Notation& put_;
  Formulas math_;
  kernel::Tally tally_;
};

}  // namespace

Pieces idea_of(const lang::Spec& spec, const lang::Coupling& coupling, const kernel::Justified& proof,
               const Notation& notation) {
  constexpr std::size_t most = 12;
  IdeaWriter writer(spec, coupling, notation);
  writer.add(proof);
  if (writer.sentences.size() <= most) return writer.sentences;
  return joined(slice(writer.sentences, 0, most - 1),
                {fmt::format("The derivation has {} more such steps.", writer.sentences.size() - most + 1)});
}

}  // namespace couplet::artifact
