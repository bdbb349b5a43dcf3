// Reading the two large declarations. Each returns null if it has errors, which go to `diagnostics`.
#pragma once

#include "scope.hpp"

namespace couplet::syntax {

std::unique_ptr<lang::Program> read_program(const Node& node, const Globals& globals, Diagnostics& diagnostics);
std::unique_ptr<lang::Coupling> read_coupling(const Node& node, const Globals& globals, Diagnostics& diagnostics);

/// Adds the hints among `clauses` to the coupling. Returns whether all of them were read.
bool read_hints(const std::vector<const Node*>& clauses, const Globals& globals, lang::Coupling& coupling,
                Diagnostics& diagnostics);
/// The same, where one of them is a `path`.
bool read_path_hints(const std::vector<const Node*>& clauses, const Globals& globals, lang::Coupling& coupling,
                     Diagnostics& diagnostics);

/// Reads `couple` hints. It is made once the coupling's `law` hints are known, since those add draws.
class DrawHintReader {
 public:
  DrawHintReader(const Globals& globals, const lang::Coupling& coupling);
  [[nodiscard]] lang::DrawHint read(const Node& node, const std::vector<Scope::Local>& bound = {}) const;

 private:
  void read_group(const Node& group, Side side, lang::DrawHint& hint) const;

  const Globals& globals_;
  const lang::Coupling& coupling_;
  lang::Pair<lang::Program> programs_;
  lang::Pair<lang::Block> in_order_;
  lang::Pair<std::map<std::string, lang::Block>> named_;
};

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

}  // namespace couplet::syntax
