// The loops that a hint names, and the variables that it may read there.
#pragma once

#include "couplet/trusted/front/declarations.hpp"

namespace couplet::syntax {

using lang::LoopPair;

class LoopPlaces {
 protected:
  explicit LoopPlaces(const lang::Coupling& coupling);

  /// Gives part of a loop a label of its own.
  void add_label(const Node& name, Side side, const lang::Statement* loop);
  [[nodiscard]] LoopPair place_of(const Node& node) const;
  [[nodiscard]] std::string program_on(Side side) const;
  /// A program's only loop answers to `loop` whatever its label.
  [[nodiscard]] std::optional<std::string> label_on(const std::string& name, Side side) const;
  [[nodiscard]] std::string resolve(const Node& name, Side side) const;
  [[nodiscard]] LoopPair named_place(const Node& place) const;
  [[nodiscard]] LoopPair only_place(const Node& node) const;
  /// Where the other program stands while a loop runs alone is settled later, when the two are aligned.
  [[nodiscard]] View view_at(const LoopPair& pair) const;

  const lang::Coupling& coupling_;
  lang::Pair<std::map<std::string, const lang::Statement*>> loops_;
};

}  // namespace couplet::syntax
