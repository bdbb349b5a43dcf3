// The hints that were inferred, as lines of a spec.
#include <fmt/core.h>

#include "couplet/surface/costs.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::lang {
namespace {

using Lines = std::vector<std::string>;

std::string print_draw_hint(const DrawHint& draw, const Style& style) {
  const std::string left = to_string(tuple(draw.variables.left));
  const std::string right = to_string(tuple(draw.variables.right));
  return fmt::format("couple {}{} by {}", left == right ? left : left + " ~ " + right,
                     draw.when ? " when " + to_string(draw.when, style) : "", to_string(draw.strategy, style));
}

/// Those that change the shape of loops.
void add_shapes(const Hints& hints, const Spec& spec, Lines& lines) {
  for (const SplitHint& split : hints.splits) {
    if (!split.inferred) continue;
    lines.push_back(fmt::format("split {}{{{}}} at {} as {}, {}", split.loop, number_of(split.side),
                                to_string(split.condition, exactly_in(spec)), split.first, split.second));
  }
  for (const NestHint& nest : hints.nests) {
    if (!nest.inferred) continue;
    lines.push_back(fmt::format("nest {}{{{}}} in {} by {} as {}", nest.loop, number_of(nest.side), nest.outer,
                                to_string(nest.rounds, exactly_in(spec)), nest.part));
  }
  for (const UnrollHint& unroll : hints.unrolls) {
    if (unroll.inferred) lines.push_back("unroll " + to_string(oriented(unroll.side, unroll.loop)));
  }
  for (const LawHint& each : hints.laws) {
    if (!each.inferred) continue;
    lines.push_back(fmt::format("law at {}: {} ~~ {}", to_string(oriented(each.side, each.loop)),
                                each.draw->target().name(),
                                to_string(each.draw->distribution(), exactly_in(spec))));
  }
}

void add_loop(const LoopHint& loop, const std::string& place, const Terms& outcomes, const Spec& spec,
              Lines& lines) {
  const auto text = [&](const Term& term) { return to_string(term, exactly_in(spec)); };
  for (const Side side : both_sides) {
    if (loop.advance[side].inferred)
      lines.push_back(fmt::format("advance{} {} when {}", place, name_of(side), text(loop.advance[side].term)));
  }
  for (const Clause& invariant : loop.invariants) {
    if (invariant.inferred) lines.push_back(fmt::format("invariant{} {}", place, text(invariant.term)));
  }
  if (const auto& variant = loop.variant; variant && variant->inferred) {
    lines.push_back(fmt::format("variant{} {}", place, text(variant->term)));
    if (variant->range == VariantHint::Range::Unbounded) {
      lines.back() += " without bound";
    } else if (variant->ceiling) {
      lines.back() +=
          " up to " + text(variant->ceiling) + (variant->range == VariantHint::Range::Fading ? " / potential" : "");
    }
  }
  if (loop.rounds.inferred) lines.push_back(fmt::format("rounds{} {}", place, text(loop.rounds.term)));
  for (const PotentialHint& each : loop.potentials) {
    if (!each.value.inferred) continue;
    const auto outcome =
        std::ranges::find_if(outcomes, [&](const Term& value) { return mentions(each.value.term, value); });
    if (outcome != outcomes.end()) {
      const Lambda named = printable({*outcome, each.value.term}, exactly_in(spec));
      lines.push_back(fmt::format("potential{} fun {} -> {}", place, text(named.parameter), text(named.body)));
      continue;
    }
    lines.push_back(each.rate ? fmt::format("contracts{} {} by {}", place, text(each.value.term), text(each.rate))
                              : fmt::format("potential{} {}", place, text(each.value.term)));
  }
}

void add_path(const PathHint& path, const Spec& spec, Lines& lines) {
  const auto text = [&](const Term& term) {
    return to_string(move_side(term, Side::Left, Side::Own), exactly_in(spec));
  };
  const std::string cells =
      path.ends.empty() ? ""
                        : fmt::format("[{}..{}] at {}", text(path.ends[0]), text(path.ends[1]), path.cell.name());
  const std::string weight = path.weight ? " weight " + text(path.weight) : "";
  if (path.inferred)
    lines.push_back(fmt::format("path over {}{}{} by {}", path.variable.name(), cells, weight, text(path.rate)));
  for (const Clause& invariant : path.invariants) {
    if (invariant.inferred) lines.push_back("invariant " + text(invariant.term));
  }
}

void add_laws(const Hints& hints, const Coupling& claim, const Spec& spec, Lines& lines) {
  const bool has_one_loop = statements_of<form::While>(claim.programs.left->body).size() == 1;
  for (const CarriedHint& each : hints.carried) {
    if (!each.inferred) continue;
    lines.push_back(fmt::format("invariant{} {} ~~ {}", has_one_loop ? "" : " at " + each.loop + ":",
                                to_string(tuple(each.state)), to_string(each.law, exactly_in(spec))));
  }
  for (const ReverseHint& each : hints.reverses) {
    if (!each.inferred) continue;
    const std::string& name = each.draw->label.empty() ? each.draw->target().name() : each.draw->label;
    if (each.value) lines.push_back(fmt::format("reverse {} := {}", name, to_string(each.value, exactly_in(spec))));
    if (each.law) lines.push_back(fmt::format("reverse {} ~~ {}", name, to_string(*each.law, exactly_in(spec))));
  }
}

}  // namespace

Lines inferred_lines(const Hints& hints, const Coupling& coupling, const Spec& spec) {
  Lines lines;
  for (const DeferHint& each : hints.deferrals) {
    if (each.inferred)
      lines.push_back(fmt::format("defer {} as {}", to_string(on_side(each.step.table, each.step.side)),
                                  each.step.fresh.name()));
  }
  if (hints.ratio && !hints.ratio->names_output &&
      contains(free_variables(hints.terms()), coupling.ratio()->outcome))
    lines.push_back("for each output " + coupling.ratio()->outcome.name());
  add_shapes(hints, spec, lines);
  if (hints.path) add_path(*hints.path, spec, lines);
  add_laws(hints, coupling, spec, lines);
  // The loops of a callee count too, and so do those that a hint makes.
  const auto has_one_loop = [&](Side side) {
    return statements_of<form::While>(coupling.programs[side]->body).size() <= 1 && hints.splits.empty() &&
           hints.nests.empty();
  };
  for (LoopHint loop : hints.loops) {
    for (Clause& each : loop.invariants) each.term = hints.ratio ? as_hint(*hints.ratio, each.term) : each.term;
    const bool only_pair = hints.loops.size() == 1 && std::ranges::all_of(both_sides, has_one_loop) &&
                           loop.loops == LoopPair{"loop", coupling.is_claim() ? "" : "loop"};
    const std::string place = only_pair ? "" : fmt::format(" at {}:", to_string(loop.loops));
    // Even an empty invariant says which loops are paired.
    if (loop.inferred && loop.invariants.empty() && !loop.variant && !loop.advances() && !only_pair &&
        !coupling.is_claim())
      lines.push_back("invariant" + place + " true");
    add_loop(loop, place, without_first(coupling.outcomes(), coupling.parameters.size()), spec, lines);
  }
  if (const auto& stopping = hints.stopping; stopping && stopping->limit.inferred)
    lines.push_back((stopping->is_on_moves ? "moves by " : "stays within ") +
                    to_string(stopping->limit.term, exactly_in(spec)));
  for (const DrawHint& draw : hints.draws) {
    if (draw.inferred) lines.push_back(print_draw_hint(draw, exactly_in(spec)));
  }
  return mapped(lines, [&](const std::string& line) { return as_written(coupling, line); });
}

}  // namespace couplet::lang
