#include "theorem_text.hpp"

#include <fmt/core.h>

#include "couplet/exact/evaluation.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/terms.hpp"

namespace couplet::artifact {
namespace {

using lang::Side;

/// The program as the spec declares it, without the draw of an input.
const lang::Program& as_declared(const lang::Program& program) {
  return program.starts != nullptr ? *program.starts : program;
}

class StatementWriter {
 public:
  StatementWriter(const lang::Spec& spec, const lang::Coupling& coupling, const Notation& notation)
      : spec_(spec), coupling_(coupling), put_(notation), math_(notation, spec, !coupling.is_claim()) {
    for (const Side side : lang::both_sides) {
      const lang::Program& program = as_declared(*coupling.programs[side]);
      const Terms written = written_by(program.body);
      append(changed_,
             on_side(filtered(program.inputs, [&](const Term& each) { return contains(written, each); }), side));
    }
    math_.mark_last_values(changed_);
  }

  /// What the statement rests on.
  void add_setting() {
    const lang::Clauses conditions = exact::conditions_of(spec_, coupling_);
    const Terms assumed = slice(terms_of(conditions), 0, conditions.size() - coupling_.pre.size());
    Terms terms = joined(terms_of(conditions), coupling_.final_terms());
    for (const lang::Conclusion& each : coupling_.conclusions) append(terms, initial_terms(each));
    for (const Side side : lang::both_sides) add_program(as_declared(*coupling_.programs[side]), terms);
    if (const lang::Statement* draw = first_draw()) {
      append(terms, draw->expressions());
      add_distribution(draw->distribution(), terms);
    }
    for (const Term& run : filtered(free_variables(terms), lang::is_run))
      add_program(*program_of(spec_, run), terms);
    append(terms, coupling_.parameters);
    for (const lang::Conclusion& each : coupling_.conclusions) {
      if (const auto* law = each.as<lang::conclude::Law>()) add_distribution(law->distribution, terms);
      if (const auto* near = each.as<lang::conclude::Nearness>()) add_distribution(near->distribution, terms);
    }
    add_notation(terms);
    add_declarations(terms);
    suppose("Suppose that", assumed);
    for (const lang::Program* each : programs_) passages.push_back({Passage::Kind::Program, {}, each});
  }

  void add_parameters() {
    const auto declared = mapped(coupling_.parameters, [&](const Term& each) {
      return put_.in_text(math_.related(math_(each), each.type().is(lang::Kind::Function) ? sign::colon : sign::in,
                                        math_(each.type())));
    });
    if (!declared.empty()) say("Let " + in_a_series(declared) + ".");
  }

  void add_runs() {
    const auto [left, right] = coupling_.programs;
    const auto from = [&](Side side) {
      const Terms inputs = on_side(as_declared(*coupling_.programs[side]).inputs, side);
      return inputs.empty() ? "" : " from " + put_.in_text(math_(lang::tuple(inputs)));
    };
    const auto result = [&](Side side) {
      return put_.in_text(math_(coupling_.programs[side]->result_variable(side)));
    };
    const bool names_results = std::ranges::any_of(lang::both_sides, [&](Side side) {
      return contains(free_variables(coupling_.final_terms()), coupling_.programs[side]->result_variable(side));
    });
    if (coupling_.is_claim()) {
      if (const lang::Statement* draw = first_draw())
        say(fmt::format("Draw {}.", put_.in_text(math_.related(math_(draw->target()), sign::drawn,
                                                               math_(draw->distribution())))));
      say(fmt::format("Run {}{}{}.", put_.code(as_declared(*left).name), from(Side::Left),
                      names_results ? ", with the result " + result(Side::Left) : ""));
    } else {
      const std::string second = left != right          ? " and " + put_.code(right->name)
                                 : left->inputs.empty() ? " twice"
                                                        : " and again";
      say(fmt::format("Run {}{}{}{}{}.", put_.code(left->name), from(Side::Left), second, from(Side::Right),
                      names_results
                          ? fmt::format(", with the results {} and {}", result(Side::Left), result(Side::Right))
                          : ""));
    }
    suppose("Suppose that at the start", terms_of(coupling_.pre));
  }

  void add_claims() {
    if (std::ranges::any_of(free_variables(coupling_.final_terms()),
                            [&](const Term& each) { return contains(changed_, each); }))
      say(fmt::format("The subscript {} marks the last value of an input.", put_.in_text(put_.word("end", false))));
    const auto is_own = [&](const Term& each) {
      return each.side() != Side::Logical &&
             each != coupling_.programs[each.side()]->result_variable(each.side()) &&
             !contains(on_side(as_declared(*coupling_.programs[each.side()]).inputs, each.side()), each);
    };
    if (coupling_.ensures.empty() && std::ranges::any_of(free_variables(coupling_.final_terms()), is_own))
      say("A variable that is not an input stands for its last value.");
    std::string opening = "Then";
    if (const Term post = lang::all_of(terms_of(coupling_.ensures)); !coupling_.ensures.empty()) {
      say(coupling_.is_claim() ? "Then, at the end of each run that ends,"
                               : "Then the two runs have a coupling in which, at the end,");
      display(math_.at_end()(post), ".");
      opening = "Moreover,";
    }
    for (const lang::Conclusion& each : coupling_.conclusions) {
      const Passage claim = claim_of(each);
      if (claim.kind == Passage::Kind::Prose) {
        say(fmt::format("{} {}.", std::exchange(opening, "Moreover,"), claim.text));
        continue;
      }
      const auto* ratio = each.as<lang::conclude::Ratio>();
      say(std::exchange(opening, "Moreover,") + (ratio != nullptr ? for_each_output(*ratio) : ""));
      display(claim.text, ".");
    }
  }

  void say(const std::string& sentence) {
    if (!passages.empty() && passages.back().kind == Passage::Kind::Prose)
      passages.back().text += " " + sentence;
    else
      passages.push_back({Passage::Kind::Prose, sentence});
  }
  void display(const std::string& formula, const char* stop) {
    passages.push_back({Passage::Kind::Display, put_.row({formula, put_.sign({stop, stop})})});
  }

  Passages passages;

  /// Among several, one with a quantifier stands in brackets, so that the next does not seem to be in its scope.
  void suppose(const std::string& opening, const Terms& formulas) {
    const Pieces parts = formulas.empty() ? Pieces() : math_.conjuncts_of(lang::all_of(formulas));
    if (!parts.empty())
      say(opening + " " + in_a_series(mapped(parts, [&](const std::string& each) { return put_.in_text(each); })) +
          ".");
  }

 private:
  [[nodiscard]] const lang::Statement* first_draw() const {
    const lang::Program& program = *coupling_.programs.left;
    return program.starts != nullptr ? program.body[0].get() : nullptr;
  }

  /// For what a reader would not know, or could take otherwise.
  void add_notation(const Terms& terms) {
    using Shape = lang::Distribution::Kind;
    const auto uses = [&](lang::Op op) {
      return lang::involves(terms, [&](const Term& each) { return each.is(op); });
    };
    const auto letter = [](const char* name) { return lang::variable(name, Side::Logical, lang::Type::integer()); };
    const auto text = [&](const Term& term) { return put_.in_text(math_(term)); };
    if (uses(lang::Op::Permutation) || kinds_.contains(Shape::Permutation))
      say(fmt::format(
          "Write {} for the set of arrays that permute the numbers from {} to {}, and hold {} elsewhere.",
          put_.in_text(math_.orders(letter("k"))), text(lang::integer(1)), text(letter("k")),
          text(lang::integer(0))));
    if (uses(lang::Op::Cells) || kinds_.contains(Shape::Each))
      say(fmt::format("An array that is given on a range of cells holds {}, {} or one fixed value in the others.",
                      text(lang::integer(0)), text(lang::boolean(false))));
    if (kinds_.contains(Shape::Laplace) || uses(lang::Op::Tail)) {
      const Term scale = lang::variable("b", Side::Logical, lang::Type::real());
      const auto law = [&](const Term& center) {
        return put_.in_text(math_(lang::Distribution{Shape::Laplace, {center, scale}}));
      };
      const Term distance = as_real(lang::apply(lang::Op::Abs, {minus(letter("s"), letter("c"))}));
      const Term exponent = lang::apply(lang::Op::Negative, {lang::apply(lang::Op::Divide, {distance, scale})});
      say(fmt::format("Write {} for the law under which the mass of an integer {} is proportional to {}.",
                      law(letter("c")), text(letter("s")), text(lang::apply(lang::Op::Exp, {exponent}))));
      if (uses(lang::Op::Tail))
        say(fmt::format("Write {} for the chance under {} of at least {}, and for {} unless {} is positive.",
                        text(lang::apply(lang::Op::Tail, {letter("k"), scale})), law(lang::integer(0)),
                        text(letter("k")), text(lang::integer(0)), text(scale)));
    }
    if (kinds_.contains(Shape::Weighted))
      say(fmt::format("Under {}, the mass of a value is proportional to its mass under {}, times {} of it.",
                      put_.in_text(math_.applied(put_.word("Weighted", false), {letter("μ"), letter("w")})),
                      text(letter("μ")), text(letter("w"))));
  }

  void add_distribution(const lang::Distribution& distribution, Terms& terms) {
    kinds_.insert(distribution.kind);
    if (distribution.is_compound()) {
      for (const lang::Distribution& part : distribution.table->compound.parts) add_distribution(part, terms);
    }
    if (distribution.masses != nullptr)
      terms.push_back(lang::call(*distribution.masses, distribution.masses->parameters));
    if (!distribution.table || !add_unique(tables_, distribution.table)) return;
    for (const lang::Row& row : distribution.table->rows) append(terms, {row.value, row.weight});
  }

  /// After those that it calls.
  void add_program(const lang::Program& program, Terms& terms) {
    if (&program == &lang::no_program() || contains(programs_, &program)) return;
    for (const auto& each : statements_of<lang::form::Call>(program.written))
      add_program(*each->call().callee, terms);
    for (const auto& each : statements_of<lang::form::Sample>(program.body))
      add_distribution(each->distribution(), terms);
    append(terms, joined(joined(expressions_in(program.body), program.variables), {program.result}));
    programs_.push_back(&program);
  }

  [[nodiscard]] std::string signature_of(const lang::Function& function) const {
    const Terms arguments = slice(function.parameters, 0, function.parameters.size() - (function.is_mass ? 1 : 0));
    const std::string name = math_.name_of(function);
    const std::string domain = arguments.empty() ? "" : math_(lang::tuple(arguments).type());
    if (function.is_mass) {
      const auto named = [&](const Term& each) {
        return put_.in_text(math_.related(math_(each), sign::in, math_(each.type())));
      };
      return fmt::format("a distribution {} on {}{}", put_.in_text(math_.applied(name, arguments)),
                         put_.in_text(math_(function.parameters.back().type())),
                         arguments.empty() ? "" : " for each " + in_a_series(mapped(arguments, named)));
    }
    return put_.in_text(
        arguments.empty()
            ? math_.related(name, sign::in, math_(function.result))
            : math_.related(name, sign::colon, math_.related(domain, {"\\to", "→"}, math_(function.result))));
  }

  void add_declarations(const Terms& terms) {
    std::set<const lang::Function*> called;
    std::set<std::string> types;
    const std::function<void(const lang::Type&)> note = [&](const lang::Type& type) {
      types.insert(type.name());
      std::ranges::for_each(type.parts(), note);
    };
    lang::for_each_subterm(terms, true, [&](const Term& term) {
      if (term.is(lang::Op::Call)) called.insert(&term.function());
      for (const Term& each : joined({term}, term.binders())) note(each.type());
    });
    Pieces fixed;
    for (const lang::Type& type : joined(spec_.abstract_types, spec_.enumerations)) {
      if (!types.contains(type.name())) continue;
      const std::string members = put_.fenced('{', math_.listed(mapped(values_of(type), std::cref(math_))));
      fixed.push_back(type.members().empty() ? "a non-empty set " + put_.in_text(math_(type))
                                             : put_.in_text(math_.related(math_(type), sign::equal, members)));
    }
    Pieces defined;
    for (const auto& each : spec_.functions) {
      if (!called.contains(each.get())) continue;
      if (!each->body) fixed.push_back(signature_of(*each));
      if (each->body)
        defined.push_back(
            math_.related(math_(lang::call(*each, each->parameters)), sign::equal, math_.operand(each->body)));
    }
    for (const auto& table : tables_) {
      if (table->declared)
        defined.push_back(math_.related(math_.applied(put_.name(table->name), table->parameters), sign::equal,
                                        math_.definition_of({table->compound.kind, table->parameters, table})));
    }
    if (!fixed.empty()) say("Fix " + in_a_series(fixed) + ".");
    if (!defined.empty()) say("Define");
    for (const std::string& each : defined) display(each, &each == &defined.back() ? "." : ",");
  }

  /// A set of outputs is written in a font that no name of the spec has.
  [[nodiscard]] std::string some_outputs() const { return put_.letter({"\\mathcal{S}", "𝒮"}); }

  [[nodiscard]] std::string for_each_output(const lang::conclude::Ratio& ratio) const {
    const std::string type = math_(ratio.outcome.type());
    return fmt::format(", for each {},",
                       put_.in_text(ratio.eps ? math_.related(some_outputs(), {"\\subseteq", "⊆"}, type)
                                              : math_.related(math_(ratio.outcome), sign::in, type)));
  }

  [[nodiscard]] std::string ratio_of(const lang::conclude::Ratio& ratio) const {
    const auto chance = [&](Side side) {
      const std::string output = math_.at_end().operand(ratio.subject[side]);
      const std::string event = ratio.eps ? math_.related(output, sign::in, some_outputs())
                                          : math_.related(output, sign::equal, math_(ratio.outcome));
      return put_.row({put_.word("Pr", false), put_.fenced('[', event)});
    };
    const std::string weight =
        ratio.eps ? put_.raised(put_.word("e", false), math_(ratio.eps)) : math_.factor(ratio.weight);
    std::string bound = math_.related(weight, sign::times, chance(Side::Right));
    if (ratio.delta) bound = math_.related(bound, {"+", "+"}, math_.factor(ratio.delta));
    return math_.related(chance(Side::Left), sign::at_most, bound);
  }

  [[nodiscard]] Passage claim_of(const lang::Conclusion& conclusion) const {
    using namespace lang::conclude;
    const Formulas last = math_.at_end();
    const auto formula = [](std::string text) { return Passage{Passage::Kind::Display, std::move(text)}; };
    const auto both = [&](const Compared& it) {
      return Terms{it.subject[it.first], it.subject[opposite(it.first)]};
    };
    const auto sentence = [&](const char* form, const Terms& two) {
      return Passage{Passage::Kind::Prose,
                     fmt::format(fmt::runtime(form), put_.in_text(last(two[0])), put_.in_text(last(two[1])))};
    };
    const auto distance = [&](const Compared& it, const std::string& bound) {
      return formula(math_.related(math_.distance(last(both(it)[0]), last(both(it)[1])), sign::at_most, bound));
    };
    return conclusion.match(
        [&](const Distance& it) { return distance(it, math_.measured(it.event)); },
        [&](const DistanceBound& it) { return distance(it, math_.operand(it.bound)); },
        [&](const Dominance& it) { return sentence("{} stochastically dominates {}", both(it)); },
        [&](const Same& it) { return sentence("{} and {} have the same distribution", both(it)); },
        [&](const Probability& it) {
          const bool rises = (it.relation == lang::Op::AtMost) == (it.first == Side::Left);
          const Sign order = it.relation == lang::Op::Equal ? sign::equal : rises ? sign::at_most : sign::at_least;
          return formula(math_.related(math_.measured(both(it)[0]), order, math_.measured(both(it)[1])));
        },
        [&](const MeanGap& it) {
          const std::string gap =
              math_.related(math_.measured(both(it)[0]), sign::minus, math_.measured(both(it)[1]));
          return formula(math_.related(put_.fenced('|', gap), sign::at_most, math_.operand(it.bound)));
        },
        [&](const Arithmetic& it) { return formula(math_(lang::formula_in_full(it))); },
        [&](const Independence& it) {
          return sentence("{} and {} are independent", {it.subject.left, it.subject.right});
        },
        [&](const Law& it) {
          return formula(math_.related(last.operand(it.subject), sign::drawn, math_(it.distribution)));
        },
        [&](const Nearness& it) {
          return formula(math_.related(math_.distance(last(it.subject), math_(it.distribution)),
                                       it.relation == lang::Op::AtMost ? sign::at_most : sign::at_least,
                                       math_.operand(it.bound)));
        },
        [&](const Ratio& it) { return formula(ratio_of(it)); },
        [](const Termination&) {
          return Passage{Passage::Kind::Prose, "the run ends with probability 1"};
        },
        [&](const PartOfPath& it) {
          return formula(math_.related(math_.measured(it.value), sign::at_most, math_.operand(it.bound)));
        });
  }

  const lang::Spec& spec_;
  const lang::Coupling& coupling_;
  const Notation& put_;
  Formulas math_;
  /// The inputs that a program writes.
  Terms changed_;
  std::vector<const lang::Program*> programs_;
  std::vector<std::shared_ptr<const lang::Table>> tables_;
  std::set<lang::Distribution::Kind> kinds_;
};

}  // namespace

std::string in_a_series(const Pieces& items) {
  if (items.size() <= 1) return join(items, "");
  return join(slice(items, 0, items.size() - 1), ", ") + " and " + items.back();
}

Passages statement_of(const lang::Spec& spec, const lang::Coupling& coupling, const Notation& notation) {
  StatementWriter writer(spec, coupling, notation);
  writer.add_setting();
  writer.add_parameters();
  writer.add_runs();
  writer.add_claims();
  return writer.passages;
}

Passages statement_of(const lang::Spec& spec, const lang::Fact& lemma, const Notation& notation) {
  const lang::WrittenFact written(lemma);
  const Terms names = mapped(
      written.parameters, [](const Term& each) { return lang::variable(each.name(), Side::Logical, each.type()); });
  const auto named = [&](const Term& term) { return substitute(term, lang::bind(written.parameters, names)); };
  const lang::Coupling about = {.name = lemma.name,
                                .span = lemma.span,
                                .programs = {&lang::no_program(), &lang::no_program()},
                                .pre = {{lemma.formula, lemma.span}},
                                .parameters = names};
  StatementWriter writer(spec, about, notation);
  writer.add_setting();
  writer.add_parameters();
  if (written.premise) writer.suppose("Suppose that", {named(written.premise)});
  writer.say(writer.passages.empty() ? "We have" : "Then");
  writer.display(Formulas(notation, spec, false)(named(written.claim)), ".");
  if (lang::involves({lemma.formula}, [](const Term& each) { return each.is(lang::Op::HasMean); }))
    writer.say("Each mean here exists.");
  return writer.passages;
}

}  // namespace couplet::artifact
