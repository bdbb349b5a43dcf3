// The theorems about numbers. Each is stated on the user's own modules, and proved through the product.
#pragma once

#include "chain.hpp"
#include "goals.hpp"
#include "product.hpp"

namespace couplet::emitter {

using lang::Conclusion;
using lang::Quantity;

class NumberWriter {
 public:
  NumberWriter(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling, const kernel::Proof& proof,
               bool local, const kernel::Justified* justified = nullptr);
  Script write();
  /// For a part of a path: states among the helpers that the two sides are close, and gives a lemma's name for each
  /// bound. Its parameters are the inputs of both sides, and then those of the coupling.
  /// `theory` is the path's, if this part is the start.
  std::vector<std::string> write_closeness(const std::string& theory = {});

 private:
  [[nodiscard]] std::vector<Side> sides() const;
  [[nodiscard]] Term pre() const { return lang::all_of(terms_of(coupling_.pre)); }
  [[nodiscard]] std::string module_of(const lang::Program& program) const;
  [[nodiscard]] std::string helper(const std::string& what) const;
  [[nodiscard]] std::string run_of(const lang::Program& program, const Terms& inputs) const;
  [[nodiscard]] Outputs outputs(Side side) const { return {emitter_.spec, *coupling_.programs[side]}; }
  [[nodiscard]] std::string part_of(const std::string& result, Side side) const;
  [[nodiscard]] Script filled(const std::string& name, Fields fields, const Origin& where, Parts parts = {}) const;
  /// A printer for the final state, where `result` is what the product returns.
  [[nodiscard]] Printer on_product(Printer printer, const std::string& result) const;
  [[nodiscard]] Printer on_program(Side side, Printer printer, const std::string& result) const;
  /// `fun v => ...` of what a side returns, or with no side of what the product returns.
  [[nodiscard]] std::string function_of(std::optional<Side> side,
                                        const std::function<std::string(const Printer&, const std::string&)>& body,
                                        Printer printer) const;
  [[nodiscard]] std::string function_of(std::optional<Side> side, const Term& value) const;
  /// `fun x => ...` of the product's argument. If it `keeps_parameters`, it is a formula that starts with their
  /// frame.
  [[nodiscard]] std::string of_inputs(const std::function<std::string(const Printer&)>& body,
                                      bool keeps_parameters = false) const;
  [[nodiscard]] std::string masses(Side side) const;
  /// The terms of the series that is the mean of a number.
  [[nodiscard]] std::string series(Side side, const Term& number, const Printer& outer) const;
  [[nodiscard]] std::string series(Side side, const Term& number) const { return series(side, number, start_); }
  /// The chance of an event, or the mean of a number. `outer` has names for the variables that are bound around it.
  [[nodiscard]] std::string text_of(const Term& subject, const Printer& outer) const;
  [[nodiscard]] std::string text_of(const Quantity& quantity) const { return text_of(quantity.subject, start_); }

  // numbers.cpp: the lemmas about the product
  void add_marginal(Side side);
  void add_termination();
  void add_result_type();
  void add_product();
  /// Makes `field` the name of a theory of ours, at the product's types.
  void add_clone(const std::string& field, const std::string& theory);
  void add_law();

  // bounds.cpp: the theorems
  Script theorem(const std::string& name, const std::string& purpose, const std::string& more_parameters,
                 const std::function<std::string()>& claim, const Script& steps, const Origin& where);
  Script postcondition();
  /// States the next measure's potential among the helpers. Gives the fields that the templates use it by, and in
  /// `steps` the sign of its bound.
  Fields add_potential(const lang::Measure& measure, Printer& context, Script& steps, const Origin& where);
  Script distance(const Conclusion& conclusion, const std::string& name, const Origin& where);
  Script means(Fields fields, const Pair<Term>& subject, const Origin& where);
  Script mean_gap(const Conclusion& conclusion, const std::string& name, const Origin& where);
  [[nodiscard]] std::string formula_of(const Conclusion& conclusion) const;
  Script limits(const Conclusion& conclusion, const std::string& name, const Origin& where);
  Script has_law(const Conclusion& conclusion, const std::string& name, const Origin& where);
  Script chance(const lang::Measure& measure, const Term& subject, Printer& context, std::string& facts,
                const Origin& where);
  Script conclude(const Conclusion& conclusion);
  Script by_coupling(const lang::Measure& measure, const Origin& where);
  Script by_points(const lang::Measure& measure, const std::string& theory, const Origin& where);
  std::string closeness(const Conclusion& conclusion, const std::string& theory);

  // rounds.cpp: potentials of any sign
  /// A `have` of a law for the product's result, with the next measure's mean within its bound.
  Script signed_mean(const Origin& where);
  void add_chain(const Chain& chain, bool has_ranks);
  /// What a measure is the mean of, with `res` as it stands.
  [[nodiscard]] Term stated_value(std::size_t index) const;

  // stopping.cpp: the same, with any number of rounds
  Script stopped_mean(const Origin& where);

  // fading.cpp: a loop that may never end
  void add_pieces();
  /// A `have` of the next measure, which is a lower bound on the chance of `subject`.
  Script faded_chance(const Term& subject, const std::string& name, const Origin& where);

  // exactly.cpp: the theorems in which each quantity is worked out
  Script work_out(const Quantity& quantity, const kernel::Runs& runs, const std::string& name,
                  const Printer& context, const Origin& where);
  void add_existence(const Conclusion& conclusion, const Origin& where);
  Script by_equations(const Conclusion& conclusion, const Script& arithmetic, const Origin& where);
  Script by_families(const Conclusion& conclusion, const Script& arithmetic, const Origin& where);
  Script exactly(const Conclusion& conclusion, const std::string& name, const Origin& where);

  Emitter& emitter_;
  GoalWriter& goals_;
  const lang::Coupling& coupling_;
  const kernel::Proof& proof_;
  /// Null unless the proof is that of a whole theorem.
  const kernel::Justified* justified_;
  ProductModule module_;
  bool local_;
  Origin where_;
  /// It spells the inputs as the parameters of a theorem.
  Printer start_;
  std::string arguments_;
  /// The types of the product's argument and of its result.
  std::string input_type_;
  std::string result_type_;
  Pair<std::string> runs_;
  /// The fields that many templates have.
  Fields shared_;
  std::size_t measures_done_ = 0;
};

}  // namespace couplet::emitter
