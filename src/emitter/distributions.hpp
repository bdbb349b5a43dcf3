// What a proof knows of a distribution: its lemmas, and the means over it.
#pragma once

#include "couplet/trusted/logic/laws.hpp"

#include "emitter.hpp"

namespace couplet::emitter {

/// Proof terms with no outer brackets. Each has one premise, that the distribution is proper, even if that is
/// `true`. EasyCrypt takes their formulas for the printed ones.
struct LawLemmas {
  /// `proper => is_lossless D`
  std::string lossless;
  /// `forall v, proper => mu1 D v = mass(v)`
  std::string mass;
  /// `forall v, proper => (v \in D <=> supports(v))`
  std::string support;
};

/// For any distribution but a maximal coupling.
LawLemmas lemmas_of(Emitter& emitter, const lang::Distribution& law, const Printer& printer);
/// The name of the lemma that gives the values of a compound, of a random order or of Laplace noise.
std::string support_lemma(Emitter& emitter, const lang::Distribution& law);
/// The lemma of a compound on this subject, at its arguments.
std::string compound_lemma(Emitter& emitter, const lang::Distribution& law, const std::string& subject,
                           const Printer& printer);
/// A tactic which shows that a distribution has finitely many values. The term `proper` shows that it is proper.
std::string finite_tactic(Emitter& emitter, const lang::Distribution& law, const std::string& proper,
                          const Printer& printer);
/// A term which shows that the law of a cell is proper, from one for the table and one that the index is in range.
std::string cell_is_proper(const lang::Compound& table, const std::string& proper, const std::string& index,
                           const std::string& inside);
/// What `Compounds.each` or `Compounds.weighted` is applied to.
std::string compound_arguments(const lang::Compound& compound, const Printer& printer);
/// The definition of a compound, or its lemmas.
Script emit_compound(Emitter& emitter, const std::shared_ptr<const lang::Table>& table, bool lemmas);
/// For a distribution that is proper only if some value exists: the lemma that tells the provers all about it, from
/// a test that has a name. Empty for any other.
std::string facts_lemma(Emitter& emitter, const lang::Distribution& law);
/// An obligation, with that name in place of the test of each distribution that `lemmas` are about. `unfolding`
/// gets what `rewrite` needs to undo this.
Term with_tests_named(Emitter& emitter, const Term& formula, const std::vector<std::string>& lemmas,
                      Printer& printer, std::string& unfolding);
/// Adds the fields of the template `numbers/overlap_law`.
void describe_overlap(Emitter& emitter, const logic::OverlapLaw& law, const Printer& printer, Fields& fields);

/// Shows that the kernel's formula is the mean of `value`: as `Means.has_mean` if the distribution is finite, and
/// otherwise as `Steps.has_average`.
Script emit_average(Emitter& emitter, const lang::Distribution& law, const lang::Lambda& value,
                    const std::string& proper, const Printer& printer, const Origin& where);

}  // namespace couplet::emitter
