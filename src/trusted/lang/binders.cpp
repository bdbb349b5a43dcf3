// Putting a variable under a binder, and taking it out again.
#include <atomic>
#include <map>

#include "couplet/trusted/base/deadline.hpp"

#include "nameless.hpp"

namespace couplet::lang {
namespace {

/// Replaces leaves of a stored term. `depth` counts the variables bound between the top of it and a part.
template <class Concerns, class Replace>
class LeafReplacer {
 public:
  LeafReplacer(Concerns concerns, Replace replace) : concerns_(concerns), replace_(replace) {}

  Term operator()(const Term& term, std::size_t depth) {
    const Term::Node& node = Nameless::node(term);
    if (!concerns_(node, depth)) return term;
    if (node.args.empty()) return replace_(term, depth);
    if (const auto found = done_.find({&node, depth}); found != done_.end()) return found->second;
    Terms args;
    for (const Term& arg : node.args)
      args.push_back((*this)(arg, &arg == &node.args.back() ? depth + node.binders.size() : depth));
    return done_[{&node, depth}] = Nameless::with(term, std::move(args));
  }

 private:
  Concerns concerns_;
  Replace replace_;
  std::map<std::pair<const Term::Node*, std::size_t>, Term> done_;
};

}  // namespace

Term unique_variable(std::string name, Type type) {
  static std::atomic<std::size_t> made = 0;
  return Nameless::make({.op = Op::Variable, .type = std::move(type), .name = std::move(name), .index = ++made});
}

Term binding(Op op, Terms binders, Terms args) {
  const auto can_be_bound = [&](const Term& binder) {
    return binder.is(Op::Variable) && binder.side() == Side::Logical && std::ranges::count(binders, binder) == 1;
  };
  if (args.empty() || !std::ranges::all_of(binders, can_be_bound))
    throw IllTyped("only distinct logical variables can be bound");
  const auto concerns = [](const Term::Node& node, std::size_t /*depth*/) { return node.holds_logical; };
  const auto numbered = [&](const Term& leaf, std::size_t depth) {
    const auto position = static_cast<std::size_t>(std::ranges::find(binders, leaf) - binders.begin());
    if (position == binders.size()) return leaf;
    return Nameless::make({.op = Op::Bound, .type = leaf.type(), .index = depth + position});
  };
  args.back() = LeafReplacer(concerns, numbered)(args.back(), 0);
  return Nameless::make({.op = op, .args = std::move(args), .binders = std::move(binders)});
}

Term Term::body_at(const Terms& values) const {
  if (!std::ranges::equal(values, node_->binders, {}, &Term::type, &Term::type))
    throw IllTyped("a bound variable is replaced by a term of another type");
  const auto concerns = [](const Node& node, std::size_t depth) { return node.reach > depth; };
  const auto filled = [&](const Term& leaf, std::size_t depth) { return values.at(leaf.index() - depth); };
  return LeafReplacer(concerns, filled)(node_->args.back(), 0);
}

const Term::Inside& Term::inside() const {
  Inside& inside = *node_->inside;
  make_once(inside.made, [&] {
    inside.binders =
        mapped(node_->binders, [](const Term& binder) { return unique_variable(binder.name(), binder.type()); });
    inside.args = node_->args;
    inside.args.back() = body_at(inside.binders);
  });
  return inside;
}

}  // namespace couplet::lang
