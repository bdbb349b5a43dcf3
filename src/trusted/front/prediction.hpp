// ANTLR's prediction, without work that it repeats in every new process.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "CoupletParser.h"

namespace couplet::syntax {

/// At each new level of precedence, ANTLR works out again all that may follow an operand, and only then filters
/// that by the level. This took half of the time to read a spec, so the first result is kept.
class Prediction : public antlr4::atn::ParserATNSimulator {
 public:
  Prediction(antlr4::Parser& owner, antlr4::atn::ParserATNSimulator& generated)
      : ParserATNSimulator(&owner, generated.atn, generated.decisionToDFA, generated.getSharedContextCache()) {
    setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }

 protected:
  using Choices = antlr4::atn::ATNConfigSet;

  std::unique_ptr<Choices> computeStartState(antlr4::atn::ATNState* state, antlr4::RuleContext* context,
                                             bool whole_context) override {
    static std::mutex guard;
    static std::map<const antlr4::atn::ATNState*, std::unique_ptr<Choices>> known;
    // In SLL mode the context is always the empty one.
    const std::lock_guard lock(guard);
    std::unique_ptr<Choices>& first = known[state];
    if (!first) first = ParserATNSimulator::computeStartState(state, context, whole_context);
    auto copy = std::make_unique<Choices>(whole_context);
    for (const auto& each : first->configs) copy->add(std::make_shared<antlr4::atn::ATNConfig>(*each));
    return copy;
  }
};

}  // namespace couplet::syntax
