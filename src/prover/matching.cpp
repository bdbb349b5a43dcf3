// The instances of a `forall` that speak of terms which are there already.
#include "couplet/prover/terms.hpp"
#include "couplet/surface/runs.hpp"

#include "draft.hpp"

namespace couplet::prover {
namespace {

constexpr std::size_t most_matches = 12;

bool is_trigger(const Term& term) {
  return (term.is(Op::Call) && !term.args().empty()) || term.is(Op::Select) || term.is(Op::Apply) ||
         term.is(Op::Length) || has_shape(term) || (is_opaque(term) && !term.is(Op::IsRun));
}

Terms parts_of_trigger(const Term& term) { return has_shape(term) ? shape_of(term).arguments : term.args(); }

class Matcher {
 public:
  Matcher(const Term& general, const Terms& terms) : terms_(ground_terms(terms, is_trigger)) {
    Term body = general;
    for (; body.is(Op::Forall); body = Term(body.arg(0))) append(bound_, body.binders());
    // An event of a distance is bound after the premises.
    lang::for_each_outside_sums({body}, [&](const Term& part) {
      if (is_trigger(part) && is_open(part) && (!part.is(Op::Call) || part.arg(0) != part.function().parameters[0]))
        triggers_.push_back(part);
      if (is_quantifier(part)) append(inner_, part.binders());
    });
    std::ranges::stable_sort(triggers_, std::greater(), &Term::size);
    extend({}, 0);
    is_loose_ = true;
    tries_ = 0;
    if (found.empty() && lang::involves_runs({general})) extend({}, 0);
  }

  std::vector<Terms> found;

 private:
  [[nodiscard]] bool is_open(const Term& part) const {
    return std::ranges::any_of(bound_, [&](const Term& each) { return mentions(part, each); });
  }

  void extend(const lang::Bindings& values, std::size_t next) {
    constexpr std::size_t most_tries = 400;
    if (found.size() >= most_matches || ++tries_ > most_tries) return;
    if (std::ranges::all_of(bound_, [&](const Term& each) { return values.contains(each); }))
      return void(add_unique(found, substitute(bound_, values)));
    for (std::size_t i = next; i < triggers_.size(); ++i) {
      for (const Term& term : terms_) {
        lang::Bindings more = values;
        if (match(triggers_[i], term, more, true) && more.size() > values.size()) extend(more, i + 1);
      }
    }
  }

  bool match(const Term& pattern, const Term& term, lang::Bindings& values, bool is_top = false) const {
    if (pattern.type() != term.type()) return false;
    if (contains(bound_, pattern)) return values.try_emplace(pattern, term).first->second == term;
    if (contains(inner_, pattern)) return true;
    if (!is_open(pattern))
      return pattern == term || (pattern.type().is_number() && constant_difference(pattern, term) == 0);
    const bool is_alike =
        pattern.op() == term.op() && pattern.name() == term.name() && pattern.index() == term.index() &&
        (has_shape(pattern) ? shape_of(pattern).shape == shape_of(term).shape
                            : pattern.binders().empty() && pattern.args().size() == term.args().size());
    const Terms parts = parts_of_trigger(pattern);
    lang::Bindings more = values;
    const auto fits = [&](const Term& a, const Term& b) { return match(a, b, more); };
    if (is_alike && std::ranges::equal(parts, parts_of_trigger(term), fits)) {
      values = std::move(more);
      return true;
    }
    if (has_shape(pattern) && pattern.op() == term.op() && pattern.args().size() == 3 &&
        pattern.arg(2).is(Op::Apply) && contains(bound_, pattern.arg(2).arg(0)) &&
        pattern.arg(2).arg(1) == pattern.binders()[0] && pattern.arg(2).type() == term.arg(2).type())
      return match(pattern.arg(0), term.arg(0), values) && match(pattern.arg(1), term.arg(1), values) &&
             match(pattern.arg(2).arg(0), lambda(term.binders()[0], term.arg(2)), values);
    if (is_loose_ && pattern.is(Op::Mean) && term.is(Op::Mean)) return match_loosely(pattern, term, values);
    return !is_top && solve(substitute(pattern, values), term, values);
  }

  /// What is known of one event on a run bears on the others. Its parameters are taken from the other's, in order.
  bool match_loosely(const Term& pattern, const Term& term, lang::Bindings& values) const {
    if (pattern.arg(0) != term.arg(0) || !match(pattern.arg(1), term.arg(1), values)) return false;
    const Term& body = pattern.arg(2);
    if (body.is(Op::Apply) && contains(bound_, body.arg(0))) {
      const Term value = lang::unique_variable("x", body.arg(1).type());
      const Term event = replaced(term.body_at(pattern.binders()), substitute(body.arg(1), values), value);
      if (event.type() == body.type() && !mentions(event, pattern.binders()[0]))
        values.try_emplace(body.arg(0), lambda(value, event));
      return true;
    }
    Terms offered = without_first(shape_of(term).arguments, 2);
    for (const Term& each :
         filtered(bound_, [&](const Term& one) { return mentions(body, one) && !values.contains(one); })) {
      const auto next = std::ranges::find(offered, each.type(), &Term::type);
      if (next == offered.end()) continue;
      values[each] = *next;
      offered.erase(next);
    }
    return true;
  }

  /// `k - 1` matches any integer, and a real literal one that is widened.
  bool solve(const Term& pattern, const Term& term, lang::Bindings& values) const {
    if (!term.type().is_number()) return false;
    if (pattern.is(Op::ToReal) && term.is(Op::Literal) && term.value().get_den() == 1)
      return match(pattern.arg(0), lang::integer(term.value()), values);
    const Terms open = filtered(bound_, [&](const Term& each) { return mentions(pattern, each); });
    if (open.empty()) return constant_difference(pattern, term) == 0;
    const auto root = open.size() == 1 && open[0].type().is(lang::Kind::Int)
                          ? threshold_of(equal(pattern, term), open[0])
                          : std::nullopt;
    return root && values.try_emplace(open[0], root->root).second;
  }

  Terms terms_;
  Terms bound_;
  Terms inner_;
  Terms triggers_;
  std::size_t tries_ = 0;
  bool is_loose_ = false;
};

}  // namespace

std::vector<Terms> matches_of(const Term& general, const Terms& terms) { return Matcher(general, terms).found; }

}  // namespace couplet::prover
