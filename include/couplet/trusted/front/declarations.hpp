// The parts of reading a spec. A program or a coupling is null if it has errors, which go to `diagnostics`.
#pragma once

#include "couplet/trusted/front/scope.hpp"

namespace couplet::syntax {

std::unique_ptr<lang::Program> read_program(const Node& node, const Globals& globals, Diagnostics& diagnostics);
std::unique_ptr<lang::Coupling> read_coupling(const Node& node, const Globals& outer, const lang::Spec& spec,
                                              Diagnostics& diagnostics);
/// Throws InputError.
lang::Fact read_fact(const Node& node, const std::string& name, const Globals& globals, const lang::Spec& spec);

std::vector<const Node*> declared_names(const Node& declaration);
/// The names that the `forall`s at the start of a formula bind, outermost first.
std::vector<const Node*> leading_names(const Node& expr);

/// `output` is what the hints call the output of a ratio, if anything.
lang::Conclusion read_conclusion(const Node& node, const lang::Coupling& coupling, const Scope& start,
                                 const Scope& finish, const std::string& output);
/// Two values of one type, each of which reads one side.
lang::conclude::Compared read_values(const std::vector<const Node*>& nodes, const Span& span, const Scope& scope);
/// Whether a conclusion is a `ratio` or a `private`.
bool is_ratio(const Node& conclusion, const Globals& globals);
lang::conclude::Ratio read_ratio(const Node& node, const lang::Coupling& coupling, Scope start, const Scope& finish,
                                 const std::string& output);

/// The variables of both programs at one point of a proof.
struct View {
  lang::Pair<Frame> frames;
  bool sideless = false;

  /// `bound` holds the names that the theorem binds for all its hints.
  [[nodiscard]] Scope scope(const Globals& globals, const std::vector<Scope::Local>& bound = {}) const {
    return {.globals = globals,
            .sides = {&frames.left, &frames.right},
            .tagged = sideless ? std::optional(Side::Left) : std::nullopt,
            .locals = bound,
            .sideless = sideless};
  }
};

/// Drops what the other files do not name from those of the standard library, and renames what they declare too.
void fit_library(std::vector<std::vector<Node>>& files, const std::vector<lang::Import>& imports);

/// Parses the spec and all that it imports. Each file comes after those that it reaches, so the spec is the last.
/// Fills in the reading's imports and those of its spec, and adds to its diagnostics.
std::optional<std::vector<std::vector<Node>>> parse_with_imports(const Source& source, const Files& files,
                                                                 const Guide& guide, Reading& reading);

}  // namespace couplet::syntax
