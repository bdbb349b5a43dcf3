// The tactics that follow the runs of some code, draw by draw.
#include <fmt/core.h>

#include "couplet/surface/faults.hpp"
#include "couplet/trusted/lang/tails.hpp"

#include "distributions.hpp"
#include "maximal.hpp"
#include "product.hpp"

namespace couplet::emitter {
namespace {

using kernel::Runs;
using Shape = lang::Distribution::Kind;

/// Walks runs, with what is known on the way in the context.
class Walker {
 public:
  /// The lemmas that it applies have names that start with `family`.
  Walker(Emitter& emitter, GoalWriter& goals, std::string family, AtStop at_stop, Origin where)
      : emitter_(emitter),
        goals_(goals),
        family_(std::move(family)),
        at_stop_(std::move(at_stop)),
        where_(std::move(where)) {}

  Script walk(const Runs& runs, const Terms& known, Printer printer) {
    emitter_.needs.terms.push_back(runs.mean);
    if (runs.kind == Runs::Kind::Stop) return at_stop_(runs, known, printer);
    Fields fields = {
        {"family", family_},
        {"name", printer.fresh(runs.kind == Runs::Kind::Draw ? "drawn " + stem_of(runs.subject) : "branch")}};
    if (runs.distribution.is(Shape::Maximal))
      return draw_maximally(runs, known, std::move(printer), std::move(fields));
    if (runs.kind == Runs::Kind::Draw && family_ == stopping_family)
      fields.values.insert({{"whole", lossless_lemma(emitter_, runs.distribution)}, {"must_be_whole", true}});
    if (runs.distribution.is_unlisted()) return draw_in_steps(runs, known, std::move(printer), std::move(fields));
    if (runs.distribution.is_averaged() || runs.distribution.is(Shape::Binomial))
      return draw_by_average(runs, known, std::move(printer), std::move(fields));
    if (runs.distribution.is(Shape::Laplace))
      return draw_by_breaks(runs, known, std::move(printer), std::move(fields));
    if (runs.distribution.is_infinite()) return draw_by_moments(runs, known, std::move(printer), std::move(fields));
    if (runs.kind == Runs::Kind::Draw) return draw(runs, known, std::move(printer), std::move(fields));
    Script first = walk(runs.next[0], joined(known, {runs.subject}), printer);
    return fill("numbers/choice", fields, where_,
                {{"first", first}, {"rest", walk(runs.next[1], joined(known, {negation(runs.subject)}), printer)}});
  }

  static Script show(GoalWriter& goals, const Terms& known, const kernel::Obligations& obligations,
                     const Printer& printer, const Origin& where) {
    GoalWriter::Goal goal = {known, obligations};
    goal.bound = free_variables(goal.terms());
    return goals.close(goal, printer, where);
  }

 private:
  /// The lemma for a draw that may have infinitely many values.
  [[nodiscard]] std::string average_lemma() const {
    return family_ == "Potentials.under" ? "Steps.under_average" : family_ + "_average";
  }

  Script draw_in_steps(const Runs& runs, const Terms& known, Printer printer, Fields fields) {
    const std::vector<lang::Row> steps = kernel::steps_of(runs.subject, runs.next[0].mean).value();
    const auto printed = mapped(without_first(steps, 1), [&](const lang::Row& step) {
      return fmt::format("({}, {})", printer(lang::Lambda{runs.subject, step.value}),
                         printer(step.weight, Printer::Implication));
    });
    fields.values.insert({{"average", average_lemma()},
                          {"value", printer(lang::Lambda{runs.subject, runs.next[0].mean})},
                          {"base", printer(steps[0].weight, Printer::Atom)},
                          {"steps", join(printed, "; ")},
                          {"lossless", emitter_.names.lemma_of(*runs.distribution.masses, "lossless")}});
    fields.values["sample"] = printer.introduce(runs.subject);
    return fill("numbers/steps", fields, where_,
                {{"rest", walk(runs.next[0], joined(known, {runs.distribution.supports(runs.subject)}), printer)}});
  }

  Script draw_maximally(const Runs& runs, const Terms& known, Printer printer, Fields fields) {
    const lang::Distribution& law = runs.distribution;
    const std::string proper = printer.fresh("weights " + stem_of(runs.subject));
    const std::string laws = printer.fresh("laws");
    fields.values.insert({{"average", family_ == "Potentials.under" ? "Steps.under_average" : family_ + "_average"},
                          {"value", printer(lang::Lambda{runs.subject, runs.next[0].mean})},
                          {"must_be_whole", family_ == stopping_family},
                          {"laws", laws}});
    describe_agreement(emitter_, goals_, runs, printer, fields);
    Parts parts = {
        {"is_proper", have(proper, printer(law.proper()),
                           show(goals_, known, {{law.proper(), {runs.span, "weights"}}}, printer, where_), where_)},
        {"two_laws", emit_two_laws(emitter_, parts_of(law), laws, proper, printer, where_)}};
    fields.values["sample"] = printer.introduce(runs.subject);
    parts["rest"] = walk(runs.next[0], joined(known, conjuncts(law.supports(runs.subject))), printer);
    return fill("numbers/maximal", fields, where_, std::move(parts));
  }

  Script draw_by_moments(const Runs& runs, const Terms& known, Printer printer, Fields fields) {
    const lang::Distribution& law = runs.distribution;
    const Term& value = runs.next[0].mean;
    const lang::NearlyQuadratic far = as_quadratic(runs.subject, value).value();
    const Terms elsewhere =
        mapped(far.exceptions, [&](const Term& each) { return negation(equal(runs.subject, each)); });
    const Term agrees =
        implies(lang::all_of(joined({compare(Op::AtMost, lang::integer(0), runs.subject)}, elsewhere)),
                equal(value, lang::simplify(far.at(runs.subject))));
    const std::string proper = printer.fresh("weights " + stem_of(runs.subject));
    fields.values.insert(
        {{"law", std::string(family_of(law)->name)},
         {"mass", mass_lemma(emitter_, law)},
         {"proper_name", proper},
         {"average", average_lemma()},
         {"value", printer(lang::Lambda{runs.subject, value})},
         {"coefficients", atoms({far.coefficients.begin(), far.coefficients.end()}, printer)},
         {"exceptions", join(mapped(far.exceptions, [&](const Term& each) { return printer(each); }), "; ")},
         {"smt", goals_.smt({value})}});
    Parts parts = {{"is_proper",
                    have(proper, printer(law.proper()),
                         show(goals_, known, {{law.proper(), {runs.span, "weights"}}}, printer, where_), where_)}};
    fields.values["sample"] = printer.introduce(runs.subject);
    fields.values["agrees"] = printer(agrees);
    parts["is_quadratic"] = show(goals_, {}, {{agrees, {runs.span, "midpoint"}}}, printer, where_);
    parts["rest"] = walk(runs.next[0], joined(known, conjuncts(law.supports(runs.subject))), printer);
    return fill("numbers/moments", fields, where_, std::move(parts));
  }

  Script draw_by_breaks(const Runs& runs, const Terms& known, Printer printer, Fields fields) {
    const lang::Distribution& law = runs.distribution;
    const Term& value = runs.next[0].mean;
    const Terms breaks = lang::breaks_of(runs.subject, value).value();
    append(emitter_.needs.terms, breaks);
    const std::string proper = printer.fresh("weights " + stem_of(runs.subject));
    fields.values.insert(
        {{"proper_name", proper},
         {"average", average_lemma()},
         {"value", printer(lang::Lambda{runs.subject, value})},
         {"breaks",
          join(mapped(breaks, [&](const Term& each) { return printer(each, Printer::Implication); }), "; ")},
         {"smt", goals_.smt({value})}});
    const Script shown = show(goals_, known, {{law.proper(), {runs.span, "weights"}}}, printer, where_);
    Parts parts = {{"is_proper", have(proper, printer(law.proper()), shown, where_)}};
    fields.values["sample"] = printer.introduce(runs.subject);
    parts["rest"] = walk(runs.next[0], known, printer);
    return fill("numbers/breaks", fields, where_, std::move(parts));
  }

  Script draw_by_average(const Runs& runs, const Terms& known, Printer printer, Fields fields) {
    const lang::Distribution& law = runs.distribution;
    const lang::Lambda value = {runs.subject, runs.next[0].mean};
    const std::string proper = printer.fresh("weights " + stem_of(runs.subject));
    const Script shown = show(goals_, known, {{law.proper(), {runs.span, "weights"}}}, printer, where_);
    Parts parts = {{"is_proper", have(proper, printer(law.proper()), shown, where_)},
                   {"mean", emit_average(emitter_, law, value, proper, printer, where_)}};
    fields.values.insert({{"step", law.is_finite() ? family_ + "_draw" : average_lemma()},
                          {"proper_name", proper},
                          {"support", lemmas_of(emitter_, law, printer).support},
                          {"value", printer(value)}});
    fields.values["sample"] = printer.introduce(runs.subject);
    parts["rest"] = walk(runs.next[0], joined(known, conjuncts(law.supports(runs.subject))), printer);
    return fill("numbers/averaged", fields, where_, std::move(parts));
  }

  Script draw(const Runs& runs, const Terms& known, Printer printer, Fields fields) {
    const lang::Distribution& distribution = runs.distribution;
    static const std::map<Shape, std::string> switches = {{Shape::Coin, "coin"},
                                                          {Shape::Range, "range"},
                                                          {Shape::Bernoulli, "biased"},
                                                          {Shape::Table, "table"},
                                                          {Shape::Unknown, "finite"}};
    const bool table = distribution.is(Shape::Table);
    const std::string proper_name = printer.fresh("weights " + stem_of(runs.subject));
    fields.values.insert(
        {{switches.at(distribution.kind), true},
         {"weighted", !distribution.is(Shape::Coin) && !distribution.is(Shape::Range)},
         {"mass", mass_lemma(emitter_, distribution)},
         {"values",
          join(mapped(values_of(distribution.type()), [&](const Term& each) { return printer(each); }), "; ")},
         {"rows", table ? printer(distribution.rows()) : ""},
         {"proper_name", proper_name},
         {"value", printer(lang::Lambda{runs.subject, runs.next[0].mean})}});
    const kernel::Obligation proper = {distribution.proper(), {runs.span, "weights"}};
    Script is_proper = distribution.is(Shape::Coin) ? Script()
                                                    : have(proper_name, printer(distribution.proper()),
                                                           show(goals_, known, {proper}, printer, where_), where_);
    fields.values["sample"] = printer.introduce(runs.subject);
    return fill(
        "numbers/draw", fields, where_,
        {{"is_proper", is_proper},
         {"rest", walk(runs.next[0], joined(known, conjuncts(distribution.supports(runs.subject))), printer)}});
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  std::string family_;
  AtStop at_stop_;
  Origin where_;
};

bool draws_finitely(const Runs& runs) {
  return runs.distribution.is_finite() && std::ranges::all_of(runs.next, draws_finitely);
}

}  // namespace

std::string tree_of(const Runs& runs, const char* bind,
                    const std::function<std::string(const Runs&, const Printer&)>& leaf, Printer printer) {
  if (runs.kind == Runs::Kind::Stop) return leaf(runs, printer);
  if (runs.kind == Runs::Kind::Choice) {
    return fmt::format("if {} then ({}) else ({})", printer(runs.subject, Printer::Implication),
                       tree_of(runs.next[0], bind, leaf, printer), tree_of(runs.next[1], bind, leaf, printer));
  }
  const std::string distribution = printer(runs.distribution, true);
  printer.introduce(runs.subject);
  return fmt::format("{} {} (fun{} => {})", bind, distribution, printer.declarations({runs.subject}),
                     tree_of(runs.next[0], bind, leaf, printer));
}

Script emit_arrival(GoalWriter& goals, const kernel::Stop& stop, const Terms& known, const Printer& printer,
                    const Origin& where) {
  kernel::Obligations kept;
  for (const kernel::Formula& formula : stop.known) {
    for (const Term& part : conjuncts(formula.term)) kept.push_back({part, {formula.span, "invariant"}});
  }
  return Walker::show(goals, known, kept, printer, where);
}

Script emit_walk(Emitter& emitter, GoalWriter& goals, const std::string& family, const Runs& runs,
                 const Terms& known, const Printer& printer, const AtStop& at_stop, const Origin& where) {
  return Walker(emitter, goals, family, at_stop, where).walk(runs, known, printer);
}

std::string law_of(const Runs& runs, const Term& result, const Printer& printer) {
  const auto leaf = [&](const Runs& stop, const Printer& inner) {
    return "dunit " + inner(substitute(result, stop.state), Printer::Atom);
  };
  return tree_of(runs, "dlet", leaf, printer.in_style(Printer::Style::Arithmetic));
}

std::string exact_family(const Runs& runs, bool is_chance) {
  if (draws_finitely(runs)) return "Exact.mean";
  return is_chance ? "Steps.chance" : "Moments.plain";
}

Script emit_exact_mean(Emitter& emitter, GoalWriter& goals, const Runs& runs, const Terms& known,
                       const Printer& printer, const Origin& where, const std::string& family) {
  const auto at_stop = [&](const Runs& stop, const Terms& path, const Printer& inner) {
    if (family != "Moments.plain") return fill("numbers/point", {{"family", family}}, where);
    const kernel::Obligation sign = {
        lang::apply(Op::AtMost, {lang::real(0), stop.mean}), {where.span, "mean-sign"}, true};
    return fill("numbers/plain_point", {{"claim", inner(sign.formula)}}, where,
                {{"sign", goals.step_for(path, sign).use(inner, where)}});
  };
  return emit_walk(emitter, goals, family, runs, known, printer.in_style(Printer::Style::Arithmetic), at_stop,
                   where);
}

}  // namespace couplet::emitter
