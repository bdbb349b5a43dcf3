// A product as a chain: its stops, what each must remember, and with few rounds the rank that each step lowers.
#pragma once

#include "product.hpp"

namespace couplet::emitter {

struct Chain {
  struct Stop {
    /// Null for the start.
    const lang::Statement* loop;
    kernel::Future after = {};
    /// Its constructor, and the variables that this takes.
    std::string name = {};
    Terms variables = {};
    Terms rank = {};
  };

  /// With a `limit`, each stop remembers what that reads, and has no rank.
  Chain(Emitter& emitter, const ProductModule& module, const lang::Coupling& coupling, const Term& limit);

  /// The runs of some code, for their states alone.
  [[nodiscard]] kernel::Runs runs_of(const kernel::Future& future) const;
  [[nodiscard]] const Stop& stop_at(const lang::Statement* loop) const {
    return *std::ranges::find(stops, loop, &Stop::loop);
  }
  /// The constructor at its variables, or at their values in `state`.
  static std::string applied(const Stop& stop, const Printer& printer, const lang::Bindings& state = {});
  /// Where some runs have stopped.
  [[nodiscard]] std::string place(const kernel::Runs& runs, const Printer& printer) const;
  /// The distribution of the place at which they stop.
  [[nodiscard]] std::string law_of(const kernel::Runs& runs, const Printer& printer) const;
  [[nodiscard]] std::string step_from(const Stop& stop, const Printer& printer) const;

  /// The cases of an operator on the stops.
  [[nodiscard]] std::vector<Fields> cases(const Printer& printer,
                                          const std::function<std::string(const Stop&)>& body) const;
  /// The fields that name the variables of a stop, and put the parameters in the place of their copies.
  [[nodiscard]] Fields opening(const Stop& stop, Vocabulary& words) const;
  /// What is `known` where some runs stop, as the operator that says so has it.
  [[nodiscard]] std::string arrival(const kernel::Runs& runs, const Printer& printer) const;

  const ProductModule& module;
  /// That of some measure.
  kernel::Calculus calculus;
  /// The start comes first.
  std::vector<Stop> stops;
};

}  // namespace couplet::emitter
