#include "machine.hpp"

namespace couplet::search {

std::vector<Goal> goals_of(const lang::Coupling& claim) {
  std::vector<Goal> goals;
  for (const lang::Conclusion& each : claim.conclusions) {
    if (each.is<lang::conclude::Law>()) {
      const lang::Measure measure = measures_of(each).at(0);
      goals.push_back({claim.expand_results(measure.value), measure.bound});
    }
    if (!each.is<lang::conclude::Arithmetic>()) continue;
    for (const auto& [quantity, relation, bound] : each.arithmetic().limits())
      goals.push_back({claim.expand_results(quantity.value()), bound, relation, each.arithmetic().is_signed,
                       quantity.name.name()});
  }
  return goals;
}

Machine::Machine(const lang::Coupling& coupling)
    : claim(coupling),
      whole_(coupling.programs.left->body, Side::Left, {}, {}, {{}, {lang::real(0)}},
             std::vector<kernel::Stop>(statements_of<form::While>(coupling.programs.left->body).size(),
                                       {{}, {lang::real(0)}}),
             {}),
      written_(written_by(whole_.product.code)) {
  const kernel::Calculus& plain = whole_.calculus;
  stops.push_back({.guard = lang::boolean(false), .after = {whole_.product.code}, .exit = plain.whole()});
  const Block sources = statements_of<form::While>(claim.programs.left->body);
  for (const lang::StatementPtr& each : statements_of<form::While>(whole_.product.code))
    stops.push_back({each.get(), sources[stops.size() - 1].get(), each->guard()});
  plain.for_each_loop([&](const lang::Statement& loop, const kernel::Future& after) {
    Stop& stop = *std::ranges::find(stops, &loop, &Stop::loop);
    stop.after = after;
    stop.round = plain.round_of(loop);
    stop.exit = plain.runs_of(after);
  });
  find_live();
}

void Machine::for_each_part(const Stop& stop, const std::function<void(const kernel::Runs&)>& visit) {
  const std::function<void(const kernel::Runs&)> walk = [&](const kernel::Runs& runs) {
    visit(runs);
    std::ranges::for_each(runs.next, walk);
  };
  if (stop.loop != nullptr) walk(stop.round);
  walk(stop.exit);
}

void Machine::find_live() {
  const Terms last = mapped(claim.final_terms(), [&](const Term& each) { return claim.expand_results(each); });
  for (bool grew = true; std::exchange(grew, false);) {
    for (Stop& stop : stops) {
      Terms read = {stop.guard};
      for_each_part(stop, [&](const kernel::Runs& part) {
        if (part.kind == kernel::Runs::Kind::Choice) read.push_back(part.subject);
        append(read, part.distribution.args);
        if (part.kind == kernel::Runs::Kind::Stop)
          append(read, substitute(part.loop == nullptr ? last : stops[number_of(part)].live, part.state));
      });
      for (const Term& each : free_variables(read)) {
        if (each.side() == Side::Left || contains(claim.parameters, each))
          grew = add_unique(stop.live, each) || grew;
      }
    }
  }
}

std::size_t Machine::number_of(const kernel::Runs& end) const {
  return static_cast<std::size_t>(std::ranges::find(stops.begin() + 1, stops.end(), end.loop, &Stop::loop) -
                                  stops.begin());
}

kernel::Calculus Machine::calculus(const Goal& goal, const Solution& potentials,
                                   const std::vector<Terms>& known) const {
  const auto stop_at = [this, goal, potentials, known](const lang::Statement* loop) -> kernel::Stop {
    if (loop == nullptr) return {{}, {goal.value}};
    const auto at = static_cast<std::size_t>(std::ranges::find(stops, loop, &Stop::loop) - stops.begin());
    return {mapped(known.empty() ? Terms() : known[at], [](const Term& each) { return kernel::Formula{each}; }),
            {potentials.at(at)}};
  };
  return {whole_.product, {known.empty() ? Terms() : known[0], {goal.bound ? goal.bound : lang::real(0)}, stop_at}};
}

Term Machine::following(const Stop& stop, const Goal& goal) const {
  return lang::simplify(calculus(goal, {}).runs_of(stop.after).mean);
}

}  // namespace couplet::search
