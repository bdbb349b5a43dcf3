// The program is `c; while e do b end; c'`, with n the rounds that are left, d the distance, and r the rate. Two
// states are alike if they differ only on the path.
//
// {P} c ~ c {I{1} and I{2} and alike}, and the mean of d * r ^ n is then at most the bound
// {I and e} b {I}, n falls by 1, and r and the ends stay as they are
// {I{1} and I{2} and e{1} and neighbours} b ~ b {alike}, and the mean of d is then at most r
// {I and not e} c' {true}
// I => 0 <= n and (e <=> 0 < n)    I{1} and I{2} and alike => I holds one step nearer    n and r are off the path
// ---------------------------------------------------------------------------------------------------------------
//                                     from P, tv(f{1}, f{2}) is at most the bound
//
// By induction on n, the chance of an event differs by at most d * r ^ n between two alike states: by the step for
// neighbours, and by adding up along the path for the others.
//
// If a step has the length w, then d adds up those lengths, and the mean from neighbours is at most r * w. With no
// round left, a chance differs by at most 1 between neighbours, so w must be at least that.
#include "couplet/trusted/kernel/paths.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::apply;
using lang::Conclusion;
using lang::integer;

Term own(const Term& term) { return move_side(term, Side::Left, Side::Own); }
Term on_right(const Term& term) { return move_side(term, Side::Left, Side::Right); }
Term cell_of(const Term& array, const Term& index) { return apply(Op::Select, {array, index}); }

/// What each conclusion compares, as the program's own expressions.
Terms compared_in(const lang::Coupling& coupling) {
  const auto is_distance = [](const Conclusion& each) { return each.is<lang::conclude::DistanceBound>(); };
  require(coupling.ensures.empty() && std::ranges::all_of(coupling.conclusions, is_distance),
          "a path proves only that `tv(...)` is at most a number");
  return mapped(coupling.conclusions, [&](const Conclusion& each) {
    const Term left = coupling.expand_results(each.compared().subject.left);
    require(on_right(left) == coupling.expand_results(each.compared().subject.right),
            "under a path, `tv` must compare the same expression on both sides");
    return own(left);
  });
}

/// What the weight reads, besides the place of its step.
Terms weight_inputs(const rule::Path& step) {
  if (!step.weight) return {};
  const Term& place = step.cell.empty() ? step.variable : step.cell[0];
  return filtered(free_variables(step.weight), [&](const Term& each) { return each != place; });
}

void check_terms(const rule::Path& step) {
  const Terms fixed = joined({step.rounds, step.rate}, step.ends);
  check_scope(joined(joined({step.variable}, fixed), terms_of(step.invariant)), {}, {Side::Left, Side::Left});
  const bool cells = step.variable.type().is(lang::Kind::Array);
  const bool well_formed = step.variable.is(Op::Variable) && step.ends.size() == (cells ? 2 : 0) &&
                           step.cell.size() == (cells ? 1 : 0) && step.before.size() == step.followed().size() &&
                           step.cover.size() <= 1 && step.rounds.type().is(lang::Kind::Int);
  if (!well_formed) throw Misapplied("this is not a path");
  require(cells || step.variable.type().is(lang::Kind::Int), "a path is over an integer or an array");
  require(!contains(free_variables(fixed), step.variable),
          "the rate, the ends and the count of the rounds may not read what the path is over");
  Judgment named;
  for (const Term& ghost : joined(step.cell, step.before)) declare_ghost(named, ghost);
  named.ghosts = step.cell;
  check_potentials(step.cover, named);
  if (!step.weight) return;
  if (!step.weight.type().is(lang::Kind::Real)) throw Misapplied("the weight of a step is a real");
  check_scope({step.weight}, named, {Side::Left, Side::Left});
  require(!contains(weight_inputs(step), step.variable), "the weight of a cell may not read the array");
}

class PathBuilder {
 public:
  PathBuilder(PathClaims& claims, const rule::Path& step, const lang::Coupling& coupling, const Span& span)
      : claims_(claims),
        step_(step),
        coupling_(coupling),
        span_(span),
        left_(step.variable),
        right_(on_right(left_)) {}

  void build() {
    cut();
    if (step_.cell.empty()) {
      over_integers();
    } else {
      over_cells();
    }
    for (const Term& each : without_first(claims_.state, 1)) {
      const Term agrees = equal(on_side(each, Side::Left), on_side(each, Side::Right));
      claims_.neighbours = lang::all_of({agrees, claims_.neighbours});
      oblige(alike_, agrees, {span_, "path-rest", {}, {}, each});
    }
    claims_.alike = lang::all_of(mapped(alike_, std::mem_fn(&Obligation::formula)));
    claims_.parts = {start(), keeps(), contracts(), finish()};
    add_conditions();
  }

 private:
  void cut() {
    const lang::Program& program = *coupling_.programs.left;
    require(coupling_.programs.right == &program, "a path couples a program with itself");
    const auto loop =
        std::ranges::find_if(program.body, [](const lang::StatementPtr& each) { return each->is<form::While>(); });
    if (loop == program.body.end()) throw Misapplied("a path needs a loop that stands in no conditional");
    claims_.loop = *loop;
    const lang::Block after(loop + 1, program.body.end());
    const Terms compared = free_variables(joined({own(left_)}, compared_in(coupling_)));
    const Terms weighed = mapped(weight_inputs(step_), own);
    const auto is_written = [&](const Term& each) { return contains(lang::written_by({*loop}), each); };
    require(std::ranges::none_of(weighed, is_written),
            "a weight may read only the place of its step, and what the loop leaves alone");
    const Terms named = joined(mapped(joined(step_.followed(), terms_of(step_.invariant)), own), weighed);
    claims_.state =
        free_variables(joined(joined({own(left_)}, live_before(joined({*loop}, after), compared)), named));
    const auto part = [&](const char* name, const Terms& inputs, const lang::Block& code, const Terms& result) {
      return lang::Program{fmt::format("{} {}", name, coupling_.name),        (*loop)->span, inputs,
                           free_variables(joined(inputs, program.variables)), code,          lang::tuple(result)};
    };
    claims_.start = part("start", program.inputs, {program.body.begin(), loop}, claims_.state);
    claims_.round = part("round", claims_.state, (*loop)->body(), claims_.state);
    claims_.finish = part("finish", claims_.state, after, compared);
  }

  void over_integers() {
    claims_.distance = claims_.steps = apply(Op::Abs, {apply(Op::Subtract, {left_, right_})});
    if (step_.weight) {
      const Term j = lang::unique_variable("j", lang::Type::integer());
      const Term last = apply(Op::Subtract, {apply(Op::Max, {left_, right_}), integer(1)});
      claims_.distance = lang::binding(
          Op::Sum, {j}, {apply(Op::Min, {left_, right_}), last, substitute(step_.weight, {{left_, j}})});
    }
    const Term above = apply(Op::Add, {left_, integer(1)});
    claims_.neighbours = equal(right_, above);
    apart_ = apply(Op::Unequal, {left_, right_});
    claims_.nearer =
        apply(Op::If, {apply(Op::Less, {left_, right_}), above, apply(Op::Subtract, {left_, integer(1)})});
  }

  void over_cells() {
    const Terms& ends = step_.ends;
    const Term& cell = step_.cell[0];
    const Term j = lang::unique_variable("j", lang::Type::integer());
    const auto differ = [&](const Term& at) {
      return apply(Op::Unequal, {cell_of(left_, at), cell_of(right_, at)});
    };
    claims_.distance = claims_.steps = lang::binding(Op::Count, {j}, {ends[0], ends[1], differ(j)});
    if (step_.weight) {
      const Term length = apply(Op::If, {differ(j), substitute(step_.weight, {{cell, j}}), lang::real(0)});
      claims_.distance = lang::binding(Op::Sum, {j}, {ends[0], ends[1], length});
    }
    apart_ = lang::all_of({between(ends[0], cell, ends[1]), differ(cell)});
    claims_.nearer = apply(Op::Store, {left_, cell, cell_of(right_, cell)});
    const Term one_step = equal(claims_.distance, step_.weight ? step_.weight : integer(1));
    claims_.neighbours = lang::all_of({apart_, equal(right_, claims_.nearer), one_step});
    const Term outside = lang::any_of({apply(Op::Less, {j, ends[0]}), apply(Op::Less, {ends[1], j})});
    const Term agree =
        lang::binding(Op::Forall, {j}, {implies(outside, equal(cell_of(left_, j), cell_of(right_, j)))});
    oblige(alike_, agree, {span_, "path-rest/cells", {}, {}, own(left_)});
  }

  [[nodiscard]] Term guard() const { return on_side(claims_.loop->guard(), Side::Left); }
  [[nodiscard]] Terms valid() const { return terms_of(step_.invariant); }
  [[nodiscard]] Terms both_valid() const { return joined(valid(), mapped(valid(), on_right)); }

  [[nodiscard]] Obligations alike(const char* when) const {
    Obligations all = alike_;
    for (Obligation& each : all) each.blame.name = when;
    return all;
  }

  [[nodiscard]] PathPart part(const char* name, const lang::Program& program, const Terms& pre,
                              Obligations post) const {
    PathPart made = {
        {.name = coupling_.name + " " + name, .span = span_, .programs = {&program, &lang::no_program()}},
        std::move(post)};
    for (const Term& each : pre) made.claim.pre.push_back({each, span_});
    for (const Obligation& each : made.post) made.claim.ensures.push_back({each.formula, each.blame.span});
    return made;
  }

  /// Makes the part a coupling, in which the mean of `value` is bounded by each of these.
  static PathPart bounding(PathPart part, bool is_step, const Term& value, const lang::Clauses& bounds) {
    lang::Coupling& claim = part.claim;
    const Term known = lang::all_of(terms_of(std::exchange(claim.ensures, {})));
    claim.programs.right = claim.programs.left;
    for (const lang::Clause& each : bounds)
      claim.conclusions.push_back({lang::conclude::PartOfPath{is_step, known, value, each.term}, each.span});
    return part;
  }

  [[nodiscard]] PathPart start() const {
    Obligations post;
    for (const Side side : both_sides) {
      for (const Formula& each : step_.invariant) {
        oblige(post, move_side(each.term, Side::Left, side), {each.span, "invariant-entry"});
      }
    }
    append(post, alike(" when the loop starts"));
    const Term value =
        apply(Op::Multiply, {as_real(claims_.distance), apply(Op::Power, {step_.rate, step_.rounds})});
    // The rest of the rule does without this, but a mean in EasyCrypt is of something that is not negative.
    post.push_back({apply(Op::AtMost, {lang::real(0), value}), {span_, "path-rate"}, true});
    const auto bounds = mapped(coupling_.conclusions, [](const Conclusion& each) {
      return lang::Clause{each.get<lang::conclude::DistanceBound>().bound, each.span};
    });
    return bounding(part("start", claims_.start, terms_of(coupling_.pre), post), false, value, bounds);
  }

  [[nodiscard]] PathPart keeps() const {
    Terms pre = joined(valid(), {guard()});
    Obligations post = round_of(step_.invariant, guard(), {}, {}).post;
    const Terms followed = step_.followed();
    for (std::size_t i = 0; i < followed.size(); ++i) pre.push_back(equal(followed[i], step_.before[i]));
    oblige(post, equal(step_.rounds, apply(Op::Subtract, {step_.before[0], integer(1)})),
           {claims_.loop->span, "path-rounds"});
    for (std::size_t i = 1; i < followed.size(); ++i) {
      oblige(post, equal(followed[i], step_.before[i]), {span_, "path-fixed", {}, {}, own(followed[i])});
    }
    PathPart made = part("round", claims_.round, pre, post);
    made.claim.parameters = step_.before;
    return made;
  }

  [[nodiscard]] PathPart contracts() const {
    Obligations post = alike(" after a round");
    const Term zero = step_.weight ? lang::real(0) : integer(0);
    post.push_back({apply(Op::AtMost, {zero, claims_.distance}), {span_, "path-step/sign"}});
    const Term limit = step_.weight ? apply(Op::Multiply, {step_.rate, step_.weight}) : step_.rate;
    PathPart made = bounding(part("step", claims_.round, joined(both_valid(), {guard(), claims_.neighbours}), post),
                             true, as_real(claims_.distance), {{limit, span_}});
    made.claim.parameters = step_.cell;
    for (const Potential& each : step_.cover)
      std::get<lang::conclude::PartOfPath>(made.claim.conclusions[0].form).cover = {each.value, each.span};
    return made;
  }

  /// It has nothing to show but that its draws are proper.
  [[nodiscard]] PathPart finish() const {
    return part("finish", claims_.finish, joined(valid(), {negation(guard())}), {});
  }

  void add_conditions() {
    const Blame uncounted = {claims_.loop->span, "path-rounds/counter"};
    oblige(claims_.counting, {valid(), {apply(Op::AtMost, {integer(0), step_.rounds}), uncounted}});
    oblige(claims_.counting,
           {valid(), {apply(Op::Iff, {guard(), apply(Op::Less, {integer(0), step_.rounds})}), uncounted}});
    const Terms known = joined(both_valid(), conjuncts(lang::all_of({claims_.alike, apart_})));
    for (const Formula& each : step_.invariant) {
      oblige(claims_.joining,
             {known, {substitute(each.term, {{left_, claims_.nearer}}), {each.span, "path-invariant"}}});
    }
    if (!step_.weight) return;
    const Obligation is_long = {apply(Op::AtMost, {lang::real(1), step_.weight}),
                                {span_, "path-weight", {step_.weight}}};
    oblige(claims_.weighing, {joined(both_valid(), conjuncts(claims_.neighbours)), is_long});
  }

  PathClaims& claims_;
  const rule::Path& step_;
  const lang::Coupling& coupling_;
  const Span& span_;
  Term left_;
  Term right_;
  /// That the path has a step to make, at the cell if there is one.
  Term apart_;
  Obligations alike_;
};

}  // namespace

Judgment PathPart::judgment() const {
  return {conjuncts(lang::all_of(terms_of(claim.pre))),
          {claim.programs.left->body, claim.programs.right->body},
          post,
          claim.parameters};
}

PathClaims::PathClaims(const rule::Path& step, const lang::Coupling& coupling, const Span& span) {
  try {
    check_terms(step);
    require(coupling.parameters.empty(), "a path is for a coupling with no parameters");
    PathBuilder(*this, step, coupling, span).build();
  } catch (const lang::IllTyped& error) {
    throw Misapplied(error.what());
  }
}

Terms rule::Path::followed() const {
  return joined({rounds},
                filtered(joined({rate}, ends), [](const Term& each) { return !free_variables(each).empty(); }));
}

Justified apply_rule(const rule::Path& step, const Justification& by, const lang::Coupling& coupling) {
  Justified justified = {.by = &by, .path = std::make_shared<const PathClaims>(step, coupling, by.span)};
  for (const PathPart& part : justified.path->parts)
    justified.premises.push_back(apply_rules(by.premises.at(justified.premises.size()), part.judgment()));
  return justified;
}

}  // namespace couplet::kernel
