// The tactics of the calculus of potentials. They follow the runs that the kernel works out.
#include <fmt/core.h>

#include "couplet/surface/faults.hpp"

#include "product.hpp"

namespace couplet::emitter {
namespace {

using kernel::Future;
using kernel::Runs;
namespace form = lang::form;

/// `start` closes what is left of the code once its loops, and the branches with loops, are dealt with.
Script cut_at_loops(const lang::Block& block, const Future& after, const std::function<Script()>& start,
                    const Stretches& stretches, const Origin& where) {
  const auto last = std::ranges::find_if(block.rbegin(), block.rend(),
                                         [](const lang::StatementPtr& each) { return lang::has_loop({each}); });
  if (last == block.rend()) return start();
  const auto at = static_cast<std::size_t>(block.rend() - last) - 1;
  const lang::Statement& statement = **last;
  const Future rest = {joined(without_first(block, at + 1), after.code), after.loop};
  const Future from_here = {joined({*last}, rest.code), after.loop};
  Parts parts;
  Fields fields;
  if (statement.is<form::While>()) {
    fields = {{"stop", stretches.assertion(from_here)}};
    parts["exit"] = stretches.exit(statement, rest);
    parts["round"] = cut_at_loops(
        statement.body(), {{}, &statement}, [&] { return stretches.round(statement); }, stretches, where);
  } else {
    fields = {{"through", std::to_string(at + 1)},
              {"before", std::to_string(at)},
              {"after", stretches.assertion(rest)},
              {"branching", stretches.assertion(from_here)}};
    parts["first"] = cut_at_loops(
        statement.body(), rest,
        [&] {
          return fill("numbers/branch", {{"taken", true}}, where);
        },
        stretches, where);
    parts["second"] = cut_at_loops(
        statement.otherwise(), rest, [&] { return fill("numbers/branch", {}, where); }, stretches, where);
  }
  parts["rest"] = cut_at_loops(slice(block, 0, at), from_here, start, stretches, where);
  return fill(statement.is<form::While>() ? "numbers/while" : "numbers/if", fields, where, std::move(parts));
}

class PotentialWriter {
 public:
  PotentialWriter(Emitter& emitter, GoalWriter& goals, const CodeView& view, const kernel::Calculus& calculus)
      : emitter_(emitter),
        goals_(goals),
        view_(view),
        calculus_(calculus),
        own_(view.own.in_style(Printer::Style::Arithmetic)),
        in_memory_(view.in_memory.in_style(Printer::Style::Arithmetic)) {}

  /// `round` is the loop that the code is a round of, or null.
  Script straight(const kernel::SideCondition& due, const Runs& runs, bool has_code, const lang::Statement* round,
                  bool guarded = true) {
    const Origin where = goals_.origin(due.obligation.blame.span);
    const auto at_stop = [&](const Runs& stop, const Terms& known, const Printer& printer) {
      return stop_at(stop, known, without_first(known, due.hypotheses.size()), round, printer, where);
    };
    Script compare = goals_.step_for(due.hypotheses, due.obligation).use(in_memory_, where, "pre");
    return fill("numbers/block",
                {{"frame", mapped(view_.frame_in_memory,
                                  [](const std::string& each) {
                                    return Fields{{"equation", each}};
                                  })},
                 {"code", has_code},
                 {"guarded", guarded},
                 {"mean", in_memory_(runs.mean, Printer::Atom)}},
                where,
                {{"compare", compare},
                 {"runs", emit_walk(emitter_, goals_, "Potentials.under", runs, due.hypotheses, in_memory_, at_stop,
                                    where)}});
  }

  std::string assertion(const Future& future) {
    return tree_of(
        calculus_.runs_of(future), "Xreal.Ep",
        [&](const Runs& runs, const Printer& printer) {
          const Terms parts = {lang::all_of(terms_of(runs.stop.known)), runs.stop.potential.value};
          append(emitter_.needs.terms, parts);
          const std::string frame = runs.loop == nullptr ? "" : join(view_.frame, " /\\ ");
          return fmt::format("Potentials.provided {} {}",
                             frame.empty()
                                 ? printer(parts[0], Printer::Atom)
                                 : fmt::format("({} /\\ {})", frame, printer(parts[0], Printer::Negation)),
                             printer(parts[1], Printer::Atom));
        },
        own_);
  }

 private:
  Script stop_at(const Runs& runs, const Terms& known, const Terms& path, const lang::Statement* round,
                 const Printer& printer, const Origin& where) {
    const kernel::Stop& stop = runs.stop;
    Parts parts;
    const bool has_sign = runs.loop != nullptr || view_.is_passage;
    if (has_sign) {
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
    return fill("numbers/stop", {{"final", !has_sign}, {"bounded", static_cast<bool>(stop.potential.bound)}}, where,
                std::move(parts));
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const CodeView& view_;
  const kernel::Calculus& calculus_;
  Printer own_;
  Printer in_memory_;
};

}  // namespace

Script emit_potential(Emitter& emitter, GoalWriter& goals, const CodeView& view, const kernel::Calculus& calculus,
                      const Origin& where) {
  PotentialWriter writer(emitter, goals, view, calculus);
  const Stretches stretches = {
      [&](const Future& future) { return writer.assertion(future); },
      [&] { return writer.straight(calculus.start(), calculus.whole(), true, nullptr, false); },
      [&](const lang::Statement& loop) {
        return writer.straight(calculus.round(loop), calculus.round_of(loop), true, &loop);
      },
      [&](const lang::Statement& loop, const Future& after) {
        return writer.straight(calculus.exit(loop, after), calculus.runs_of(after), false, nullptr);
      }};
  return emit_stretches(calculus.product().code, stretches, where);
}

Script emit_stretches(const lang::Block& code, const Stretches& stretches, const Origin& where) {
  return cut_at_loops(code, {}, stretches.start, stretches, where);
}

}  // namespace couplet::emitter
