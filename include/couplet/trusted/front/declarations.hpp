// The parts of reading a spec. A program or a coupling is null if it has errors, which go to `diagnostics`.
#pragma once

#include "couplet/trusted/front/scope.hpp"

namespace couplet::syntax {

std::unique_ptr<lang::Program> read_program(const Node& node, const Globals& globals, Diagnostics& diagnostics);
std::unique_ptr<lang::Coupling> read_coupling(const Node& node, const Globals& globals, Diagnostics& diagnostics);

lang::Conclusion read_conclusion(const Node& node, const lang::Coupling& coupling, const Scope& start,
                                 const Scope& finish);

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

/// Parses the spec and all that it imports. Each file comes after those that it reaches, so the spec is the last.
/// Fills in the reading's imports and those of its spec, and adds to its diagnostics.
std::optional<std::vector<std::vector<Node>>> parse_with_imports(const Source& source, const Files& files,
                                                                 const Guide& guide, Reading& reading);

}  // namespace couplet::syntax
