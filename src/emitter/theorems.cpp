// Lemmas, judgments, and the statements about probabilities that follow from them.
#include <fmt/core.h>

#include "couplet/surface/terms.hpp"

#include "deferrals.hpp"
#include "reversals.hpp"

namespace couplet::emitter {
namespace {

using lang::Conclusion;

Term logical(const std::string& name, const Type& type) { return lang::variable(name, Side::Logical, type); }

/// States a theorem as the spec does. If proofs know it by another name, then that twin has the proof.
Script with_twin(Emitter& emitter, const std::string& name, const std::string& twin, Script proof,
                 const std::function<Script(const std::string& name, const Script& proof, bool local)>& state) {
  emitter.claims.push_back(name);
  if (twin != name) {
    add_paragraph(emitter.helpers, state(twin, proof, true));
    proof = {{fmt::format("exact {}.", twin), proof.front().origin}};
  }
  return emitter.as_stated([&] { return state(name, proof, false); });
}

Script scripted(Emitter& emitter, const lang::Fact& lemma) {
  const Origin where = {lemma.name, lemma.span};
  const Fields fields = {{"name", emitter.claims.emplace_back(emitter.names.of(NameKind::Theorem, lemma.name))},
                         {"local", std::string()},
                         {"formula", Printer(emitter.words, Printer::Style::Statement)(lemma.formula)}};
  // No command parses behind a bullet.
  const Script sentences = mapped(lemma.script, [&](const std::string& each) {
    return Line{"+ " + each, {.theorem = lemma.name, .span = lemma.span, .is_ours = true}};
  });
  return fill("lemma", emitter.heading(lemma.span, "a lemma of the spec, with the user's own script", fields),
              where, {{"script", sentences}});
}

class CouplingEmitter {
 public:
  /// `proved` is the coupling, with its tables deferred.
  CouplingEmitter(Emitter& emitter, const lang::Coupling& coupling, const lang::Coupling& proved)
      : emitter_(emitter),
        coupling_(coupling),
        proved_(proved),
        goals_(emitter, proved),
        name_(name_in_proofs(emitter, coupling)),
        plain_(emitter.words) {}

  Script emit(const kernel::Justification& justification) {
    const kernel::Justified proof = justify(justification, proved_);
    offer_roles(emitter_, proved_, proof);
    if (proved_.ratio() != nullptr) return emit_ratio(emitter_, goals_, proved_, proof);
    if (proof.path) return without_first(emit_path(emitter_, goals_, proved_, proof), 1);
    if (proof.reversed) return without_first(emit_reversal(emitter_, goals_, proved_, proof), 1);
    if (proof.mixed) return emit_mixing(emitter_, goals_, proved_, proof);
    if (justification.is<kernel::rule::Event>()) return emit_event(emitter_, goals_, proved_, proof);
    const auto is_stage = [&](const auto& other) {
      return other->via && (other->via->first == &coupling_ || other->via->second == &coupling_);
    };
    Script script = coupling_.is_relational() || std::ranges::any_of(emitter_.spec.couplings, is_stage)
                        ? judgment(proof)
                        : Script();
    if (coupling_.is_claim() || !coupling_.measures().empty())
      append(script, emit_numbers(emitter_, goals_, proof.restated ? *proof.restated : proved_,
                                  proof.premises.at(0), false, &proof));
    return without_first(script, script.front().text.empty() ? 1 : 0);
  }

 private:
  Script judgment(const kernel::Justified& proof) {
    Script tactics = {{"proc.", goals_.origin(coupling_.span)}};
    if (proof.by->is<kernel::rule::Via>()) {
      tactics = via(proof);
    } else {
      append(tactics, emit_tactics(emitter_, goals_, proof.premises.at(0), proved_.programs, proof.code));
    }
    if (!emitter_.deferred.empty())
      tactics = joined(to_deferred_judgment(emitter_, coupling_, {pre_of(coupling_), post_of(coupling_)},
                                            goals_.origin(coupling_.span)),
                       tactics);
    const auto state = [&](const std::string& name, const Script& steps, bool local) {
      return fill(
          "equiv",
          emitter_.heading(coupling_.span,
                           local ? "the next coupling, with its sums named for the solvers" : "the coupling",
                           {{"name", name},
                            {"local", std::string(local ? "local " : "")},
                            {"parameters", plain_.declarations(coupling_.parameters)},
                            {"left", module_of(*coupling_.programs.left)},
                            {"right", module_of(*coupling_.programs.right)},
                            {"pre", pre_of(coupling_)},
                            {"post", post_of(coupling_)}}),
          goals_.origin(coupling_.span), {{"script", steps}});
    };
    Script script =
        with_twin(emitter_, emitter_.names.of(NameKind::Theorem, coupling_.name), name_, tactics, state);
    const kernel::Obligations needs = kernel::conclusion_obligations(coupling_);
    for (std::size_t i = 0; i < needs.size(); ++i) {
      if (!coupling_.conclusions[i].is_numeric())
        add_paragraph(script, conclude(coupling_.conclusions[i], needs[i]));
    }
    return script;
  }

  [[nodiscard]] std::string module_of(const lang::Program& program) const {
    return emitter_.names.of(NameKind::Program, program.name);
  }
  [[nodiscard]] std::string pre_of(const lang::Coupling& coupling) const {
    return plain_(lang::all_of(terms_of(coupling.pre)), Printer::Implication);
  }

  /// A printer for the end of both programs; `res` gives the name of each side's output.
  [[nodiscard]] Printer at_end(const lang::Coupling& coupling, Printer printer,
                               const Pair<std::string>& res) const {
    for (const Side side : both_sides)
      Outputs(emitter_.spec, *coupling.programs[side]).spell(printer, side, res[side]);
    return printer;
  }

  [[nodiscard]] std::string post_of(const lang::Coupling& coupling) const {
    const Terms parts = joined(terms_of(coupling.post()), result_equations(emitter_.spec, coupling));
    return at_end(coupling, plain_, {"res{1}", "res{2}"})(lang::all_of(parts));
  }

  Script via(const kernel::Justified& proof) {
    const lang::Via& route = *coupling_.via;
    const kernel::Proof& start = proof.premises[0];
    const kernel::Proof& finish = proof.premises[1];
    const GoalWriter::Goal starting = {start.pre, start.obligations, {}, "move"};
    Origin where = goals_.origin(route.span, start.obligations);
    where.step = 0;
    append(emitter_.needs.terms, route.arguments);
    const Script singles = goals_.singled_out(starting, plain_, where);
    const kernel::Obligations composed = mapped(finish.obligations, [&](const kernel::Obligation& each) {
      return kernel::Obligation{lang::implies(lang::all_of(finish.pre), each.formula), each.blame};
    });
    return fill("rules/via",
                {{"middle", module_of(*route.middle)},
                 {"pre1", pre_of(*route.first)},
                 {"post1", post_of(*route.first)},
                 {"pre2", pre_of(*route.second)},
                 {"post2", post_of(*route.second)},
                 {"has_inputs", !route.arguments.empty()},
                 {"arguments",
                  route.arguments.empty() ? "" : plain_.in_context()(lang::tuple(route.arguments), Printer::Atom)},
                 {"smt", goals_.smt(starting.terms())},
                 {"first", name_in_proofs(emitter_, *route.first)},
                 {"second", name_in_proofs(emitter_, *route.second)}},
                where, {{"obligations", singles}, {"finish", goals_.close({{}, composed}, plain_, where)}});
  }

  Script conclude(const Conclusion& conclusion, const kernel::Obligation& need) {
    Printer start = plain_;
    Terms parameters;
    Pair<std::string> runs;
    for (const Side side : both_sides) {
      const Terms inputs = on_side(coupling_.programs[side]->inputs, side);
      append(parameters, inputs);
      runs[side] = fmt::format("{}.main({}) @ &m", module_of(*coupling_.programs[side]),
                               join(mapped(inputs, [&](const Term& each) { return start.bind(each, {}); }), ", "));
    }
    const Type& type = conclusion.compared().subject.left.type();
    const Term threshold = logical("#threshold", type);
    const std::string chosen =
        start.bind(logical(conclusion.is<lang::conclude::Dominance>() ? "level" : "event", type), {});
    start.spell(threshold, chosen);
    Printer end = at_end(coupling_, start, {"res", "res"});
    // The inputs keep their names in use, so that no bound variable takes one.
    for (const Term& input : parameters) end.spell(logical(start(input), Type()), start(input));

    std::string declared = start.declarations(joined(parameters, coupling_.parameters));
    const auto events = [&] {
      Pair<std::string> both;
      for (const Side side : both_sides) {
        const Term& subject = conclusion.compared().subject[side];
        if (conclusion.is<lang::conclude::Probability>()) both[side] = end(subject);
        if (conclusion.is<lang::conclude::Dominance>())
          both[side] = end(emitter_.needs.terms.emplace_back(lang::compare(Op::AtMost, threshold, subject)));
        if (both[side].empty()) both[side] = chosen + " " + end(subject, Printer::Atom, true);
      }
      return both;
    };
    if (conclusion.is<lang::conclude::Dominance>()) declared += start.declarations({threshold});
    if (conclusion.is<lang::conclude::Same>() || conclusion.is<lang::conclude::Distance>())
      declared += fmt::format(" ({} : {} -> bool)", chosen, start(type));

    const Origin where = goals_.origin(conclusion.span, {need});
    const Script steps = argue(conclusion, need, runs, events(), end, where);
    const Script facts =
        lang::needs_laws({need.formula})
            ? kept_in_context(goals_.singled_out({{}, {need}, coupling_.parameters}, start, where), where)
            : Script();
    const auto statement = [&] {
      return Statement{
          declared, coupling_.pre.empty() ? "" : start(lang::all_of(terms_of(coupling_.pre)), Printer::Disjunction),
          claim_of(conclusion, runs, events(), end)};
    };
    return emit_conclusion(emitter_, coupling_, lemma_name(emitter_, coupling_, conclusion), purpose_of(conclusion),
                           false, statement, joined(facts, steps), where);
  }

  /// Each `have` leaves a premise on the goal, where `byequiv` cannot have it.
  static Script kept_in_context(Script haves, const Origin& where) {
    if (!haves.empty()) haves.push_back({"move=> *.", where});
    return haves;
  }

  /// Whether the right program's chance is the smaller.
  static bool is_flipped(const Conclusion& conclusion) {
    if (conclusion.is<lang::conclude::Dominance>()) return conclusion.compared().first == Side::Left;
    const auto* chances = conclusion.as<lang::conclude::Probability>();
    return chances != nullptr && chances->relation == Op::AtLeast;
  }

  static std::string claim_of(const Conclusion& conclusion, const Pair<std::string>& runs,
                              const Pair<std::string>& events, const Printer& end) {
    const auto chance = [&](Side side) { return fmt::format("Pr[{} : {}]", runs[side], events[side]); };
    if (const auto* distance = conclusion.as<lang::conclude::Distance>())
      return fmt::format("`|{} - {}| <= Pr[{} : {}]", chance(Side::Left), chance(Side::Right), runs.left,
                         end(distance->event));
    const auto* chances = conclusion.as<lang::conclude::Probability>();
    const bool is_equal =
        chances != nullptr ? chances->relation == Op::Equal : !conclusion.is<lang::conclude::Dominance>();
    const Side smaller = is_flipped(conclusion) ? Side::Right : Side::Left;
    return fmt::format("{} {} {}", chance(smaller), is_equal ? "=" : "<=", chance(opposite(smaller)));
  }

  /// Its proof from the judgment.
  Script argue(const Conclusion& conclusion, const kernel::Obligation& need, const Pair<std::string>& runs,
               const Pair<std::string>& events, const Printer& end, const Origin& where) {
    const std::string smt = goals_.smt(joined(terms_of(coupling_.pre), {need.formula}));
    const auto by_equiv = [&](bool flipped) {
      return fill("rules/by_equiv", {{"flipped", flipped},
                                     {"equiv", coupling_.parameters.empty()
                                                   ? name_
                                                   : "(" + name_ + " " + atoms(coupling_.parameters, plain_) + ")"},
                                     {"smt", smt}})
          .at(0)
          .text;
    };
    const auto* distance = conclusion.as<lang::conclude::Distance>();
    if (distance == nullptr) return {{by_equiv(is_flipped(conclusion)) + ".", where}};
    return fill("rules/distance",
                {{"left", runs.left},
                 {"right", runs.right},
                 {"event1", events.left},
                 {"event2", events.right},
                 {"bad", end(distance->event, Printer::Negation)},
                 {"bad_alone", end(distance->event, Printer::Atom)},
                 {"forwards", by_equiv(false)},
                 {"backwards", by_equiv(true)}},
                where);
  }

  Emitter& emitter_;
  const lang::Coupling& coupling_;
  const lang::Coupling& proved_;
  GoalWriter goals_;
  std::string name_;
  Printer plain_;
};

}  // namespace

std::string lemma_name(Emitter& emitter, const lang::Coupling& coupling, const Conclusion& conclusion) {
  const auto suffix = [](const Conclusion& each) {
    using namespace lang::conclude;
    return std::string_view(each.match(
        [](const Distance&) { return "tv"; }, [](const Dominance&) { return "dominates"; },
        [](const Same&) { return "same"; }, [](const Probability&) { return "pr"; },
        [](const DistanceBound&) { return "tv"; }, [](const MeanGap&) { return "means"; },
        [](const Arithmetic& it) { return it.exact ? "exactly" : "bound"; },
        [](const Independence&) { return "independent"; }, [](const Law&) { return "law"; },
        [](const Termination&) { return "terminates"; }, [](const Nearness&) { return "near"; },
        [](const PartOfPath&) { return "part"; }, [](const Ratio& it) { return it.eps ? "private" : "ratio"; }));
  };
  const auto alike = std::count_if(coupling.conclusions.data(), &conclusion,
                                   [&](const Conclusion& other) { return suffix(other) == suffix(conclusion); });
  return emitter.names.of(NameKind::Theorem,
                          fmt::format("{} {}{}", emitter.names.of(NameKind::Theorem, coupling.name),
                                      suffix(conclusion), alike == 0 ? "" : std::to_string(alike + 1)));
}

Script emit_conclusion(Emitter& emitter, const lang::Coupling& coupling, const std::string& name,
                       const std::string& purpose, bool local, const std::function<Statement()>& statement,
                       const Script& script, const Origin& where) {
  if (!local) emitter.claims.push_back(name);
  // The lemmas on the existence of means are local, but a corollary takes them at the user's programs.
  const bool is_the_users = !local || std::ranges::any_of(emitter.existence, [&](const auto& each) {
    return contains(each.second, name);
  });
  const auto as_written = [&](const std::string& claim) {
    return is_the_users ? on_written_programs(emitter, claim) : claim;
  };
  const Statement stated = local ? statement() : emitter.as_stated(statement);
  const bool names_sums = !local && states_sums(coupling);
  const Statement named = names_sums ? statement() : stated;
  Script opening;
  if (names_sums)
    opening.push_back(
        {fmt::format("change ({}{}{}).", named.pre, named.pre.empty() ? "" : " => ", as_written(named.claim)),
         where});
  const bool assumes_at_once = !stated.pre.empty() && opening.empty();
  if (!stated.pre.empty() && !assumes_at_once) opening.push_back({"move=> pre.", where});
  if (is_the_users) append(opening, to_deferred_claim(emitter, coupling, named, where));
  return fill("conclusion",
              emitter.heading(where.span, purpose,
                              {{"name", name},
                               {"local", std::string(local ? "local " : "")},
                               {"parameters", stated.parameters},
                               {"conditional", !stated.pre.empty()},
                               {"pre", stated.pre},
                               {"assumes", assumes_at_once},
                               {"claim", as_written(stated.claim)}}),
              where, {{"script", joined(opening, script)}});
}

Script emit_coupling(Emitter& emitter, const lang::Coupling& coupling, const kernel::Justification& justification) {
  const kernel::Justification* last = &justification;
  const lang::Coupling* proved = &coupling;
  std::vector<std::unique_ptr<const kernel::Deferred>> deferred;
  while (const auto* step = std::get_if<kernel::rule::Defer>(&last->rule)) {
    proved = &deferred.emplace_back(defer_table(emitter, *step, *proved, last->span))->coupling;
    last = step->then.get();
  }
  kernel::Justification numbered = *last;
  std::size_t count = deferred.size() + (last->is<kernel::rule::Direct>() ? 0 : 1);
  const std::function<void(kernel::Derivation&)> number = [&](kernel::Derivation& derivation) {
    derivation.step.number = count++;
    std::ranges::for_each(derivation.premises, number);
  };
  std::ranges::for_each(numbered.premises, number);
  Script script = CouplingEmitter(emitter, coupling, *proved).emit(numbered);
  emitter.deferred.clear();
  return script;
}

Script emit_lemma(Emitter& emitter, const lang::Fact& lemma) {
  if (!lemma.script.empty()) return scripted(emitter, lemma);
  GoalWriter goals(emitter, lemma.name, lemma.span);
  Printer printer(emitter.words);
  const Origin where = goals.origin(lemma.span);
  const kernel::Obligations cases = kernel::lemma_obligations(lemma);
  Fields fields = {{"induction", static_cast<bool>(lemma.induction)}};
  Terms bound;
  Parts parts;
  if (lemma.induction) {
    std::string outer;
    for (Term rest = lemma.formula; rest.binders()[0] != lemma.induction; rest = Term(rest.arg(0)))
      outer += " " + printer.introduce(rest.binders()[0]);
    const bool on_list = lemma.induction.type().is(Kind::List);
    fields.values.insert({{"outer", outer},
                          {"general", !outer.empty()},
                          {"on_list", on_list},
                          {"subject", printer.introduce(lemma.induction)}});
    bound = free_variables(cases[1].formula);
    for (const Term& each : bound) {
      if (each != lemma.induction) fields.values["head"] = printer.introduce(each);
    }
    fields.values.emplace("head", "?");
    parts["base"] = goals.close({{}, {cases[0]}, bound}, printer, where);
  }
  parts["rest"] = lemma.proof ? goals.step_for({}, cases[0]).use(printer, where)
                              : goals.close({{}, {cases.back()}, bound}, printer, where);
  const auto state = [&](const std::string& name, const Script& proof, bool local) {
    return fill(
        "lemma",
        emitter.heading(lemma.span,
                        local ? "the next lemma, with its sums named for the solvers" : "a lemma of the spec",
                        {{"name", name},
                         {"local", std::string(local ? "local " : "")},
                         {"formula", Printer(emitter.words)(lemma.formula)}}),
        where, {{"script", proof}});
  };
  return with_twin(emitter, emitter.names.of(NameKind::Theorem, lemma.name), name_in_proofs(emitter, lemma),
                   fill("induction", fields, where, std::move(parts)), state);
}

}  // namespace couplet::emitter
