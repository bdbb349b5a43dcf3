// That some draws give a law, since they can be read backwards. A run of them is a sample, paired with a run of the
// rest, down to `tt`.
#include <fmt/core.h>

#include "distributions.hpp"
#include "patterns.hpp"
#include "reversals.hpp"

namespace couplet::emitter {
namespace {

using kernel::Drawn;

std::string runs_of(const std::vector<Drawn>& draws, Printer printer) {
  if (draws.empty()) return "(dunit tt)";
  const std::string law = printer(draws[0].law, true);
  printer.introduce(draws[0].sample);
  return fmt::format("(Balance.before {} (fun{} => {}))", law, printer.declarations({draws[0].sample}),
                     runs_of(without_first(draws, 1), printer));
}

/// `parts` as one run, or as the pattern that names the parts of one.
std::string nested(const std::vector<std::string>& parts, const char* pair, const std::string& end) {
  std::string text = end;
  for (auto each = parts.rbegin(); each != parts.rend(); ++each)
    text = fmt::format(fmt::runtime(pair), *each, text);
  return text;
}

class BalanceWriter {
 public:
  BalanceWriter(Emitter& emitter, GoalWriter& goals, const BalanceLemma& lemma)
      : emitter_(emitter),
        goals_(goals),
        lemma_(lemma),
        balance_(lemma.balance),
        where_(goals.origin(lemma.span)),
        printer_(lemma.printer) {}

  Script write() {
    Fields fields = {{"name", lemma_.name},
                     {"parameters", printer_.declarations(lemma_.parameters)},
                     {"given", printer_(lemma_.given, Printer::Disjunction)},
                     {"counts", static_cast<bool>(lemma_.counter)},
                     {"assumed", known_}};
    if (lemma_.counter) add_counter(fields);
    const std::size_t draws = balance_.forward.size();
    Printer reversing = printer_;
    reversing.introduce(balance_.backward[0].sample);
    fields.values.insert(
        {{"tree", nested_draws(balance_.forward, balance_.images[0], printer_)},
         {"law", printer_(balance_.backward[0].law)},
         {"runs", runs_of(balance_.forward, printer_)},
         {"back", fmt::format("(fun{} => {})", reversing.declarations({balance_.backward[0].sample}),
                              runs_of(without_first(balance_.backward, 1), reversing))},
         {"draws", draws > 0},
         {"inner", std::vector<Fields>(draws > 0 ? draws - 1 : 0)}});
    if (is_unchanged())
      return fill("laws/unchanged", emitter_.heading(lemma_.span, lemma_.purpose, fields), where_);
    add_functions(fields);
    Script merged = one_to_one(fields);
    return fill("laws/balance", emitter_.heading(lemma_.span, lemma_.purpose, fields), where_,
                {{"merged", std::move(merged)}, {"masses", masses()}});
  }

 private:
  /// Whether there is one draw, from the law itself, and nothing is done to its sample.
  [[nodiscard]] bool is_unchanged() const {
    return !lemma_.counter && balance_.forward.size() == 1 && balance_.images[0] == balance_.forward[0].sample &&
           balance_.forward[0].law == balance_.backward[0].law;
  }

  /// A term which shows that a law is proper. `script` gets what that rests on.
  std::string shown_proper(const std::string& stem, const kernel::SideCondition& due, Script& script) {
    if (due.obligation.formula.is_true()) return "Families.evident";
    std::string name = printer_.fresh("weights " + stem);
    script = have_condition(goals_, name, due, known_, printer_);
    return name;
  }

  void add_counter(Fields& fields) {
    const std::string counter = printer_.introduce(lemma_.counter);
    const std::string inside = printer_.fresh("inside");
    const auto ends = mapped(without_first(balance_.known, balance_.known.size() - 2),
                             [&](const Term& each) { return printer_(each, Printer::Negation); });
    fields.values["counter"] = printer_.declarations({lemma_.counter});
    fields.values["inside"] = join(ends, " /\\ ");
    fields.values["assumed"] = fmt::format("{} {} {}", known_, counter, inside);
    known_ += " " + inside;
  }

  /// Whether a run is possible, and its image.
  void add_functions(Fields& fields) const {
    Printer inner = printer_;
    const std::string run = inner.fresh("run");
    std::string rest = run;
    std::vector<std::string> types;
    std::vector<std::string> supports;
    for (const Drawn& each : balance_.forward) {
      inner.spell(each.sample, rest + ".`1");
      rest += ".`2";
      types.push_back(inner(each.sample.type(), true));
      supports.push_back(inner(each.law.supports(each.sample), Printer::Negation));
    }
    const auto images =
        mapped(balance_.images, [&](const Term& each) { return inner(each, Printer::Implication); });
    const std::string head = fmt::format("fun ({} : {}) =>", run, nested(types, "({} * {})", "unit"));
    fields.values["possible"] = fmt::format("({} {})", head, supports.empty() ? "true" : join(supports, " /\\ "));
    fields.values["image"] = fmt::format("({} {})", head, nested(images, "({}, {})", "tt"));
  }

  Script one_to_one(Fields& fields) const {
    Printer inner = printer_;
    const auto pattern = [&](const Terms& samples) {
      return nested(mapped(samples, [&](const Term& each) { return inner.introduce(each); }), "[{} {}]", "[]");
    };
    fields.values["one"] = pattern(mapped(balance_.forward, std::mem_fn(&Drawn::sample)));
    fields.values["other"] = pattern(balance_.others);
    const std::string apart =
        join({inner.fresh("possible"), inner.fresh("also_possible"), inner.fresh("alike")}, " ");
    const std::string same = inner.fresh("same");
    fields.values.insert({{"apart", apart}, {"same", same}});
    return have_condition(goals_, same, balance_.one_to_one, known_ + " " + apart, inner);
  }

  Script masses() {
    Script script;
    for (std::size_t i = 0; i < balance_.forward.size(); ++i)
      append(script, forward(balance_.forward[i], balance_.forward_proper[i]));
    append(script, fill("laws/drawn", {{"known", known_}}, where_));
    const lang::Bindings images =
        lang::bind(mapped(balance_.backward, std::mem_fn(&Drawn::sample)), balance_.images);
    for (std::size_t i = 0; i < balance_.backward.size(); ++i)
      append(script,
             backward(balance_.backward[i].law.at(images), balance_.images[i], balance_.backward_proper[i]));
    const std::string balanced = printer_.fresh("balanced");
    return joined(script,
                  fill("laws/weighed", {{"balanced", balanced}}, where_,
                       {{"is_balanced", have_condition(goals_, balanced, balance_.masses, known_, printer_)}}));
  }

  Script forward(const Drawn& draw, const kernel::SideCondition& due) {
    const LawLemmas lemmas = lemmas_of(emitter_, draw.law, printer_);
    Script is_proper;
    const std::string proper = shown_proper(stem_of(draw.sample), due, is_proper);
    const lang::Lambda mass = {draw.sample, draw.law.mass(draw.sample)};
    append(emitter_.needs.terms, joined(draw.law.args, {mass.body, draw.law.supports(draw.sample)}));
    emitter_.needs.laws.insert(draw.law.kind);
    const std::string possible = printer_.fresh("possible " + stem_of(draw.sample));
    known_ += " " + possible;
    // The elements of a list are made in order, so the sample has its name before its support is printed.
    const Fields fields = {{"masses", printer_(mass)},
                           {"sample", printer_.introduce(draw.sample)},
                           {"supported", printer_(draw.law.supports(draw.sample))},
                           {"drawn", Printer(printer_).fresh("drawn")},
                           {"possible", possible},
                           {"proper", proper},
                           {"lossless", lemmas.lossless},
                           {"mass", lemmas.mass},
                           {"support", lemmas.support}};
    return fill("laws/draw", fields, goals_.origin(draw.span), {{"is_proper", std::move(is_proper)}});
  }

  Script backward(const lang::Distribution& law, const Term& image, const kernel::SideCondition& due) {
    Script is_proper;
    const std::string proper = shown_proper("back", due, is_proper);
    append(emitter_.needs.terms, joined(law.args, {image, law.mass(image)}));
    emitter_.needs.laws.insert(law.kind);
    return fill("laws/reversed_draw",
                {{"value", printer_(law.mass(image), Printer::Atom)},
                 {"mass", lemmas_of(emitter_, law, printer_).mass},
                 {"image", printer_(image, Printer::Atom)},
                 {"proper", proper}},
                goals_.origin(due.obligation.blame.span), {{"is_proper", std::move(is_proper)}});
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const BalanceLemma& lemma_;
  const kernel::Balance& balance_;
  Origin where_;
  Printer printer_;
  /// The names of the hypotheses from which those of the side conditions follow.
  std::string known_ = "pre";
};

}  // namespace

std::string nested_draws(const std::vector<Drawn>& draws, const Term& value, Printer printer) {
  if (draws.empty()) return "dunit " + printer(value, Printer::Atom);
  const std::string law = printer(draws[0].law, true);
  printer.introduce(draws[0].sample);
  return fmt::format("{} {} (fun{} => {})", draws.size() == 1 ? "dmap" : "dlet", law,
                     printer.declarations({draws[0].sample}),
                     draws.size() == 1 ? printer(value) : nested_draws(without_first(draws, 1), value, printer));
}

void state_balance(Emitter& emitter, GoalWriter& goals, const BalanceLemma& lemma) {
  const Script script = BalanceWriter(emitter, goals, lemma).write();
  add_paragraph(emitter.helpers, script);
}

}  // namespace couplet::emitter
