// The hints about the law that a loop carries, and about the distance to a distribution.
#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/trusted/front/expressions.hpp"

#include "hints.hpp"
#include "loop_places.hpp"

namespace couplet::syntax {
namespace {

using lang::conclude::Nearness;

class LawHintReader : private LoopPlaces {
 public:
  LawHintReader(const Globals& globals, const lang::Coupling& claim, lang::Hints& hints)
      : LoopPlaces(claim), globals_(globals), hints_(hints) {}

  void invariant(const Node& node) {
    require_claim(node, "a law as an invariant");
    const LoopPair pair = place_of(node);
    const View view = view_at(pair);
    const Term named = infer_settled(node.get("expr"), view.scope(globals_));
    const Terms state = named.is(Op::Tuple) ? named.args() : Terms{named};
    if (free_variables(state) != state ||
        !reads_only(named, on_side(coupling_.programs.left->variables, Side::Left)))
      throw InputError(node.get("expr").span, "hint",
                       "a law is of a variable, or of a tuple of different variables");
    if (contains(mapped(hints_.carried, std::mem_fn(&lang::CarriedHint::loop)), pair.left))
      throw InputError(node.span, "duplicate", "this loop already has a law",
                       {"for two variables, write `invariant (x, y) ~~ D`"});
    hints_.carried.push_back({pair.left, state, law_in(node, named.type(), view), node.span});
  }

  void reverse(const Node& node) {
    require_claim(node, "`reverse`");
    const auto [loop, draw] = draw_named(node.get("name"));
    View view = view_at({loop->label, ""});
    for (const auto& each : statements_of<lang::form::Sample>(loop->body()))
      view.frames.left.assigned.insert(each->target().name());
    auto hint = std::ranges::find(hints_.reverses, draw, &lang::ReverseHint::draw);
    if (hint == hints_.reverses.end()) hint = hints_.reverses.insert(hint, {.draw = draw, .span = node.span});
    const Node* value = node.find("expr");
    if (value != nullptr ? bool(hint->value) : hint->law.has_value())
      throw InputError(node.span, "duplicate", "this draw is already reversed");
    if (value != nullptr) {
      hint->value = check(*value, draw->target().type(), view.scope(globals_));
    } else {
      hint->law = law_in(node, draw->target().type(), view);
    }
  }

  void via(const Node& node) {
    const Node& first = node.get("application");
    require_distance(node, Op::AtMost, "in a claim, `via` proves `conclude tv(e, D) <= b`");
    if (first.children.size() != 1)
      throw InputError(first.span, "via", "in a claim, `via` names a coupling and a claim",
                       {"write `via near, law`"});
    if (hints_.mixing) throw InputError(node.span, "duplicate", "a claim has at most one `via`");
    const auto name_of = [&](const Node& name) {
      return globals_.lookup(globals_.couplings, name, "coupling or claim")->name;
    };
    hints_.mixing = {name_of(first.get("name")), name_of(node.get("name")), node.span};
  }

  void event(const Node& node) {
    const Nearness& goal = require_distance(node, Op::AtLeast, "`event` proves `conclude tv(e, D) >= b`");
    if (hints_.event) throw InputError(node.span, "duplicate", "a claim has at most one `event`");
    const lang::Program& program = *coupling_.programs.left;
    View view = {{Frame::of(program, program.inputs, "in an event, which reads only first values"), {}}, true};
    view.frames.left.initial = lang::bind(program.inputs, program.inputs);
    Scope scope = view.scope(globals_);
    const Term value = scope.bind(node.get("lambda").get("pattern"), goal.subject.type());
    hints_.event = {{value, check(node.get("lambda").get("expr"), Type::boolean(), scope)}, node.span};
  }

 private:
  void require_claim(const Node& node, const std::string& what) const {
    if (!coupling_.is_claim() || !coupling_.parameters.empty())
      throw InputError(node.span, "hint", what + " is for a claim about one program, with no parameters");
  }

  const Nearness& require_distance(const Node& node, Op relation, const char* otherwise) const {
    const auto* goal = coupling_.conclusions.empty() ? nullptr : coupling_.conclusions[0].as<Nearness>();
    if (goal == nullptr || goal->relation != relation) throw InputError(node.span, "hint", otherwise);
    return *goal;
  }

  [[nodiscard]] lang::Distribution law_in(const Node& node, const Type& type, const View& view) const {
    lang::Distribution law = read_distribution(node.get("distribution"), type, view.scope(globals_));
    check_drawn_type(law, type, node.get("distribution").span);
    return law;
  }

  /// With its loop.
  [[nodiscard]] std::pair<const lang::Statement*, lang::StatementPtr> draw_named(const Node& name) const {
    std::vector<std::pair<const lang::Statement*, lang::StatementPtr>> found;
    std::vector<std::string> names;
    for (const auto& [label, loop] : loops_.left) {
      for (const lang::StatementPtr& each : loop->body()) {
        if (!each->is<lang::form::Sample>()) continue;
        names.push_back(each->label.empty() ? each->target().name() : each->label);
        if (each->label == name.text) return {loop, each};
        if (each->target().name() == name.text) found.emplace_back(loop, each);
      }
    }
    if (found.empty())
      throw InputError(name.span, "unknown-name",
                       fmt::format("no round has a draw called `{}` outside an `if`", name.text),
                       suggestion(name.text, names));
    if (found.size() > 1)
      throw InputError(name.span, "hint", fmt::format("`{}` is drawn in several places", name.text),
                       {fmt::format("give this draw a label, as in `first: {} ~~ ...`, and name that", name.text)});
    return found[0];
  }

  const Globals& globals_;
  lang::Hints& hints_;
};

bool is_law(const Node& clause) { return clause.is("invariantHint") && clause.find("distribution") != nullptr; }

}  // namespace

bool is_on_reversal(const Node& clause) {
  return is_law(clause) || clause.is("reverseHint") || (clause.is("showHint") && clause.get("code").text == "law");
}

bool read_law_hints(const std::vector<const Node*>& clauses, const Globals& globals, const lang::Coupling& coupling,
                    lang::Hints& hints, Diagnostics& diagnostics) {
  LawHintReader reader(globals, coupling, hints);
  bool complete = true;
  for (const Node* clause : clauses) {
    complete &= attempt(diagnostics, [&] {
      if (is_law(*clause)) reader.invariant(*clause);
      if (clause->is("reverseHint")) reader.reverse(*clause);
      if (clause->is("viaHint") && coupling.is_claim()) reader.via(*clause);
      if (clause->is("eventHint")) reader.event(*clause);
    });
  }
  return complete;
}

lang::Pair<lang::Coupling> theorems_behind(const lang::Coupling& claim, const Globals& globals) {
  const lang::Conclusion& conclusion = claim.conclusions.at(0);
  const auto& goal = conclusion.get<Nearness>();
  const lang::Program& program = *claim.programs.left;
  const Term state = claim.expand_results(goal.subject);
  if (!contains(on_side(program.inputs, Side::Left), state) ||
      contains(free_variables(goal.distribution.args), state) || !claim.parameters.empty())
    throw InputError(conclusion.span, "via",
                     "with no `via`, this must measure an input of the program, which is the chain's state",
                     {"state a coupling `near` and a claim `law`, and write `via near, law`"});
  const auto on_the_right = [](const Term& term) { return move_side(term, Side::Left, Side::Right); };
  // A theorem is known by its place, and these come just before the claim.
  const auto before = [&](int columns) {
    Span span = claim.span;
    span.end_column -= columns;
    return span;
  };

  lang::Coupling near = {claim.name + "_starts", before(2), claim.end, {&program, &program}, claim.pre};
  lang::Coupling law = {claim.name + "_stationary", before(1), claim.end, claim.programs};
  for (const Term& input : on_side(program.inputs, Side::Left)) {
    const Term known = input == state ? simplify(goal.distribution.supports(on_the_right(state)))
                                      : equal(input, on_the_right(input));
    if (!known.is_true()) near.pre.push_back({known, conclusion.span});
  }
  near.conclusions = {
      {lang::conclude::DistanceBound{{{goal.subject, on_the_right(goal.subject)}}, goal.bound}, conclusion.span}};

  for (const lang::Clause& clause : claim.pre) {
    for (const Term& part : conjuncts(clause.term)) {
      if (!mentions(part, state)) law.pre.push_back({part, clause.span});
    }
  }
  lang::Distribution drawn = goal.distribution;
  drawn.args = mapped(drawn.args, [](const Term& each) { return move_side(each, Side::Left, Side::Own); });
  law.start_with(draw_of(move_side(state, Side::Left, Side::Own), drawn, conclusion.span));
  law.conclusions = {{lang::conclude::Law{goal.subject, goal.distribution, globals.new_outcome(state.type(), law)},
                      conclusion.span}};
  return {near, law};
}

}  // namespace couplet::syntax
