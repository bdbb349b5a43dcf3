#include "chain.hpp"

#include "arguments.hpp"

namespace couplet::emitter {
namespace {

using kernel::Runs;
using lang::integer;

/// A later loop has a lower place. Its own rounds count twice, so that the loops inside a round fit between two.
void add_ranks(const lang::Block& code, const Terms& around, const kernel::Product& product, int& place,
               std::vector<Chain::Stop>& stops) {
  for (const lang::StatementPtr& each : code) {
    Terms inside = around;
    if (each->is<lang::form::While>()) {
      const auto& step = *product.loops.at(each.get())->as<kernel::rule::WhileOneSide>();
      const Terms here = joined(around, {integer(--place)});
      std::ranges::find(stops, each.get(), &Chain::Stop::loop)->rank =
          joined(here, {times(integer(2), step.variant)});
      inside = joined(here, {plus(times(integer(2), lang::apply(Op::Max, {step.ghost, integer(0)})), integer(1))});
    }
    for (const lang::Block& block : each->effects().blocks) add_ranks(block, inside, product, place, stops);
  }
}

/// What some runs read of the state that they start from.
Terms read_by(const Runs& runs, const Chain& chain) {
  if (runs.kind == Runs::Kind::Stop)
    return free_variables(substitute(
        runs.loop == nullptr ? Terms{chain.module.result} : chain.stop_at(runs.loop).variables, runs.state));
  Terms read = free_variables(runs.kind == Runs::Kind::Choice ? Terms{runs.subject} : runs.distribution.args);
  for (const Runs& next : runs.next) append(read, read_by(next, chain));
  return read;
}

std::size_t first_signed(const std::vector<lang::Measure>& measures) {
  return static_cast<std::size_t>(std::ranges::find_if(measures, &lang::Measure::is_signed) - measures.begin());
}

}  // namespace

Chain::Chain(Emitter& emitter, const ProductModule& of, const lang::Coupling& coupling, const Term& limit)
    : module(of),
      calculus(of.product, coupling, coupling.measures().at(first_signed(coupling.measures())),
               first_signed(coupling.measures())),
      stops{{nullptr, {of.product.code}}} {
  calculus.for_each_loop([&](const lang::Statement& loop, const kernel::Future& after) {
    stops.insert(stops.begin() + 1, {&loop, after});
  });
  int place = static_cast<int>(stops.size()) + 1;
  stops[0].rank = {integer(place)};
  if (!limit) add_ranks(module.product.code, {}, module.product, place, stops);
  const std::size_t length = std::ranges::max(mapped(stops, [](const Stop& each) { return each.rank.size(); }));
  const auto keep = [&](Stop& stop, const Terms& read) {
    bool grew = false;
    for (const Term& each : read) {
      if (module.variables.contains(each) && (!contains(module.logical, each) || contains(module.framed, each)))
        grew = add_unique(stop.variables, each) || grew;
    }
    return grew;
  };
  for (Stop& stop : stops) {
    stop.name =
        emitter.names.of(NameKind::Member, fmt::format("{} {}#{}", stop.loop == nullptr ? "start of" : "loop of",
                                                       coupling.name, &stop - stops.data()));
    stop.rank.resize(length, integer(0));
    keep(stop, stop.loop == nullptr ? module.inputs : module.framed);
    if (stop.loop == nullptr) continue;
    const kernel::Step& step = *module.product.loops.at(stop.loop);
    Terms read = joined(joined(terms_of(*step.invariant()), stop.rank), {stop.loop->guard()});
    for (const kernel::Potential& each : *step.potentials()) read.push_back(each.value);
    if (limit) read.push_back(limit);
    keep(stop, free_variables(read));
  }
  for (bool grew = true; std::exchange(grew, false);) {
    for (Stop& stop : std::span(stops).subspan(1))
      grew = keep(stop, joined(read_by(runs_of({stop.loop->body(), stop.loop}), *this),
                               read_by(runs_of(stop.after), *this))) ||
             grew;
  }
}

Runs Chain::runs_of(const kernel::Future& future) const { return calculus.runs_of(future); }

std::string Chain::applied(const Stop& stop, const Printer& printer, const lang::Bindings& state) {
  return stop.variables.empty()
             ? stop.name
             : fmt::format("({} {})", stop.name, atoms(substitute(stop.variables, state), printer));
}

std::string Chain::place(const Runs& runs, const Printer& printer) const {
  if (runs.loop == nullptr)
    return fmt::format("(Rounds.Done {})", printer(substitute(module.result, runs.state), Printer::Atom));
  return fmt::format("(Rounds.At {})", applied(stop_at(runs.loop), printer, runs.state));
}

std::vector<Fields> Chain::cases(const Printer& printer,
                                 const std::function<std::string(const Stop&)>& body) const {
  return mapped(stops, [&](const Stop& stop) {
    return Fields{
        {"pattern",
         join(joined({stop.name}, mapped(stop.variables, [&](const Term& each) { return printer(each); })), " ")},
        {"body", body(stop)}};
  });
}

Fields Chain::opening(const Stop& stop, Vocabulary& words) const {
  const Printer code = module.code_printer(words);
  return {{"names", join(mapped(stop.variables, [&](const Term& each) { return code(each); }), " ")},
          {"general", !stop.variables.empty()},
          {"frame", std::vector<Fields>(module.framed.size())},
          {"loop", stop.loop != nullptr}};
}

std::string Chain::arrival(const Runs& runs, const Printer& printer) const {
  const auto frame = mapped(module.framed, [&](const Term& each) { return printer(equal(each, each)); });
  return join(joined(frame, {printer(lang::all_of(terms_of(runs.stop.known)), Printer::Negation)}), " /\\ ");
}

std::string Chain::law_of(const Runs& runs, const Printer& printer) const {
  return tree_of(
      runs, "dlet", [&](const Runs& stop, const Printer& inner) { return "dunit " + place(stop, inner); }, printer);
}

std::string Chain::step_from(const Stop& stop, const Printer& printer) const {
  const std::string rest = law_of(runs_of(stop.after), printer);
  if (stop.loop == nullptr) return rest;
  return fmt::format("if {} then ({}) else ({})", printer(stop.loop->guard(), Printer::Implication),
                     law_of(runs_of({stop.loop->body(), stop.loop}), printer), rest);
}

}  // namespace couplet::emitter
