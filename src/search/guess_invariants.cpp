// Candidate invariants and variants for one loop: many shapes, kept only if no snapshot contradicts them.
#include <boost/dynamic_bitset.hpp>

#include "couplet/surface/hints.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using lang::apply;
using lang::compare;
using lang::integer;
using Bits = boost::dynamic_bitset<>;

constexpr std::size_t most_variables = 48;
constexpr std::size_t most_quantities = 22;
constexpr std::size_t most_guards = 18;
constexpr std::size_t most_plain = 200;
constexpr std::size_t most_guarded = 400;
constexpr std::size_t most_rows = 500;

/// The formula, and each formula that it is built from.
void add_parts_of(const Term& formula, Terms& parts) {
  add_unique(parts, formula);
  if (formula.is(Op::And) || formula.is(Op::Or) || formula.is(Op::Implies) || formula.is(Op::Iff)) {
    for (const Term& arg : formula.args()) add_parts_of(arg, parts);
  }
}

class Guesser {
 public:
  Guesser(const Problem& problem, const Hints& hints, const Stage& loop, const std::vector<Snapshot>& snapshots)
      : problem_(problem),
        hints_(hints),
        loop_(loop),
        snapshots_(snapshots),
        layout_(exact::layout_of(state_variables(problem.coupling))),
        moving_(loop.targets()) {
    for (std::size_t i = 0; i < std::min(most_rows, snapshots.size()); ++i)
      rows_.push_back(&snapshots[i * snapshots.size() / std::min(most_rows, snapshots.size())]);
    for (const Side side : both_sides) find_variables(side);
    // A guess about a product of remainders takes the prover far longer than all the others.
    const auto is_slow = [](const Term& part) {
      return part.is(Op::Multiply) && lang::involves({part}, lang::is_symbolic_division);
    };
    measures_ = filtered(measures_of(problem, variables_),
                         [&](const Term& each) { return can_evaluate(each) && !lang::involves({each}, is_slow); });
  }

  Guesses guess() {
    const Terms predicates = guards();
    Terms claims = from_the_claim();
    append(claims, between_the_sides());
    const Terms quantities = distinct_quantities();
    append(claims, signs(quantities));
    Guesses guesses;
    const auto add = [&](const Terms& candidates) {
      for (const Term& each : candidates) {
        if (guesses.plain.size() < most_plain && moves(each) && !implied(each, guesses.plain) && always(each))
          add_unique(guesses.plain, each);
      }
    };
    add(claims);
    add(bounds_from_guards());
    add(relations(quantities, Bits(rows_.size()).set()));
    add(predicates);
    add(mapped(predicates, lang::negation));
    add(orders(quantities));
    add(differences(quantities));
    if (!rows_.empty()) guesses.guarded = under_guards(predicates, claims, quantities, guesses.plain);

    return guesses;
  }

 private:
  void find_variables(Side side) {
    const lang::Program& program = *problem_.coupling.programs[side];
    Terms assigned = snapshots_.empty() ? program.inputs : program.variables;
    for (const auto& original : statements_of<form::While>(program.body)) {
      if (!loop_.code[side].empty() && is_same_loop(*original, *loop_.code[side][0]))
        assigned = assigned_before(program, original.get());
    }
    assigned = filtered(on_side(assigned, side), [&](const Term& variable) {
      return std::ranges::all_of(snapshots_,
                                 [&](const Snapshot& each) { return each.assigned[layout_.at(variable)]; });
    });
    in_scope_.insert(assigned.begin(), assigned.end());
    if (assigned.size() > most_variables / 2 && !loop_.code[side].empty())
      std::stable_partition(assigned.begin(), assigned.end(),
                            [&](const Term& each) { return mentions(loop_.guard(side), each); });
    append(variables_, slice(assigned, 0, std::min(assigned.size(), most_variables / 2)));
  }

  /// An unknown that the claim never meets has no value in the instances.
  [[nodiscard]] bool can_evaluate(const Term& term) const {
    return !lang::involves({term}, [&](const Term& part) {
      return part.is(Op::Call) && !part.function().body && !rows_.empty() &&
             !rows_[0]->instance->unknowns.contains(&part.function());
    });
  }

  [[nodiscard]] exact::Value value(const Term& term, const Snapshot& at) const {
    return value_at(term, at, layout_);
  }

  [[nodiscard]] bool always(const Term& formula) const {
    return reads_only(formula, in_scope_) && can_evaluate(formula) &&
           std::ranges::all_of(rows_, [&](const Snapshot* row) { return value(formula, *row).is_true(); });
  }

  const Bits& where(const Term& formula) {
    const auto [entry, is_new] = truth_.try_emplace(formula, rows_.size());
    for (std::size_t i = 0; is_new && i < rows_.size(); ++i) entry->second[i] = value(formula, *rows_[i]).is_true();
    return entry->second;
  }

  /// What the loop leaves alone is carried across it anyway.
  [[nodiscard]] bool moves(const Term& term) const {
    return std::ranges::any_of(free_variables(term), [&](const Term& free) { return contains(moving_, free); });
  }

  static bool implied(const Term& formula, const Terms& earlier) {
    if (formula.args().size() != 2 ||
        !(formula.is(Op::AtMost) || formula.is(Op::AtLeast) || formula.is(Op::Equal) || formula.is(Op::Implies)))
      return false;
    const Terms reversed = {formula.arg(1), formula.arg(0)};
    return contains(earlier, apply(Op::Equal, reversed)) ||
           (!formula.is(Op::Equal) && contains(earlier, apply(Op::Equal, formula.args()))) ||
           (formula.is(Op::AtMost) && contains(earlier, apply(Op::AtLeast, reversed)));
  }

  [[nodiscard]] Terms loop_atoms() const {
    Terms atoms;
    for (const Side side : both_sides) {
      if (!loop_.code[side].empty())
        append(atoms, filtered(atoms_of(loop_.guard(side)),
                               [&](const Term& each) { return reads_only(each, variables_); }));
    }
    return atoms;
  }

  /// The parts of the claim and of the user's invariants; also with a loop's bound replaced by its counter.
  [[nodiscard]] Terms from_the_claim() const {
    const lang::Coupling& coupling = problem_.coupling;
    Terms parts;
    for (const Term& term :
         joined(joined(terms_of(coupling.post()), terms_of(coupling.pre)), hints_of(coupling).terms())) {
      if (term.type().is(Kind::Bool)) add_parts_of(lang::simplify(coupling.expand_results(term)), parts);
    }
    for (const Term& part : Terms(parts)) {
      for (const Term& atom : loop_atoms()) {
        if (!atom.is(Op::Less) && !atom.is(Op::AtMost) && !atom.is(Op::Unequal)) continue;
        const Term reached =
            atom.is(Op::AtMost) ? minus(atom.arg(0), lang::literal(1, atom.arg(0).type())) : atom.arg(0);
        if (atom.arg(1).is(Op::Literal) || atom.arg(1).is(Op::Rank)) continue;
        add_unique(parts, rewrite(part, [&](const Term& each) { return each == atom.arg(1) ? reached : each; }));
      }
    }
    return filtered(parts, [&](const Term& part) { return !part.is(Op::And) && reads_only(part, in_scope_); });
  }

  static Terms relate(const Term& a, const Term& b) {
    Terms relations = {equal(a, b)};
    if (a.type().is(Kind::Bool))
      append(relations, {negation(equal(a, b)), implies(b, a), implies(a, b), lang::any_of({a, b}),
                         negation(lang::all_of({a, b}))});
    if (a.type().is_number() || a.type().is(Kind::Enum))
      append(relations, {compare(Op::AtLeast, a, b), compare(Op::AtMost, a, b)});
    return relations;
  }

  /// Cell by cell: everywhere, on one side of an index, or where another array has a mark.
  [[nodiscard]] Terms relate_cells(const Term& a, const Term& b) const {
    const Term j = lang::variable("j", Side::Logical, lang::Type::integer());
    Terms ranges = {lang::boolean(true)};
    for (const Term& index : variables_) {
      if (index.type() == j.type() && index.side() == Side::Left)
        append(ranges, {compare(Op::Less, j, index), compare(Op::AtLeast, j, index), negation(equal(j, index))});
    }
    for (const Term& marks : variables_) {
      if (marks.type() == lang::Type::array(lang::Type::boolean()) && marks.side() == Side::Left)
        ranges.push_back(apply(Op::Select, {marks, j}));
    }
    Terms relations;
    for (const Term& range : ranges) {
      for (const Term& cells :
           slice(relate(apply(Op::Select, {a, j}), apply(Op::Select, {b, j})), 0,
                 1 + (a.type().element().is_ordered() ? 2 : 0) + (a.type().element().is(Kind::Bool) ? 1 : 0))) {
        const Term formula = lang::binding(Op::Forall, {j}, {implies(range, cells)});
        if (always(formula) &&
            !always(lang::binding(Op::Forall, {j}, {range.is_true() ? lang::boolean(false) : cells})))
          relations.push_back(formula);
      }
    }
    return relations;
  }

  /// Variables of the same name come first.
  [[nodiscard]] Terms between_the_sides() const {
    Terms near;
    Terms far;
    const Terms things = joined(variables_, measures_);
    for (const Term& a : things) {
      for (const Term& b : things) {
        if (a.type() != b.type() || mentions_side(a, Side::Right) || mentions_side(b, Side::Left)) continue;
        const bool twins = b == move_side(a, Side::Left, Side::Right);
        append(twins ? near : far, twins || a.type().is(Kind::Bool) ? relate(a, b) : Terms{equal(a, b)});
        if (a.type().is(Kind::Array) && !always(equal(a, b))) append(near, relate_cells(a, b));
      }
    }
    return joined(
        near, filtered(far, [&](const Term& each) { return always(each) || each.arg(0).type().is(Kind::Bool); }));
  }

  /// A flat loop's counter goes with a product of those of nested loops.
  [[nodiscard]] Terms products() const {
    Terms found;
    for (const lang::NestHint& nest : hints_.nests) {
      const auto add = [&](const Term& term) {
        if (term.type().is(Kind::Int) && lang::is_nonlinear(term) && reads_only(term, variables_))
          add_unique(found, term);
      };
      for (const Side side : both_sides)
        lang::for_each_subterm(on_side(expressions_in(problem_.coupling.programs[side]->body), side), false, add);
      for (const auto& outer : statements_of<form::While>(problem_.coupling.programs[opposite(nest.side)]->body)) {
        for (const Term& counter : outer->label == nest.outer ? free_variables(outer->guard()) : Terms()) {
          const auto is_new = [&](const Term& each) {
            return !std::ranges::is_permutation(each.args(),
                                                Terms{nest.rounds, on_side(counter, opposite(nest.side))});
          };
          if (counter.type().is(Kind::Int) && std::ranges::all_of(found, is_new))
            add(apply(Op::Multiply, {nest.rounds, on_side(counter, opposite(nest.side))}));
        }
      }
    }
    return found;
  }

  /// The numbers to relate, those that stay put first. Of several that are always equal, one is enough.
  Terms distinct_quantities() {
    Terms all;
    for (const auto& function : problem_.spec.functions) {
      if (function->parameters.empty() && !function->body) all.push_back(lang::call(*function, {}));
    }
    append(all, joined(joined(measures_, variables_), products()));
    std::stable_partition(all.begin(), all.end(), [&](const Term& each) { return !moves(each); });
    Terms quantities;
    std::vector<exact::Values> columns;
    for (const Term& each : all) {
      if (!each.type().is_number() || !can_evaluate(each) ||
          (each.is(Op::Call) && each.args().empty() && rows_.empty()))
        continue;
      const exact::Values column = mapped(rows_, [&](const Snapshot* row) { return value(each, *row); });
      const auto same = static_cast<std::size_t>(std::ranges::find(columns, column) - columns.begin());
      const bool repeats =
          same < columns.size() && (!moves(each) || each == move_side(quantities[same], Side::Left, Side::Right));
      if ((repeats && !rows_.empty()) || quantities.size() >= (moves(each) ? most_quantities : most_quantities / 2))
        continue;
      quantities.push_back(each);
      columns.push_back(column);
    }
    table_.assign(rows_.size(), {});
    for (const exact::Values& column : columns) {
      for (std::size_t i = 0; i < column.size(); ++i) table_[i].push_back(column[i]);
    }
    return quantities;
  }

  static Terms signs(const Terms& quantities) {
    Terms facts;
    for (const Term& each : quantities) {
      const Term zero = lang::literal(0, each.type());
      append(facts, {equal(each, zero), compare(Op::AtLeast, each, zero), compare(Op::AtMost, each, zero),
                     compare(Op::Greater, each, zero), compare(Op::Less, each, zero)});
    }
    return facts;
  }

  /// A counter passes its bound only if it started beyond it.
  [[nodiscard]] Terms bounds_from_guards() const {
    Terms bounds;
    for (const Term& atom : loop_atoms()) {
      if (!lang::is_comparison(atom.op()) || !atom.arg(0).type().is(Kind::Int) || atom.arg(0).is(Op::Rank))
        continue;
      const bool flipped = !moves(atom.arg(0));
      const Term& counter = atom.arg(flipped ? 1 : 0);
      const Terms starts =
          joined({integer(0), integer(1)},
                 filtered(variables_, [&](const Term& each) { return each.type().is(Kind::Int) && !moves(each); }));
      for (const auto& [order, past] : {std::pair(Op::AtMost, Op::Add), std::pair(Op::AtLeast, Op::Subtract)}) {
        for (const int slack : {0, 1}) {
          const Term within =
              compare(order, counter, lang::simplify(apply(past, {atom.arg(flipped ? 0 : 1), integer(slack)})));
          bounds.push_back(within);
          for (const Term& start : always(within) ? Terms() : starts)
            bounds.push_back(lang::any_of({within, equal(counter, start)}));
        }
        // A jump passes it by more.
        const Term& end = atom.arg(flipped ? 0 : 1);
        const Rational most = most_seen(order == Op::AtMost ? minus(counter, end) : minus(end, counter));
        if (most > 1) bounds.push_back(compare(order, counter, lang::simplify(apply(past, {end, integer(most)}))));
      }
    }
    return bounds;
  }

  /// In the test runs of a claim, and at least 0.
  [[nodiscard]] Rational most_seen(const Term& number) const {
    Rational most = 0;
    if (!problem_.coupling.is_claim() || !can_evaluate(number)) return most;
    for (const Snapshot& each : snapshots_) most = std::max(most, value(number, each).number());
    return most;
  }

  [[nodiscard]] Terms relations(const Terms& quantities, const Bits& chosen) const {
    std::vector<const exact::Values*> rows;
    for (std::size_t i = 0; i < table_.size(); ++i) {
      if (chosen[i]) rows.push_back(&table_[i]);
    }
    return rows.empty() ? Terms() : affine_relations(quantities, rows);
  }

  [[nodiscard]] Terms orders(const Terms& quantities) const {
    Terms facts;
    for (const Term& a : quantities) {
      for (const Term& b : quantities) {
        if (a != b && a.type() == b.type() && !rows_.empty())
          append(facts, {compare(Op::AtMost, a, b), compare(Op::Less, a, b)});
      }
    }
    return facts;
  }

  /// Bounds and parities of the gaps between variables of the same name.
  [[nodiscard]] Terms differences(const Terms& quantities) const {
    Terms gaps;
    for (const Term& left : quantities) {
      const Term right = move_side(left, Side::Left, Side::Right);
      if (left != right && left.type().is(Kind::Int) && contains(quantities, right) && !rows_.empty())
        gaps.push_back(minus(left, right));
    }
    Terms facts;
    for (const Term& gap : gaps) {
      const Term back = minus(gap.arg(1), gap.arg(0));
      append(facts, {equal(apply(Op::Mod, {gap, integer(2)}), integer(0)),
                     equal(apply(Op::Mod, {gap, integer(2)}), integer(1))});
      for (const Term& bound : joined(joined({integer(1), integer(2)}, gaps), quantities)) {
        if (bound == gap || bound.type() != gap.type() || contains(gap.args(), bound)) continue;
        append(facts, {compare(Op::AtMost, gap, bound), compare(Op::AtMost, back, bound),
                       compare(Op::AtLeast, gap, bound), compare(Op::AtLeast, back, bound)});
        if (contains(gaps, bound))
          facts.push_back(compare(Op::AtMost, apply(Op::Abs, {gap}), apply(Op::Abs, {bound})));
      }
    }
    return facts;
  }

  [[nodiscard]] Terms guards() const {
    Terms predicates =
        filtered(predicates_on(problem_, variables_), [&](const Term& each) { return can_evaluate(each); });
    for (const Term& atom : loop_atoms()) {
      const bool counts =
          lang::is_comparison(atom.op()) && atom.arg(0).is(Op::Variable) && atom.arg(0).type().is(Kind::Int);
      add_unique(predicates, counts ? equal(atom.arg(0), integer(0)) : atom);
      add_unique(predicates, atom);
    }
    if (!loop_.pace) return predicates;
    // What holds of loops out of step depends most on which of them still run.
    Terms running;
    for (const Term& each : joined({loop_.guard(Side::Left), loop_.guard(Side::Right)}, predicates)) {
      if (reads_only(each, variables_)) add_unique(running, each);
    }
    return running;
  }

  Terms under_guards(const Terms& predicates, const Terms& claims, const Terms& quantities, const Terms& plain) {
    Terms varying = filtered(predicates, [&](const Term& each) { return where(each).any() && !where(each).all(); });
    std::stable_partition(varying.begin(), varying.end(), [&](const Term& each) { return moves(each); });
    varying.resize(std::min(varying.size(), most_guards));
    Terms guards;
    for (const Term& predicate : varying) append(guards, {predicate, negation(predicate)});
    std::vector<Terms> by_guard;
    for (const Term& guard : guards) {
      const Bits chosen = where(guard);
      Terms& found = by_guard.emplace_back();
      for (const Term& claim : joined(joined(relations(quantities, chosen), claims), guards)) {
        if (claim == guard || !(moves(guard) || moves(claim)) || implied(claim, found) || contains(plain, claim) ||
            !can_evaluate(claim))
          continue;
        if (!where(claim).all() && chosen.is_subset_of(where(claim))) add_unique(found, claim);
      }
    }
    // Each guard gets its best few before any gets more.
    Terms guarded;
    for (std::size_t rank = 0; rank < most_guarded; ++rank) {
      for (std::size_t i = 0; i < guards.size() && guarded.size() < most_guarded; ++i) {
        if (rank < by_guard[i].size()) guarded.push_back(implies(guards[i], by_guard[i][rank]));
      }
    }
    return guarded;
  }

  const Problem& problem_;
  const Hints& hints_;
  const Stage& loop_;
  const std::vector<Snapshot>& snapshots_;
  exact::Layout layout_;
  Terms moving_;
  /// Those that an invariant may read, and the few of them that are related to one another.
  lang::TermSet in_scope_;
  Terms variables_;
  Terms measures_;
  /// The snapshots that candidates are tested on, and the values of the quantities in each.
  std::vector<const Snapshot*> rows_;
  std::vector<exact::Values> table_;
  std::unordered_map<Term, Bits> truth_;
};

}  // namespace

Guesses guess_invariants(const Problem& problem, const Hints& hints, const Stage& loop,
                         const std::vector<Snapshot>& snapshots) {
  return Guesser(problem, hints, loop, snapshots).guess();
}

}  // namespace couplet::search
