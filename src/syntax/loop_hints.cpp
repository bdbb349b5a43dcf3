// The hints about loops, and the loops that they name.
#include <fmt/core.h>

#include "couplet/support/collections.hpp"
#include "couplet/support/text.hpp"

#include "declarations.hpp"
#include "expressions.hpp"

namespace couplet::syntax {
namespace {

using lang::LoopPair;

class LoopHintReader {
 public:
  LoopHintReader(const Globals& globals, lang::Coupling& coupling) : globals_(globals), coupling_(coupling) {
    for (const Side side : lang::both_sides) {
      const lang::Block loops = statements_of(coupling.programs[side]->body, lang::Statement::Kind::While);
      for (const auto& loop : loops) loops_[side][loop->label] = loop.get();
    }
  }

  void split(const Node& node) {
    const Side side = read_side(node.get("sideTag"));
    const std::string label = resolve(node.get("name"), side);
    View view = view_at(side == Side::Left ? LoopPair{label, ""} : LoopPair{"", label});
    const lang::Program& other = *coupling_.programs[opposite(side)];
    view.frames[opposite(side)] =
        Frame::of(other, other.inputs, "here: a split reads only the inputs of the other program");
    const Term condition = check(node.get("expr"), Type::boolean(), view.scope(globals_));
    const lang::Statement* loop = loops_[side].extract(label).mapped();
    for (const std::size_t half : {1, 2}) {
      const Node& name = node.get("name", half);
      if (!loops_[side].emplace(name.text, loop).second) {
        throw InputError(name.span, "duplicate", fmt::format("there is already a loop called `{}`", name.text));
      }
    }
    coupling_.hints.splits.push_back(
        {side, label, condition, node.get("name", 1).text, node.get("name", 2).text, node.span});
  }

  void invariant_or_variant(const Node& node) {
    const bool is_variant = node.is("variantHint");
    const LoopPair pair = place_of(node);
    const Node& expr = node.get("expr");
    if (is_variant && !pair.left.empty() && !pair.right.empty()) {
      throw InputError(
          node.span, "hint", "a variant belongs to a loop that runs alone",
          {fmt::format("write `variant at {}{{1}}: ...`; loops that run in step need none", pair.left)});
    }
    const View view = view_at(pair);
    const lang::Clause clause = {check(expr, is_variant ? Type::integer() : Type::boolean(), view.scope(globals_)),
                                 expr.span};
    lang::LoopHint& hint = coupling_.hints.at(pair, expr.span);
    hint.inferred = false;
    if (!is_variant) return hint.invariants.push_back(clause);
    if (hint.variant) throw InputError(node.span, "duplicate", "this loop already has a variant");
    hint.variant = clause;
  }

  void potential(const Node& node) {
    const LoopPair pair = place_of(node);
    const View view = view_at(pair);
    const Node& expr = node.get("expr");
    lang::PotentialHint potential = {{check(expr, Type::real(), view.scope(globals_)), expr.span}};
    if (const Node* rate = node.find("expr", 1)) potential.rate = check(*rate, Type::real(), view.scope(globals_));
    lang::LoopHint& hint = coupling_.hints.at(pair, expr.span);
    hint.inferred = false;
    hint.potentials.push_back(potential);
  }

  /// It belongs to the last potential of its loop that is written before it, or else to the first.
  void bound(const Node& node) {
    const LoopPair pair = place_of(node);
    std::vector<lang::PotentialHint>& potentials = coupling_.hints.at(pair, node.span).potentials;
    if (potentials.empty())
      throw InputError(node.span, "hint", "`bound` needs a `potential` or a `contracts` for the same loop");
    auto owner = potentials.begin();
    while (owner + 1 != potentials.end() && (owner + 1)->value.span < node.span) ++owner;
    if (owner->bound.term) throw InputError(node.span, "duplicate", "this potential already has a `bound`");
    View view = view_at(pair);
    for (const Side side : lang::both_sides) {
      if (pair[side].empty()) continue;
      const lang::Block& body = loops_[side].at(pair[side])->body;
      if (!statements_of(body, lang::Statement::Kind::While).empty()) {
        throw InputError(node.span, "hint", "`bound` is for a round with no loop inside it",
                         {"give the inner loop a `potential`"});
      }
      for (const auto& draw : statements_of(body, lang::Statement::Kind::Sample))
        view.frames[side].assigned.insert(draw->target.name());
    }
    owner->bound = {check(node.get("expr"), Type::real(), view.scope(globals_)), node.get("expr").span};
  }

 private:
  [[nodiscard]] LoopPair place_of(const Node& node) const {
    return node.find("place") != nullptr ? named_place(node.get("place")) : only_place(node);
  }

  [[nodiscard]] std::string program_on(Side side) const {
    return coupling_.is_claim() ? "the program" : fmt::format("the {} program", name_of(side));
  }

  /// A program's only loop answers to `loop` whatever its label.
  [[nodiscard]] std::optional<std::string> label_on(const std::string& name, Side side) const {
    if (loops_[side].contains(name)) return name;
    return name == "loop" && loops_[side].size() == 1 ? std::optional(loops_[side].begin()->first) : std::nullopt;
  }

  [[nodiscard]] std::string resolve(const Node& name, Side side) const {
    if (const auto label = label_on(name.text, side)) return *label;
    const auto labels = Globals::keys_of(loops_[side]);
    const char* forms =
        coupling_.is_claim() ? "" : "; write `at L ~ M` for a pair, or `at L{1}` for a loop that runs alone";
    throw InputError(name.span, "unknown-name",
                     fmt::format("{} has no loop called `{}`", program_on(side), name.text),
                     {labels.empty() ? "it has no loops" : "it has " + listed(labels, "and") + forms});
  }

  [[nodiscard]] LoopPair named_place(const Node& place) const {
    const auto names = place.all("name");
    if (coupling_.is_claim()) {
      if (names.size() == 1 && place.find("sideTag") == nullptr) return {resolve(*names[0], Side::Left), ""};
      throw InputError(place.span, "side", "a claim is about one program, so its loops have no side",
                       {fmt::format("write `at {}:`", names[0]->text)});
    }
    LoopPair pair;
    for (const Side side : lang::both_sides) {
      const Node* tag = place.find("sideTag");
      if (tag == nullptr || read_side(*tag) == side)
        pair[side] = resolve(side == Side::Left ? *names.front() : *names.back(), side);
    }
    return pair;
  }

  [[nodiscard]] LoopPair only_place(const Node& node) const {
    if (loops_.left.empty() && loops_.right.empty())
      throw InputError(node.span, "hint",
                       coupling_.is_claim() ? "the program has no loop" : "neither program has a loop");
    LoopPair pair;
    for (const Side side : lang::both_sides) {
      if (loops_[side].size() > 1) {
        throw InputError(
            node.span, "hint",
            fmt::format("{} has several loops, so this must say which one it is for", program_on(side)),
            {fmt::format("write `{} at L: ...`; the loops are {}", node.text,
                         listed(Globals::keys_of(loops_[side]), "and"))});
      }
      if (!loops_[side].empty()) pair[side] = loops_[side].begin()->first;
    }
    return pair;
  }

  /// Where the other program stands while a loop runs alone is settled later, when the two are aligned.
  [[nodiscard]] View view_at(const LoopPair& pair) const {
    View view = {{}, coupling_.is_claim()};
    for (const Side side : lang::both_sides) {
      const lang::Program& program = *coupling_.programs[side];
      const Terms assigned =
          pair[side].empty() ? program.variables : assigned_before(program, loops_[side].at(pair[side]));
      view.frames[side] = Frame::of(program, assigned, "when the loop starts");
    }
    return view;
  }

  const Globals& globals_;
  lang::Coupling& coupling_;
  lang::Pair<std::map<std::string, const lang::Statement*>> loops_;
};

}  // namespace

bool read_hints(const std::vector<const Node*>& clauses, const Globals& globals, lang::Coupling& coupling,
                Diagnostics& diagnostics) {
  LoopHintReader loops(globals, coupling);
  bool splits_read = true;
  for (const Node* clause : clauses) {
    if (clause->is("splitHint")) splits_read = splits_read && attempt(diagnostics, [&] { loops.split(*clause); });
  }
  bool complete = splits_read;
  for (const Node* clause : clauses) {
    complete &= attempt(diagnostics, [&] {
      if (clause->is("drawHint")) coupling.hints.draws.push_back(read_draw_hint(*clause, globals, coupling));
      if (splits_read && (clause->is("invariantHint") || clause->is("variantHint")))
        loops.invariant_or_variant(*clause);
      if (splits_read && (clause->is("potentialHint") || clause->is("contractsHint"))) loops.potential(*clause);
    });
  }
  for (const Node* clause : clauses) {
    if (clause->is("boundHint")) complete = complete && attempt(diagnostics, [&] { loops.bound(*clause); });
  }
  return complete;
}

}  // namespace couplet::syntax
