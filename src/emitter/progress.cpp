// The tactics that show a round likely to lower its variant. They follow the runs that the kernel works out.
#include "couplet/trusted/kernel/progress.hpp"

#include "loops.hpp"
#include "product.hpp"

namespace couplet::emitter {
namespace {

using kernel::Descent;
namespace form = lang::form;

class LuckWriter {
 public:
  LuckWriter(Emitter& emitter, Origin where) : emitter_(emitter), where_(std::move(where)) {}

  Script runs(const Descent& luck, Printer printer) {
    emitter_.needs.terms.push_back(luck.enough);
    if (luck.kind == Descent::Kind::End) return fill("loops/lucky_end", {}, where_);
    if (luck.kind == Descent::Kind::Choice)
      return fill("loops/lucky_choice", {}, where_,
                  {{"first", runs(luck.next[0], printer)}, {"rest", runs(luck.next[1], printer)}});
    const Term& after = luck.next[0].enough;
    if (luck.is_by_event() && mentions(after, luck.subject)) {
      Fields fields = {{"after", printer(lang::Lambda{luck.subject, after})},
                       {"chance", printer(luck.distribution.chance(luck.subject, after), Printer::Atom)}};
      fields.values["sample"] = printer.introduce(luck.subject);
      return fill("loops/lucky_event", fields, where_, {{"rest", runs(luck.next[0], printer)}});
    }
    const Term mass = emitter_.needs.terms.emplace_back(luck.distribution.mass(luck.subject));
    const Terms& samples = luck.lucky.samples;
    Fields fields = {
        {"idle", !mentions(after, luck.subject)},
        {"each", !luck.lucky.needed},
        {"some", luck.lucky.needed && samples.empty()},
        {"among", luck.lucky.needed && !samples.empty()},
        {"samples",
         "[" + join(mapped(samples, [&](const Term& each) { return printer(each, Printer::Implication); }), "; ") +
             "]"},
        {"masses", printer(lang::Lambda{luck.subject, mass})},
        {"after", printer(lang::Lambda{luck.subject, after})},
        {"mass", mass_lemma(emitter_, luck.distribution)}};
    fields.values["sample"] = printer.introduce(luck.subject);
    return fill("loops/lucky_draw", fields, where_, {{"rest", runs(luck.next[0], printer)}});
  }

  /// Code that writes nothing that `bound` reads.
  Script kept(const lang::Block& code, const std::string& bound) {
    const auto last =
        std::ranges::find_if(code.rbegin(), code.rend(), [](const auto& each) { return lang::has_loop({each}); });
    if (last == code.rend()) return fill("loops/kept", {}, where_);
    const auto at = static_cast<std::size_t>(code.rend() - last) - 1;
    return past(code, at, bound, kept({}, bound), kept(slice(code, 0, at), bound));
  }

  /// Cuts the code on both sides of the statement at `at`, which has a loop.
  Script past(const lang::Block& code, std::size_t at, const std::string& bound, Script after, Script before) {
    const lang::Statement& statement = *code[at];
    const Fields fields = {{"bound", bound}, {"through", std::to_string(at + 1)}, {"before", std::to_string(at)}};
    Script inner = fill(statement.is<form::While>() ? "loops/kept_while" : "loops/kept_if", fields, where_,
                        {{"first", kept(statement.body(), bound)}, {"second", kept(statement.otherwise(), bound)}});
    return fill("loops/past_loop", fields, where_,
                {{"after", std::move(after)}, {"inner", std::move(inner)}, {"rest", std::move(before)}});
  }

 private:
  Emitter& emitter_;
  Origin where_;
};

}  // namespace

std::size_t lucky_draws(const lang::Block& body) {
  return statements_of<form::Sample>(
             filtered(body, [](const lang::StatementPtr& each) { return !lang::has_loop({each}); }))
      .size();
}

Script emit_luck(Emitter& emitter, GoalWriter& goals, const lang::Statement& loop, Side side,
                 const kernel::Progress& progress, const kernel::SideCondition& due, const Term& before,
                 const Terms& variables, const Printer& printer) {
  const CodeView view = view_of(variables, side, printer);
  const Printer& in_code = view.own;
  const Printer& in_memory = view.in_memory;
  const Origin where = goals.origin(progress.span, {due.obligation});
  LuckWriter writer(emitter, where);
  Terms known = joined(due.hypotheses, {equal(progress.variant, before)});
  Script script;
  for (const kernel::Leg& leg : legs_of(loop, side, progress, before)) {
    GoalWriter::Goal goal = {known, {{leg.descent.enough, due.obligation.blame}}};
    goal.bound = free_variables(goal.terms());
    Script own =
        fill("loops/leg", {{"enough", in_memory(leg.descent.enough, Printer::Atom)}}, where,
             {{"close", goals.close(goal, in_memory, where)}, {"runs", writer.runs(leg.descent, in_memory)}});
    if (leg.first > 0) {
      const std::string bound =
          fmt::format("(Luck.unlucky {} {} {})", printer(progress.floor, Printer::Atom),
                      lucky_draws(without_first(loop.body(), leg.first)), in_code(known[0], Printer::Atom));
      own = writer.past(loop.body(), leg.first - 1, bound, std::move(own), std::move(script));
    }
    script = std::move(own);
    known = {leg.goal};
  }
  return script;
}

}  // namespace couplet::emitter
