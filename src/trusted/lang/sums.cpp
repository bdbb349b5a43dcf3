#include "couplet/trusted/lang/sums.hpp"

#include "couplet/trusted/base/deadline.hpp"

#include "nameless.hpp"

namespace couplet::lang {
namespace {

Term parameter_for(const Term& argument, SumShape& shape) {
  shape.arguments.push_back(argument);
  return shape.parameters.emplace_back(
      variable("#" + std::to_string(shape.arguments.size()), Side::Logical, argument.type()));
}

class Abstraction {
 public:
  Abstraction(const Term& index, SumShape& shape) : bound_{index}, shape_(shape) {}

  Term operator()(const Term& part) {
    if (bound_in(part).empty()) return parameter_for(part, shape_);
    return part.with(mapped(part.args(), std::ref(*this)));
  }

 private:
  /// The variables that a part reads, of those that are bound around it inside the sum.
  const Terms& bound_in(const Term& part) {
    // Equal parts may each have variables of their own for what they bind.
    bound_.insert(part.binders().begin(), part.binders().end());
    if (const auto known = read_.find(part); known != read_.end()) return known->second;
    Terms read = bound_.contains(part) ? Terms{part} : Terms();
    for (const Term& arg : part.args()) {
      for (const Term& each : bound_in(arg)) {
        if (!contains(part.binders(), each)) add_unique(read, each);
      }
    }
    return read_[part] = std::move(read);
  }

  TermSet bound_;
  std::unordered_map<Term, Terms> read_;
  SumShape& shape_;
};

void walk_outside_sums(const Term& term, TermSet& seen, const std::function<void(const Term&)>& visit) {
  if (!seen.insert(term).second) return;
  visit(term);
  for (const Term& arg : has_shape(term) ? shape_of(term).arguments : term.args())
    walk_outside_sums(arg, seen, visit);
  if (term.is(Op::Call) && term.function().body) walk_outside_sums(term.function().body, seen, visit);
}

}  // namespace

void for_each_outside_sums(const Terms& terms, const std::function<void(const Term&)>& visit) {
  TermSet seen;
  for (const Term& term : terms) walk_outside_sums(term, seen, visit);
}

Term summand(const Term& sum, const Term& index) {
  const Term body = sum.body_at({index});
  if (body.type().is(Kind::Real)) return body;
  return apply(Op::ToReal, {sum.is(Op::Count) ? apply(Op::If, {body, integer(1), integer(0)}) : body});
}

const SumShape& shape_of(const Term& sum) {
  auto& inside = *Nameless::node(sum).inside;
  make_once(inside.shaped, [&] {
    SumShape shape;
    Terms args;
    for (const Term& end : slice(sum.args(), 0, sum.args().size() - 1)) args.push_back(parameter_for(end, shape));
    args.push_back(Abstraction(sum.binders()[0], shape)(sum.args().back()));
    // A term of its own, so that no term holds itself.
    shape.shape = binding(sum.op(), sum.binders(), args);
    inside.shape = std::make_shared<SumShape>(std::move(shape));
  });
  return *inside.shape;
}

Term sealed(const Term& term, const std::vector<const Function*>& functions) {
  if (functions.empty()) return term;
  const auto is_chosen = [&](const Term& part) {
    return part.is(Op::Call) && part.function().sealed && contains(functions, &part.function());
  };
  return rewrite(term, [&](const Term& part) {
    if (is_chosen(part)) return call(*part.function().sealed, part.args());
    const bool hides_one = part.is(Op::Call) && part.function().body && !part.function().shrinking &&
                           involves({part.function().body}, is_chosen);
    return hides_one ? sealed(unfold(part), functions) : part;
  });
}

}  // namespace couplet::lang
