// The tactics of the calculus of potentials. They follow the runs that the kernel works out.
#include <fmt/core.h>

#include "couplet/surface/faults.hpp"

#include "product.hpp"

namespace couplet::emitter {
namespace {

using kernel::Future;
using kernel::Runs;
namespace form = lang::form;
using Shape = lang::Distribution::Kind;

/// The runs as a term: `bind` joins a draw to what follows it, and `leaf` prints a stop.
std::string tree_of(const Runs& runs, const char* bind,
                    const std::function<std::string(const Runs&, const Printer&)>& leaf, Printer printer) {
  if (runs.kind == Runs::Kind::Stop) return leaf(runs, printer);
  if (runs.kind == Runs::Kind::Choice) {
    return fmt::format("if {} then ({}) else ({})", printer(runs.subject, Printer::Implication),
                       tree_of(runs.next[0], bind, leaf, printer), tree_of(runs.next[1], bind, leaf, printer));
  }
  const std::string distribution = printer(runs.distribution, true);
  printer.introduce(runs.subject);
  return fmt::format("{} {} (fun{} => {})", bind, distribution, printer.declarations({runs.subject}),
                     tree_of(runs.next[0], bind, leaf, printer));
}

/// Walks runs, with what is known on the way in the context.
class Walker {
 public:
  using AtStop = std::function<Script(const Runs&, const Terms& known, const Printer&)>;

  /// The lemmas that it applies have names that start with `family`.
  Walker(Emitter& emitter, GoalWriter& goals, std::string family, AtStop at_stop, Origin where)
      : emitter_(emitter),
        goals_(goals),
        family_(std::move(family)),
        at_stop_(std::move(at_stop)),
        where_(std::move(where)) {}

  Script walk(const Runs& runs, const Terms& known, Printer printer) {
    emitter_.needs.terms.push_back(runs.mean);
    if (runs.kind == Runs::Kind::Stop) return at_stop_(runs, known, printer);
    Fields fields = {
        {"family", family_},
        {"name", printer.fresh(runs.kind == Runs::Kind::Draw ? "drawn " + stem_of(runs.subject) : "branch")}};
    if (runs.distribution.is_unlisted()) return draw_in_steps(runs, known, std::move(printer), std::move(fields));
    if (runs.kind == Runs::Kind::Draw) return draw(runs, known, std::move(printer), std::move(fields));
    Script first = walk(runs.next[0], joined(known, {runs.subject}), printer);
    return fill("numbers/choice", fields, where_,
                {{"first", first}, {"rest", walk(runs.next[1], joined(known, {negation(runs.subject)}), printer)}});
  }

  static Script show(GoalWriter& goals, const Terms& known, const kernel::Obligations& obligations,
                     const Printer& printer, const Origin& where) {
    GoalWriter::Goal goal = {known, obligations};
    goal.bound = free_variables(goal.terms());
    return goals.close(goal, printer, where);
  }

 private:
  Script draw_in_steps(const Runs& runs, const Terms& known, Printer printer, Fields fields) {
    const std::vector<lang::Row> steps = kernel::steps_of(runs.subject, runs.next[0].mean).value();
    const auto printed = mapped(without_first(steps, 1), [&](const lang::Row& step) {
      return fmt::format("({}, {})", printer(lang::Lambda{runs.subject, step.value}),
                         printer(step.weight, Printer::Implication));
    });
    fields.values.insert({{"exact", family_ != "Potentials.under"},
                          {"value", printer(lang::Lambda{runs.subject, runs.next[0].mean})},
                          {"base", printer(steps[0].weight, Printer::Atom)},
                          {"steps", join(printed, "; ")},
                          {"lossless", emitter_.names.lemma_of(*runs.distribution.masses, "lossless")}});
    fields.values["sample"] = printer.introduce(runs.subject);
    return fill("numbers/steps", fields, where_,
                {{"rest", walk(runs.next[0], joined(known, {runs.distribution.supports(runs.subject)}), printer)}});
  }

  Script draw(const Runs& runs, const Terms& known, Printer printer, Fields fields) {
    const lang::Distribution& distribution = runs.distribution;
    constexpr std::array switches = {"coin", "range", "biased", "table", "finite"};
    const auto kind = static_cast<std::size_t>(distribution.kind);

    const bool table = distribution.is(Shape::Table);
    const std::string proper_name = printer.fresh("weights " + stem_of(runs.subject));
    fields.values.insert(
        {{switches.at(kind), true},
         {"weighted", !distribution.is(Shape::Coin) && !distribution.is(Shape::Range)},
         {"mass", mass_lemma(emitter_, distribution)},
         {"values",
          join(mapped(values_of(distribution.type()), [&](const Term& each) { return printer(each); }), "; ")},
         {"rows", table ? printer(distribution.rows()) : ""},
         {"proper_name", proper_name},
         {"value", printer(lang::Lambda{runs.subject, runs.next[0].mean})}});
    const kernel::Obligation proper = {distribution.proper(), {runs.span, "weights"}};
    Script is_proper = distribution.is(Shape::Coin) ? Script()
                                                    : have(proper_name, printer(distribution.proper()),
                                                           show(goals_, known, {proper}, printer, where_), where_);
    fields.values["sample"] = printer.introduce(runs.subject);
    return fill(
        "numbers/draw", fields, where_,
        {{"is_proper", is_proper},
         {"rest", walk(runs.next[0], joined(known, conjuncts(distribution.supports(runs.subject))), printer)}});
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  std::string family_;
  AtStop at_stop_;
  Origin where_;
};

class PotentialWriter {
 public:
  PotentialWriter(Emitter& emitter, GoalWriter& goals, const ProductModule& module,
                  const kernel::Calculus& calculus, const Origin& where)
      : emitter_(emitter),
        goals_(goals),
        calculus_(calculus),
        where_(where),
        own_(module.printer(emitter.words, "").in_style(Printer::Style::Arithmetic)),
        in_memory_(module.printer(emitter.words, "{hr}").in_style(Printer::Style::Arithmetic)) {}

  /// `start` closes what is left of the code once its loops, and the branches with loops, are dealt with.
  Script code(const lang::Block& block, const Future& after, const std::function<Script()>& start) {
    const auto has_loop = [](const lang::StatementPtr& each) {
      return !lang::statements_of<form::While>({each}).empty();
    };
    const auto last = std::ranges::find_if(block.rbegin(), block.rend(), has_loop);
    if (last == block.rend()) return start();
    const auto at = static_cast<std::size_t>(block.rend() - last) - 1;
    const lang::Statement& statement = **last;
    const Future rest = {joined(without_first(block, at + 1), after.code), after.loop};
    const Future from_here = {joined({*last}, rest.code), after.loop};
    Parts parts;
    Fields fields;
    if (statement.is<form::While>()) {
      fields = {{"stop", assertion(from_here)}};
      parts["exit"] = straight(calculus_.exit(statement, rest), calculus_.runs_of(rest), false, nullptr);
      parts["round"] = code(statement.body(), {{}, &statement}, [&] {
        return straight(calculus_.round(statement), calculus_.round_of(statement), true, &statement);
      });
    } else {
      fields = {{"through", std::to_string(at + 1)},
                {"before", std::to_string(at)},
                {"after", assertion(rest)},
                {"branching", assertion(from_here)}};
      parts["first"] = code(statement.body(), rest, [&] {
        return fill("numbers/branch", {{"taken", true}}, where_);
      });
      parts["second"] = code(statement.otherwise(), rest, [&] { return fill("numbers/branch", {}, where_); });
    }
    parts["rest"] = code(slice(block, 0, at), from_here, start);
    return fill(statement.is<form::While>() ? "numbers/while" : "numbers/if", fields, where_, std::move(parts));
  }

  /// `round` is the loop that the code is a round of, or null.
  Script straight(const kernel::SideCondition& due, const Runs& runs, bool has_code, const lang::Statement* round,
                  bool guarded = true) {
    const Origin where = goals_.origin(due.obligation.blame.span);
    const auto at_stop = [&](const Runs& stop, const Terms& known, const Printer& printer) {
      return stop_at(stop, known, without_first(known, due.hypotheses.size()), round, printer, where);
    };
    Script compare = goals_.step_for(due.hypotheses, due.obligation).use(in_memory_, where, "pre");
    return fill(
        "numbers/block", {{"code", has_code}, {"guarded", guarded}, {"mean", in_memory_(runs.mean, Printer::Atom)}},
        where,
        {{"compare", compare},
         {"runs",
          Walker(emitter_, goals_, "Potentials.under", at_stop, where).walk(runs, due.hypotheses, in_memory_)}});
  }

 private:
  std::string assertion(const Future& future) {
    return tree_of(
        calculus_.runs_of(future), "Xreal.Ep",
        [&](const Runs& runs, const Printer& printer) {
          const Terms parts = {lang::all_of(terms_of(runs.stop.known)), runs.stop.potential.value};
          append(emitter_.needs.terms, parts);
          return fmt::format("Potentials.provided {} {}", printer(parts[0], Printer::Atom),
                             printer(parts[1], Printer::Atom));
        },
        own_);
  }

  Script stop_at(const Runs& runs, const Terms& known, const Terms& path, const lang::Statement* round,
                 const Printer& printer, const Origin& where) {
    const kernel::Stop& stop = runs.stop;
    Parts parts;
    if (runs.loop != nullptr) {
      const kernel::SideCondition sign = calculus_.sign(runs.loop);
      StepLemma lemma = goals_.step_for(sign.hypotheses, sign.obligation);
      lemma.arguments = substitute(lemma.arguments, runs.state);
      parts["sign"] = lemma.use(printer, where, "holds");
    }
    if (stop.potential.bound) {
      const kernel::SideCondition within = calculus_.within_bound(round, path, stop);
      parts["bound"] = goals_.step_for(within.hypotheses, within.obligation).use(printer, where);
    }
    parts["known"] = emit_arrival(goals_, stop, known, printer, where);
    return fill("numbers/stop",
                {{"final", runs.loop == nullptr}, {"bounded", static_cast<bool>(stop.potential.bound)}}, where,
                std::move(parts));
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const kernel::Calculus& calculus_;
  const Origin& where_;
  Printer own_;
  Printer in_memory_;
};

}  // namespace

Script emit_arrival(GoalWriter& goals, const kernel::Stop& stop, const Terms& known, const Printer& printer,
                    const Origin& where) {
  kernel::Obligations kept;
  for (const kernel::Formula& formula : stop.known) {
    for (const Term& part : conjuncts(formula.term)) kept.push_back({part, {formula.span, "invariant"}});
  }
  return Walker::show(goals, known, kept, printer, where);
}

Script emit_potential(Emitter& emitter, GoalWriter& goals, const ProductModule& module,
                      const kernel::Calculus& calculus, const Origin& where) {
  PotentialWriter writer(emitter, goals, module, calculus, where);
  const lang::Block& code = module.product.code;
  return writer.code(code, {},
                     [&] { return writer.straight(calculus.start(), calculus.whole(), true, nullptr, false); });
}

std::string law_of(const Runs& runs, const Term& result, const Printer& printer) {
  return tree_of(
      runs, "dlet",
      [&](const Runs& stop, const Printer& inner) {
        return "dunit " + inner(substitute(result, stop.state), Printer::Atom);
      },
      printer.in_style(Printer::Style::Arithmetic));
}

bool has_unlisted_draw(const Runs& runs) {
  return runs.distribution.is_unlisted() || std::ranges::any_of(runs.next, has_unlisted_draw);
}

Script emit_exact_mean(Emitter& emitter, GoalWriter& goals, const Runs& runs, const Terms& known,
                       const Printer& printer, const Origin& where) {
  const std::string family = has_unlisted_draw(runs) ? "Steps.chance" : "Exact.mean";
  const auto at_stop = [&](const Runs& /*stop*/, const Terms& /*known*/, const Printer& /*printer*/) {
    return fill("numbers/point", {{"family", family}}, where);
  };
  return Walker(emitter, goals, family, at_stop, where)
      .walk(runs, known, printer.in_style(Printer::Style::Arithmetic));
}

}  // namespace couplet::emitter
