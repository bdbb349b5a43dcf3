// ANTLR's prediction, without work that it would repeat in every new process.
#pragma once

#include <map>

#include "CoupletParser.h"

namespace couplet::syntax {

/// After an operand, ANTLR works out all that may follow it anywhere in a spec, to decide whether the expression
/// goes on. That took half of the time to check a small one. In our grammar it goes on just if the next token is an
/// operator that binds tightly enough.
class Prediction : public antlr4::atn::ParserATNSimulator {
 public:
  Prediction(antlr4::Parser& owner, antlr4::atn::ParserATNSimulator& generated)
      : ParserATNSimulator(&owner, generated.atn, generated.decisionToDFA, generated.getSharedContextCache()) {
    setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }

  std::size_t adaptivePredict(antlr4::TokenStream* input, std::size_t decision,
                              antlr4::ParserRuleContext* context) override {
    if (!decisionToDFA[decision].isPrecedenceDfa())
      return ParserATNSimulator::adaptivePredict(input, decision, context);
    // Only `expr` is left-recursive, so there is one such decision. Its first way is the operators, its second the
    // end.
    static const Levels levels = levels_from(*atn.getDecisionState(decision)->transitions[0]->target);
    const auto found = levels.find(input->LA(1));
    return found != levels.end() && found->second >= parser->getPrecedence() ? 1 : 2;
  }

 private:
  /// How tightly each token binds.
  using Levels = std::map<std::size_t, int>;

  [[nodiscard]] Levels levels_from(const antlr4::atn::ATNState& state) const {
    Levels levels;
    for (antlr4::atn::Transition* way : state.transitions) {
      if (const auto* guard = dynamic_cast<antlr4::atn::PrecedencePredicateTransition*>(way)) {
        for (const ssize_t token : atn.nextTokens(way->target).toList())
          levels[static_cast<std::size_t>(token)] = guard->precedence;
      } else {
        levels.merge(levels_from(*way->target));
      }
    }
    return levels;
  }
};

}  // namespace couplet::syntax
