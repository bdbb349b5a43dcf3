// Reading the hints of a theorem.
#pragma once

#include "couplet/surface/hints.hpp"
#include "couplet/trusted/front/declarations.hpp"

namespace couplet::syntax {

/// Adds the hints among `clauses` to `hints`, which are the coupling's. Returns whether all of them were read.
bool read_hints(const std::vector<const Node*>& clauses, const Globals& globals, const lang::Coupling& coupling,
                lang::Hints& hints, Diagnostics& diagnostics);
/// The same, where one of them is a `path`.
bool read_path_hints(const std::vector<const Node*>& clauses, const Globals& globals,
                     const lang::Coupling& coupling, lang::Hints& hints, Diagnostics& diagnostics);

/// Those about laws and the distance to one: `invariant x ~~ D`, `reverse`, `via` and `event`.
bool read_law_hints(const std::vector<const Node*>& clauses, const Globals& globals, const lang::Coupling& coupling,
                    lang::Hints& hints, Diagnostics& diagnostics);
/// Whether a clause is one of the first two, or shows what they ask.
bool is_on_reversal(const Node& clause);
/// For `conclude tv(e, D) <= b` with no `via`: that two starts are so near, and that `D` is stationary. They have
/// no hints yet. Throws InputError if the claim does not say what to start from.
lang::Pair<lang::Coupling> theorems_behind(const lang::Coupling& claim, const Globals& globals);

/// Makes `coupling` one about the deferred programs. Returns false if a table cannot be deferred. Throws
/// InputError.
bool read_deferrals(const std::vector<const Node*>& clauses, const Globals& globals, lang::Coupling& coupling,
                    lang::Hints& hints);
/// Gives a ratio its ghosts. Returns the names that the other hints may read. These three throw InputError.
Globals start_ratio_hints(const std::vector<const Node*>& clauses, Globals globals, const lang::Coupling& coupling,
                          lang::Hints& hints);
/// Once the other hints are read, since it takes their potentials.
void read_unless(const std::vector<const Node*>& clauses, const Globals& globals, const lang::Coupling& coupling,
                 lang::Hints& hints);
/// The invariant, with each bound on the cost made false where that is infinite.
Term with_finite_cost(const lang::RatioHints& ratio, const Term& invariant, const Span& span);

/// The reasons and steps of a lemma or a corollary; null if it has none.
std::shared_ptr<const lang::Proof> read_proof(const Node& lemma, const Scope& scope, const Terms& parameters,
                                              const Term& body, const lang::Spec& spec);
lang::ShowHint read_show(const Node& node, const Globals& globals, const lang::Spec& spec,
                         const lang::Coupling& coupling);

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

}  // namespace couplet::syntax
