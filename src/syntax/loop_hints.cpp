// The hints about loops.
#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/front/expressions.hpp"

#include "hints.hpp"
#include "loop_places.hpp"

namespace couplet::syntax {
namespace {

class LoopHintReader : private LoopPlaces {
 public:
  LoopHintReader(const Globals& globals, const lang::Coupling& coupling, lang::Hints& hints)
      : LoopPlaces(coupling), globals_(globals), hints_(hints) {}

  void split(const Node& node) {
    const Side side = read_side(node.get("sideTag"));
    const std::string label = resolve(node.get("name"), side);
    View view = view_at(side == Side::Left ? LoopPair{label, ""} : LoopPair{"", label});
    const lang::Program& other = *coupling_.programs[opposite(side)];
    view.frames[opposite(side)] =
        Frame::of(other, other.inputs, "here: a split reads only the inputs of the other program");
    const Term condition = check(node.get("expr"), Type::boolean(), view.scope(globals_));
    const lang::Statement* loop = loops_[side].extract(label).mapped();
    for (const std::size_t half : {1, 2}) add_label(node.get("name", half), side, loop);
    hints_.splits.push_back(
        {side, label, condition, node.get("name", 1).text, node.get("name", 2).text, node.span});
  }

  void nest(const Node& node) {
    const Side side = read_side(node.get("sideTag"));
    lang::NestHint nest = {side, resolve(node.get("name"), side), resolve(node.get("name", 1), opposite(side)),
                           {},   node.get("name", 2).text,        node.span};
    if (contains(mapped(hints_.nests, std::mem_fn(&lang::NestHint::loops)), nest.loops()))
      throw InputError(node.span, "duplicate", "these loops are already nested");
    const View view = view_at(nest.loops());
    nest.rounds = check(node.get("expr"), Type::integer(), view.scope(globals_));
    add_label(node.get("name", 2), side, loops_[side].at(nest.loop));
    written_at(nest.loops(), node.span);
    hints_.nests.push_back(nest);
  }

  void unroll(const Node& node) {
    const Node* tag = node.find("sideTag");
    if ((tag == nullptr) != coupling_.is_claim()) {
      throw InputError(node.span, "side",
                       tag == nullptr ? "`unroll` must say whose loop it is for"
                                      : "a claim is about one program, so its loops have no side",
                       {fmt::format("write `unroll {}{}`", node.get("name").text, tag == nullptr ? "{1}" : "")});
    }
    const Side side = tag == nullptr ? Side::Left : read_side(*tag);
    hints_.unrolls.push_back({side, resolve(node.get("name"), side), node.span});
  }

  void law(const Node& node) {
    const LoopPair pair = place_of(node);
    if (!pair.left.empty() && !pair.right.empty())
      throw InputError(node.span, "hint", "a law belongs to one loop",
                       {fmt::format("write `law at {}{{1}}: ...`, or with `{{2}}`", pair.left)});
    const Side side = pair.left.empty() ? Side::Right : Side::Left;
    if (hints_.law_of(side, pair[side]) != nullptr)
      throw InputError(node.span, "duplicate", "this loop already has a law");
    const View view = view_at(pair);
    const Term variable = view.frames[side].read(node.get("name"), Side::Own, globals_.guide);
    if (!contains(written_by(loops_[side].at(pair[side])->body()), variable))
      throw InputError(node.get("name").span, "hint", fmt::format("this loop never changes `{}`", variable.name()));
    const Node& written = node.get("distribution");
    const lang::Distribution law =
        read_distribution(written, variable.type(), {.globals = globals_, .own = &view.frames[side]});
    check_drawn_type(law, variable.type(), written.span);
    hints_.laws.push_back({side, pair[side], draw_of(variable, law, node.span),
                           globals_.new_outcome(variable.type(), coupling_), node.span});
  }

  void advance(const Node& node) {
    const LoopPair pair = place_of(node);
    const Node& word = node.get("name");
    if (word.text != "left" && word.text != "right")
      throw InputError(word.span, "syntax", "`advance` is followed by `left` or `right`");
    if (pair.left.empty() || pair.right.empty())
      throw InputError(node.span, "hint", "`advance` is for a pair of loops, one on each side");
    if (contains(mapped(hints_.nests, std::mem_fn(&lang::NestHint::loops)), pair))
      throw InputError(node.span, "hint", "`nest` already says how these loops move");
    lang::Clause& when = written_at(pair, node.span).advance[word.text == "left" ? Side::Left : Side::Right];
    if (when.term)
      throw InputError(node.span, "duplicate", fmt::format("these loops already have an `advance {}`", word.text),
                       {"join the conditions with `or`"});
    when = clause_at(pair, node.get("expr"), Type::boolean());
  }

  void invariant(const Node& node) {
    const LoopPair pair = place_of(node);
    const View view = view_at(pair);
    Scope scope = view.scope(globals_);
    if (hints_.ratio) scope.locals.push_back({hints_.ratio->cost.name(), hints_.ratio->cost});
    lang::Clause clause = {check(node.get("expr"), Type::boolean(), scope), node.get("expr").span};
    if (hints_.ratio) clause.term = with_finite_cost(*hints_.ratio, clause.term, clause.span);
    written_at(pair, clause.span).invariants.push_back(clause);
  }

  void variant(const Node& node) {
    const LoopPair pair = place_of(node);
    const lang::LoopHint* known = hints_.find(pair);
    const Node* ceiling = node.find("expr", 1);
    const bool is_unbounded = node.find("WITHOUT") != nullptr;
    if (is_unbounded) require_alone(pair, node, "variant");
    if (!pair.left.empty() && !pair.right.empty() &&
        (known == nullptr || !known->advances() || ceiling != nullptr)) {
      throw InputError(
          node.span, "hint",
          ceiling != nullptr ? "a variant with `up to` belongs to one loop"
                             : "a variant belongs to a loop that runs alone",
          {fmt::format("write `variant at {}{{1}}: ...`; loops that run in step need none", pair.left)});
    }
    lang::VariantHint variant = {clause_at(pair, node.get("expr"), Type::integer()).term, node.get("expr").span};
    if (const std::optional<Node> limit = ceiling != nullptr ? before_potential(*ceiling) : std::nullopt) {
      check_may_fade(node);
      variant.range = lang::VariantHint::Range::Fading;
      variant.ceiling = fixed_limit(pair, *limit).term;
    } else if (ceiling != nullptr) {
      variant.ceiling = clause_at(pair, *ceiling, Type::integer()).term;
    } else if (is_unbounded) {
      without_bound(pair, node, variant);
    }
    if (const Node* floor = node.find("expr", 2)) {
      const bool fades = variant.range == lang::VariantHint::Range::Fading;
      variant.floor = (fades ? fixed_limit(pair, *floor) : clause_at(pair, *floor, Type::real())).term;
    }
    lang::LoopHint& hint = written_at(pair, variant.span);
    if (hint.variant) throw InputError(node.span, "duplicate", "this loop already has a variant");
    hint.variant = variant;
  }

  void rounds(const Node& node) {
    const LoopPair pair = place_of(node);
    require_alone(pair, node, "rounds");
    const lang::Clause clause = clause_at(pair, node.get("expr"), Type::real());
    lang::LoopHint& hint = written_at(pair, clause.span);
    if (hint.rounds.term) throw InputError(node.span, "duplicate", "this loop already has its `rounds`");
    hint.rounds = clause;
  }

  void stopping(const Node& node) {
    const lang::Block loops = statements_of<lang::form::While>(coupling_.programs.left->body);
    if (!coupling_.is_claim() || loops.empty())
      throw InputError(node.span, "hint",
                       fmt::format("`{}` is for a claim about a program with a loop", node.text));
    if (hints_.stopping)
      throw InputError(node.span, "duplicate", "this claim already has a `stays within` or a `moves by`",
                       {"either one is enough"});
    hints_.stopping = {fixed_limit({loops[0]->label, {}}, node.get("expr")), node.is("movesHint")};
  }

  void potential(const Node& node) {
    const LoopPair pair = place_of(node);
    const View view = view_at(pair);
    Scope scope = view.scope(globals_);
    const Node* lambda = node.find("lambda");
    if (lambda != nullptr)
      name_parts(scope, lambda->get("pattern"),
                 outcomes_of_[lambda->get("expr").span] = next_outcome(pair, lambda->span));
    const Node& expr = (lambda != nullptr ? *lambda : node).get("expr");
    lang::PotentialHint potential = {{check(expr, Type::real(), scope), expr.span}};
    if (const Node* rate = node.find("expr", 1)) potential.rate = check(*rate, Type::real(), scope);
    if (const Node* count = node.find("INTEGER")) {
      if (count->text.size() != 1 || count->text < "1" || count->text > "8")
        throw InputError(count->span, "hint", "a potential may hold over 1 to 8 rounds");
      require_no_inner_loop(pair, node, "`every`");
      potential.every = std::stoul(count->text);
    }
    written_at(pair, expr.span).potentials.push_back(potential);
  }

  /// It belongs to the last potential of its loop that is written before it, or else to the first.
  void bound(const Node& node) {
    const LoopPair pair = place_of(node);
    std::vector<lang::PotentialHint>& potentials = hints_.at(pair, node.span).potentials;
    if (potentials.empty())
      throw InputError(node.span, "hint", "`bound` needs a `potential` or a `contracts` for the same loop");
    auto owner = potentials.begin();
    while (owner + 1 != potentials.end() && (owner + 1)->value.span < node.span) ++owner;
    if (owner->bound.term) throw InputError(node.span, "duplicate", "this potential already has a `bound`");
    if (owner->every > 1)
      throw InputError(node.span, "hint", "`bound` is for a potential that holds in each round");
    View view = view_at(pair);
    for (const Side side : lang::both_sides) {
      if (pair[side].empty()) continue;
      const lang::Block& body = loops_[side].at(pair[side])->body();
      if (!statements_of<lang::form::While>(body).empty()) {
        throw InputError(node.span, "hint", "`bound` is for a round with no loop inside it",
                         {"give the inner loop a `potential`"});
      }
      for (const auto& draw : statements_of<lang::form::Sample>(body))
        view.frames[side].assigned.insert(draw->target().name());
    }
    Scope scope = view.scope(globals_);
    const Node* lambda = node.find("lambda");
    if (lambda != nullptr) {
      const auto taken = outcomes_of_.find(owner->value.span);
      if (taken == outcomes_of_.end())
        throw InputError(lambda->span, "hint", "this takes a value, and its potential takes none");
      name_parts(scope, lambda->get("pattern"), taken->second);
    }
    const Node& expr = (lambda != nullptr ? *lambda : node).get("expr");
    owner->bound = {check(expr, Type::real(), scope), expr.span};
  }

 private:
  static void require_alone(const LoopPair& pair, const Node& node, const char* word) {
    if (!pair.left.empty() && !pair.right.empty())
      throw InputError(
          node.span, "hint", "this belongs to a loop that runs alone",
          {fmt::format("write `{} at {}{{1}}: ...`; loops that run in step need none", word, pair.left)});
  }

  void require_no_inner_loop(const LoopPair& pair, const Node& node, const char* what) const {
    for (const Side side : lang::both_sides) {
      if (!pair[side].empty() && has_loop(loops_[side].at(pair[side])->body()))
        throw InputError(node.span, "hint", fmt::format("{} is for a loop with no loop inside it", what));
    }
  }

  void without_bound(const LoopPair& pair, const Node& node, lang::VariantHint& variant) const {
    require_no_inner_loop(pair, node, "`without bound`");
    variant.range = lang::VariantHint::Range::Unbounded;
    variant.ceiling = lang::any_level();
    const Node* floor = node.find("lambda");
    if (floor == nullptr) return;
    const View view = view_at(pair);
    Scope scope = view.scope(globals_);
    name_parts(scope, floor->get("pattern"), variant.ceiling);
    variant.floor = check(floor->get("expr"), Type::real(), scope);
  }

  /// All that stands before a last `/ potential`, however the operators bind.
  static std::optional<Node> before_potential(const Node& expr) {
    if (expr.children.size() < 2 || !expr.children.back().is("expr")) return std::nullopt;
    const Node& last = expr.children.back();
    if (expr.children.size() == 3 && expr.children[1].is("SLASH") && last.text == "potential" &&
        last.children.size() == 1 && last.children[0].children.size() == 1)
      return expr.children[0];
    std::optional<Node> rest = before_potential(last);
    if (!rest) return std::nullopt;
    Node shorter = expr;
    shorter.children.back() = std::move(*rest);
    return shorter;
  }

  void check_may_fade(const Node& node) const {
    const lang::Block& body = coupling_.programs.left->body;
    const lang::Block loops = statements_of<lang::form::While>(body);
    if (!coupling_.is_claim() || loops.size() != 1 || !contains(body, loops[0]))
      throw InputError(node.span, "hint",
                       "`/ potential` is for a claim about a program with one loop, in no branch");
    const lang::Coupling restated = coupling_.with_fading();
    if (!restated.is_partial() || !hints_.laws.empty())
      throw InputError(node.span, "hint", "`/ potential` does not show that the loop ends, which this claim needs",
                       {"it proves `Pr[A] >= b` and `Pr[A] = b`; state the rest in a claim of its own"});
  }

  /// A real that reads first values. An input that changes stands for its `old` value.
  [[nodiscard]] lang::Clause fixed_limit(const LoopPair& pair, const Node& expr) const {
    const lang::Program& program = *coupling_.programs.left;
    lang::Clause limit = clause_at(pair, expr, Type::real());
    for (const auto& [input, first] : program.initial)
      limit.term = substitute(limit.term, {{on_side(input, Side::Left), on_side(first, Side::Left)}});
    const auto later =
        std::ranges::find_if(program.body, [](const auto& each) { return !lang::is_deterministic({each}); });
    for (const Term& changed : lang::written_by({later, program.body.end()})) {
      if (!mentions(limit.term, on_side(changed, Side::Left))) continue;
      throw InputError(
          expr.span, "hint", fmt::format("this must keep its value, and `{}` changes", changed.name()),
          {contains(program.inputs, changed) ? fmt::format("for its first value, write `old({})`", changed.name())
                                             : "it may read constants and first values"});
    }
    return limit;
  }

  lang::LoopHint& written_at(const LoopPair& pair, const Span& span) {
    lang::LoopHint& hint = hints_.at(pair, span);
    hint.inferred = false;
    return hint;
  }

  [[nodiscard]] lang::Clause clause_at(const LoopPair& pair, const Node& expr, const Type& type) const {
    const View view = view_at(pair);
    return {check(expr, type, view.scope(globals_)), expr.span};
  }

  /// The value that a `potential fun v -> ...` takes: that of its loop's law, or of each `~~` of the claim in turn.
  Term next_outcome(const LoopPair& pair, const Span& span) {
    for (const lang::LawHint& each : hints_.laws) {
      if (oriented(each.side, each.loop) == pair) return each.outcome;
    }
    const auto laws = filtered(coupling_.conclusions,
                               [](const lang::Conclusion& each) { return each.is<lang::conclude::Law>(); });
    const std::size_t next = outcomes_taken_[pair.left]++;
    if (next < laws.size()) return laws[next].outcomes().at(0);
    throw InputError(span, "hint", "a potential takes a value only where it proves a law",
                     {"each `conclude e ~~ D`, and each `law`, has one such potential for a loop"});
  }

  const Globals& globals_;
  lang::Hints& hints_;
  std::map<std::string, std::size_t> outcomes_taken_;
  /// The value that each potential takes, by its place.
  std::map<Span, Term> outcomes_of_;
};

}  // namespace

bool read_hints(const std::vector<const Node*>& clauses, const Globals& globals, const lang::Coupling& coupling,
                lang::Hints& hints, Diagnostics& diagnostics) {
  LoopHintReader loops(globals, coupling, hints);
  bool complete = true;
  const auto read = [&](std::string_view kind, void (LoopHintReader::*reader)(const Node&)) {
    for (const Node* clause : clauses) {
      if (clause->is(kind) && complete) complete = attempt(diagnostics, [&] { (loops.*reader)(*clause); });
    }
  };
  // These decide what the others may name, so an error in one would echo.
  read("splitHint", &LoopHintReader::split);
  read("nestHint", &LoopHintReader::nest);
  read("lawHint", &LoopHintReader::law);
  read("advanceHint", &LoopHintReader::advance);
  const bool loops_known = complete;
  const DrawHintReader draws(globals, coupling);
  for (const Node* clause : clauses) {
    complete &= attempt(diagnostics, [&] {
      if (clause->is("drawHint")) hints.draws.push_back(draws.read(*clause));
      if (!loops_known) return;
      if (clause->is("unrollHint")) loops.unroll(*clause);
      if (clause->is("invariantHint") && clause->find("distribution") == nullptr) loops.invariant(*clause);
      if (clause->is("variantHint")) loops.variant(*clause);
      if (clause->is("roundsHint")) loops.rounds(*clause);
      if (clause->is("staysHint") || clause->is("movesHint")) loops.stopping(*clause);
      if (clause->is("potentialHint") || clause->is("contractsHint")) loops.potential(*clause);
    });
  }
  read("boundHint", &LoopHintReader::bound);
  return complete;
}

}  // namespace couplet::syntax
