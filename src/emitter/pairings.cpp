// The tactics for draws that are coupled by a map, by their order, or maximally. A lemma shows that the coupling
// exists.
#include <fmt/core.h>

#include "maximal.hpp"

namespace couplet::emitter {
namespace {

using Shape = lang::Distribution::Kind;

class PairingWriter {
 public:
  PairingWriter(Emitter& emitter, GoalWriter& goals, const kernel::Proof& proof, const Origin& where)
      : emitter_(emitter),
        goals_(goals),
        proof_(proof),
        where_(where),
        whole_{proof.pre, proof.obligations, proof.ghosts, "skip"},
        inside_(Printer(emitter.words).in_context()) {
    for (const Side side : both_sides) laws_[side] = proof.code[side].at(0)->distribution().on_side(side);
  }

  void describe(Fields& fields, Parts& parts) {
    const Pair<Type> types = {laws_.left.type(), laws_.right.type()};
    std::vector<Pair<Type>>& pairings = emitter_.needs.pairings;
    add_unique(pairings, types);
    const auto* step = proof_.step->as<kernel::rule::SampleMap>();
    Printer relating = inside_;
    for (const Side side : both_sides) relating.introduce(proof_.samples[side]);
    Fields entry = {{"theory", emitter_.names.of_pairing(static_cast<std::size_t>(
                                   std::ranges::find(pairings, types) - pairings.begin()))},
                    {"relation", fmt::format("(fun{} => {})",
                                             relating.declarations({proof_.samples.left, proof_.samples.right}),
                                             relating(emitter_.needs.terms.emplace_back(relation())))}};
    for (const Side side : both_sides) {
      const lang::Statement& draw = *proof_.code[side][0];
      entry.values[fmt::format("variable{}", number_of(side))] = inside_(draw.target());
      entry.values[fmt::format("distribution{}", number_of(side))] = inside_(draw.distribution());
    }
    Script enter = fill("rules/enter", goals_.opening(whole_, inside_), where_);
    // The kernel lists that the two draws are proper, then what the rule itself needs, and then what follows.
    for (const Side side : both_sides)
      fields.values[fmt::format("proper{}", number_of(side))] = proper_[side] = next_fact("proper");
    if (proof_.step->is<kernel::rule::SampleMaximal>()) add_laws(both_laws(), fields);
    if (step != nullptr)
      laws_.left.is(Shape::Maximal) ? describe_marginal(*step, fields) : describe_map(*step, fields);
    parts["entry"] = fill("rules/pairing", entry, where_, {{"enter", std::move(enter)}, {"facts", facts_}});
    parts["after"] = goals_.close(
        {proof_.pre, without_first(proof_.obligations, stated_), joined(proof_.ghosts, whole_.program_variables())},
        inside_, where_);
  }

 private:
  [[nodiscard]] lang::Compound both_laws() const { return {Shape::Maximal, {laws_.left, laws_.right}}; }

  /// What the rule says of the two samples.
  [[nodiscard]] Term relation() const {
    const Pair<Term>& samples = proof_.samples;
    if (const auto* step = proof_.step->as<kernel::rule::SampleMap>()) {
      return lang::all_of({laws_[step->side].supports(samples[step->side]),
                           equal(samples[opposite(step->side)], step->map(samples[step->side]))});
    }
    if (proof_.step->is<kernel::rule::SampleMonotone>()) return kernel::in_order(laws_, samples);
    return both_laws().supports(lang::tuple({samples.left, samples.right}));
  }

  void add_laws(const lang::Compound& pair, Fields& fields) {
    const std::string name = inside_.fresh("laws");
    fields.values["laws"] = name;
    append(facts_, emit_two_laws(emitter_, pair, name, proper_.left + " " + proper_.right, inside_, where_));
  }

  /// The right sample is a part of a maximal pair. The theory has its law, so the rule's own conditions are
  /// skipped.
  void describe_marginal(const kernel::rule::SampleMap& step, Fields& fields) {
    stated_ += 1 + kernel::preimages_of(step.map, laws_.left, proof_.samples.right).size();
    fields.values["which"] = std::string(step.map.body == project(step.map.parameter, 0) ? "first" : "second");
    add_laws(parts_of(laws_.left), fields);
  }

  /// Proves the next obligation, for each value of `sample` if there is one, and returns its name.
  std::string next_fact(const std::string& stem, const Term& sample = {}) {
    const kernel::Obligation& obligation = proof_.obligations.at(stated_++);
    std::string name = inside_.fresh(stem);
    const Origin blamed = {where_.theorem, obligation.blame.span, {obligation.blame}, where_.step};
    Printer printer = inside_;
    Script steps;
    if (sample) steps.push_back({"move=> " + printer.introduce(sample) + ".", blamed});
    append(steps, obligation.formula.is_true()
                      ? Script{{"done.", blamed}}
                      : goals_.step_for(proof_.pre, obligation).use(printer, blamed, "pre"));
    const std::string formula =
        (sample ? "forall" + printer.declarations({sample}) + ", " : "") + printer(obligation.formula);
    append(facts_, have(name, formula, steps, blamed));
    return name;
  }

  void describe_map(const kernel::rule::SampleMap& step, Fields& fields) {
    const Side other = opposite(step.side);
    const lang::Distribution& source = laws_[step.side];
    const lang::Distribution& target = laws_[other];
    const bool counted = source.is(Shape::Range);
    const bool listed = !values_of(target.type()).empty();
    fields.values["into"] = next_fact("within", proof_.samples[step.side]);
    std::vector<kernel::Preimage> preimages = kernel::preimages_of(step.map, source, proof_.samples[other]);
    auto facts = mapped(
        preimages, [&](const kernel::Preimage& each) { return next_fact("rare", listed ? Term() : each.value); });
    // EasyCrypt takes `true` first.
    if (target.type().is(Kind::Bool)) {
      std::ranges::reverse(preimages);
      std::ranges::reverse(facts);
    }
    Printer printer = inside_;
    const std::string value = printer.introduce(proof_.samples[other]);
    std::vector<Fields> cases;
    for (const kernel::Preimage& each : preimages) {
      const std::string& fact = facts[cases.size()];
      cases.push_back({{"more", cases.size() + 1 < preimages.size()},
                       {"event", printer(lang::Lambda{step.map.parameter, each.event})},
                       {"chance", printer(emitter_.needs.terms.emplace_back(each.chance), Printer::Atom)},
                       {"fact", listed ? fact : fmt::format("({} {})", fact, value)}});
    }
    fields.values.insert(
        {{"value", value},
         {"sample", printer.introduce(proof_.samples[step.side])},
         {"target", printer(target, true)},
         {"support", printer(target.supports(proof_.samples[other]), Printer::Disjunction)},
         {"range", target.is(Shape::Range)},
         {"counted", counted},
         {"sized", counted && target.is(Shape::Range)},
         {"listed", listed},
         {"mass", mass_lemma(emitter_, target)},
         {"proper", proper_[other]},
         {"propers", proper_.left + " " + proper_.right},
         {"direction", std::string(step.side == Side::Left ? "forwards" : "backwards")},
         {"map", printer(step.map)},
         {"lossless", counted ? fmt::format("(dinter_ll _ _ {})", proper_[step.side])
                              : emitter_.names.lemma_of(*source.masses, "lossless")},
         {"measure", counted ? fmt::format("(Pairing.range_chance _ _ _ {})", proper_[step.side]) : "eq_refl"},
         {"preimages", cases}});
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const kernel::Proof& proof_;
  const Origin& where_;
  GoalWriter::Goal whole_;
  /// For the context in which the memories and the facts are.
  Printer inside_;
  Pair<lang::Distribution> laws_;
  Pair<std::string> proper_;
  Script facts_;
  std::size_t stated_ = 0;
};

}  // namespace

void describe_pairing(Emitter& emitter, GoalWriter& goals, const kernel::Proof& proof, const Origin& where,
                      Fields& fields, Parts& parts) {
  PairingWriter(emitter, goals, proof, where).describe(fields, parts);
}

}  // namespace couplet::emitter
