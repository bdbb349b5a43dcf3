// The maps that an approximate coupling is likely to need: shifts, by cases on the program's own tests.
#include "couplet/derive/potentials.hpp"
#include "couplet/surface/terms.hpp"

#include "led_runs.hpp"

namespace couplet::search {
namespace {

class ShiftGuesser {
 public:
  ShiftGuesser(const Problem& problem, const Pair<Terms>& variables)
      : coupling_(problem.coupling),
        model_(hint_for(coupling_.programs, variables, {}, coupling_.span)),
        drawn_(variables.left[0]),
        sample_(lang::unique_variable("s", drawn_.type())) {
    for (const Side side : both_sides) {
      Terms everywhere = coupling_.programs[side]->variables;
      for (const lang::StatementPtr& draw : model_.draws[side]) {
        const Terms here = assigned_before(*coupling_.programs[side], draw.get());
        everywhere = filtered(everywhere,
                              [&](const Term& each) { return contains(here, each) && each != variables[side][0]; });
      }
      append(readable_, on_side(everywhere, side));
    }
    append(readable_, joined(coupling_.outcomes(), {sample_}));
  }

  [[nodiscard]] Shifts guess() const {
    const auto is_laplace = [](const lang::StatementPtr& each) {
      return each->distribution().is(lang::Distribution::Kind::Laplace);
    };
    const bool has_one_name = model_.variables.left == model_.variables.right;
    Shifts shifts = {{has_one_name ? Choice() : by({})}, 1};
    if (!std::ranges::all_of(joined(model_.draws.left, model_.draws.right), is_laplace)) return shifts;
    const Terms images = plain_images();
    for (const Term& each : without_first(images, 1)) shifts.choices.push_back(by(each));
    shifts.plain = shifts.choices.size();
    for (const Term& test : tests()) {
      for (const Term& first : images) {
        for (const Term& second : images) {
          if (first != second) shifts.choices.push_back(by(lang::apply(Op::If, {test, first, second})));
        }
      }
    }
    return shifts;
  }

 private:
  [[nodiscard]] Choice by(const Term& image) const {
    lang::DrawHint hint = model_;
    hint.inferred = true;
    hint.strategy = {
        .kind = image ? Strategy::Kind::Map : Strategy::Kind::Identity, .span = hint.span, .map = {sample_, image}};
    return {hint};
  }

  /// The same sample; the same noise; and the sample moved by as much as an input can be.
  [[nodiscard]] Terms plain_images() const {
    Terms images = {sample_};
    const auto center = [&](Side side) { return on_side(model_.draws[side].back()->distribution().args[0], side); };
    const Term same_noise = minus(plus(sample_, center(Side::Right)), center(Side::Left));
    if (center(Side::Left) != center(Side::Right) && reads_only(same_noise, readable_))
      images.push_back(same_noise);
    for (const Term& reach : sensitivities_of(coupling_))
      append(images, {plus(sample_, reach), minus(sample_, reach)});
    return images;
  }

  /// Those that the program makes of the sample; that a counter is at the output; and that a loop will go on.
  [[nodiscard]] Terms tests() const {
    constexpr std::size_t most_tests = 6;
    const Block& code = coupling_.programs.left->body;
    Terms found;
    const auto add = [&](const Term& test) {
      const Term named = substitute(on_side(test, Side::Left), {{on_side(drawn_, Side::Left), sample_}});
      if (reads_only(named, readable_) && found.size() < most_tests) add_unique(found, named);
    };
    lang::for_each_subterm(joined(expressions_in(code), {coupling_.programs.left->result}), false,
                           [&](const Term& part) {
                             if (lang::is_comparison(part.op()) && mentions(part, drawn_)) add(part);
                           });
    const Term& output = coupling_.ratio()->outcome;
    for (const lang::StatementPtr& loop : statements_of<form::While>(code)) {
      const Block draws = statements_of<form::Sample>(loop->body());
      if (std::ranges::find_first_of(draws, model_.draws.left) == draws.end()) continue;
      for (const Term& each : written_by(loop->body())) {
        const auto stride = each.type().is(Kind::Int) ? stride_of(each, loop->body()) : std::nullopt;
        if (!stride || *stride == 0 || each.type() != output.type()) continue;
        add(equal(each, output));
        add(equal(simple_sum(each, lang::integer(*stride)), output));
      }
      for (const Term& each : loop->is_counted() ? Terms() : atoms_of(loop->guard())) add(each);
    }
    return found;
  }

  const lang::Coupling& coupling_;
  lang::DrawHint model_;
  Term drawn_;
  Term sample_;
  Terms readable_;
};

}  // namespace

Terms sensitivities_of(const lang::Coupling& coupling) {
  constexpr std::size_t most = 2;
  Terms found;
  Terms lasting = coupling.parameters;
  for (const Term& each : coupling.programs.left->inputs) {
    if (!contains(written_by(coupling.programs.left->body), each)) lasting.push_back(on_side(each, Side::Left));
  }
  lang::for_each_subterm(terms_of(coupling.pre), true, [&](const Term& part) {
    const bool is_bound = (part.is(Op::AtMost) || part.is(Op::AtLeast)) && part.arg(0).type().is(Kind::Int);
    const std::size_t small = part.is(Op::AtMost) ? 0 : 1;
    if (!is_bound || !(part.arg(small).is(Op::Abs) || part.arg(small).is(Op::Subtract))) return;
    const Term& reach = part.arg(1 - small);
    if (reads_only(reach, lasting) && !reach.is_number(0) && found.size() < most) add_unique(found, reach);
  });
  return found.empty() ? Terms{lang::integer(1)} : found;
}

std::vector<Shifts> guess_shifts(const Problem& problem, const Hints& hints) {
  Pair<Terms> open;
  for (const Side side : both_sides) {
    for (const lang::StatementPtr& draw : statements_of<form::Sample>(problem.coupling.programs[side]->body)) {
      const auto names_it = [&](const lang::DrawHint& each) {
        return contains(each.variables[side], draw->target());
      };
      if (std::ranges::none_of(hints.draws, names_it)) add_unique(open[side], draw->target());
    }
  }
  // Draws of different names are paired in their order.
  Terms spare = filtered(open.right, [&](const Term& each) { return !contains(open.left, each); });
  std::vector<Shifts> all;
  for (const Term& left : open.left) {
    const auto other = std::ranges::find(spare, left.type(), &Term::type);
    const bool has_twin = contains(open.right, left);
    if (!has_twin && other == spare.end()) continue;
    all.push_back(ShiftGuesser(problem, {{left}, {has_twin ? left : *other}}).guess());
    if (!has_twin) spare.erase(other);
  }
  return all;
}

}  // namespace couplet::search
