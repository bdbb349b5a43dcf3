// `path over ...`, and the hints that go with it.
#include <fmt/core.h>

#include "couplet/surface/hints.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/front/expressions.hpp"

#include "hints.hpp"
#include "loop_places.hpp"

namespace couplet::syntax {
namespace {

class PathHintReader : private LoopPlaces {
 public:
  PathHintReader(const Globals& globals, const lang::Coupling& coupling, lang::Hints& hints)
      : LoopPlaces(coupling), globals_(globals), hints_(hints), draws_(globals, coupling) {}

  void path(const Node& node) {
    if (hints_.path) throw InputError(node.span, "duplicate", "a coupling has at most one `path`");
    if (coupling_.programs.left != coupling_.programs.right)
      throw InputError(node.span, "path", "a path couples a program with itself, and these are two programs");
    if (loops_.left.size() != 1) {
      throw InputError(node.span, "path",
                       fmt::format("a path needs a program with one loop, and this has {}", loops_.left.size()));
    }
    const View view = one_run();
    const Node& name = node.get("name");
    lang::PathHint hint = {.variable = view.frames.left.read(name, Side::Left, globals_.guide), .span = node.span};
    const Node* range = node.find("range");
    if (!hint.variable.type().is(range != nullptr ? Kind::Array : Kind::Int)) {
      throw InputError(name.span, "type",
                       fmt::format("`{}` has the type `{}`", name.text, to_string(hint.variable.type())),
                       {"a path is over an `int`, as in `path over x by r`, or over the cells of an array, as in "
                        "`path over a[1..n] at u by r`"});
    }
    if (range != nullptr) {
      hint.ends =
          mapped(range->all("expr"), [&](const Node* end) { return of_one_run(*end, Type::integer()).term; });
      const Node* cell = node.find("name", 1);
      hint.cell = globals_.new_outcome(Type::integer(), coupling_, {}, cell != nullptr ? cell->text : "u");
      if (cell != nullptr) cell_ = {{cell->text, hint.cell, cell->span}};
    }
    const auto numbers = node.all("expr");
    if (numbers.size() > 1) hint.weight = of_one_run(*numbers.front(), Type::real(), cell_).term;
    hint.rate = of_one_run(*numbers.back(), Type::real()).term;
    hints_.path = hint;
  }

  void other(const Node& node) {
    constexpr std::array not_hints = {"precondition", "postcondition", "conclusion",
                                      "pathHint",     "viaHint",       "showHint"};
    if (contains(not_hints, node.kind)) return;
    if (node.is("drawHint")) return hints_.draws.push_back(draws_.read(node, cell_));
    if (!node.is("invariantHint") && !node.is("boundHint")) {
      throw InputError(node.span, "hint", fmt::format("`{}` does not go with a `path`", node.text),
                       {"a path takes `invariant`, `couple`, `bound` and `show`"});
    }
    // A label must still be that of the loop.
    static_cast<void>(place_of(node));
    if (node.is("boundHint")) return bound(node);
    hints_.path->invariants.push_back(of_one_run(node.get("expr"), Type::boolean()));
  }

 private:
  [[nodiscard]] View both_runs() const { return view_at({loops_.left.begin()->first, loops_.left.begin()->first}); }
  [[nodiscard]] View one_run() const { return {both_runs().frames, true}; }

  [[nodiscard]] lang::Clause of_one_run(const Node& expr, const Type& type,
                                        const std::vector<Scope::Local>& bound = {}) const {
    if (const Node* tag = tag_in(expr)) {
      throw InputError(tag->span, "side", "under a `path`, this speaks of one run, so its names have no side",
                       {"what is not on the path must agree on the two sides, and needs no invariant"});
    }
    const View view = one_run();
    return {check(expr, type, view.scope(globals_, bound)), expr.span};
  }

  static const Node* tag_in(const Node& node) {
    if (node.is("sideTag") || node.is("agreement")) return &node;
    for (const Node& child : node.children) {
      if (const Node* found = tag_in(child)) return found;
    }
    return nullptr;
  }

  void bound(const Node& node) {
    if (hints_.path->bound.term) throw InputError(node.span, "duplicate", "this path already has a `bound`");
    View view = both_runs();
    for (const auto& draw : statements_of<lang::form::Sample>(loops_.left.begin()->second->body())) {
      for (const Side side : lang::both_sides) view.frames[side].assigned.insert(draw->target().name());
    }
    const Scope scope = view.scope(globals_, cell_);
    hints_.path->bound = {check(node.get("expr"), Type::real(), scope), node.get("expr").span};
  }

  const Globals& globals_;
  lang::Hints& hints_;
  DrawHintReader draws_;
  /// The name of the cell in which neighbours differ, if it has one.
  std::vector<Scope::Local> cell_;
};

}  // namespace

bool read_path_hints(const std::vector<const Node*>& clauses, const Globals& globals,
                     const lang::Coupling& coupling, lang::Hints& hints, Diagnostics& diagnostics) {
  PathHintReader reader(globals, coupling, hints);
  for (const Node* clause : clauses) {
    if (clause->is("pathHint") && !attempt(diagnostics, [&] { reader.path(*clause); })) return false;
  }
  bool complete = true;
  for (const Node* clause : clauses) complete &= attempt(diagnostics, [&] { reader.other(*clause); });
  return complete;
}

}  // namespace couplet::syntax
