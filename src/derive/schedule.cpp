#include "schedule.hpp"

#include <numeric>
#include <set>

#include <boost/pending/disjoint_sets.hpp>

namespace couplet::derive {
namespace {

/// The statements of both sides are numbered together, the left ones first.
using Id = std::size_t;

/// The units that wait for one another.
struct Stuck {
  std::vector<Id> units;
};

class Scheduler {
 public:
  Scheduler(const Pair<Block>& code, const std::vector<Link>& links, const Hints& hints, lang::TermSet defined,
            bool reread_old_values)
      : code_(code),
        hints_(hints),
        defined_(std::move(defined)),
        count_(code.left.size() + code.right.size()),
        sets_(count_),
        units_(count_),
        before_(count_),
        state_(count_, State::Waiting),
        deferred_(count_),
        hint_reads_(count_) {
    form_units(links);
    for (const Link& link : links) {
      if (link.draw != nullptr && units_[unit_of(link)].members == link.members) read_hint(link, reread_old_values);
    }
    for (const Side side : both_sides) order_conflicts(side);
    defer_early_draws();
  }

  Id unit_of(const Link& link) { return sets_.find_set(link.members.left.front()); }

  /// Throws Stuck.
  std::vector<Unit> run() {
    Pair<std::size_t> head;
    while (true) {
      Pair<std::optional<Id>> next;
      for (const Side side : both_sides) {
        while (head[side] < code_[side].size() && !is_next(sets_.find_set(id(side, head[side])))) ++head[side];
        if (head[side] < code_[side].size()) next[side] = sets_.find_set(id(side, head[side]));
      }
      if (!next.left && !next.right) return order_;
      need(!next.left || (next.right && urgency(*next.right) > urgency(*next.left)) ? *next.right : *next.left);
    }
  }

 private:
  enum class State { Waiting, Open, Done };

  [[nodiscard]] Id id(Side side, std::size_t position) const {
    return position + (side == Side::Left ? 0 : code_.left.size());
  }
  template <class Form>
  [[nodiscard]] bool starts_with(const Unit& unit) const {
    return std::ranges::any_of(both_sides, [&](Side side) {
      return !unit.members[side].empty() && code_[side][unit.members[side][0]]->template is<Form>();
    });
  }
  template <class Form>
  [[nodiscard]] bool holds(const Unit& unit) const {
    return std::ranges::any_of(both_sides, [&](Side side) {
      return std::ranges::any_of(unit.members[side],
                                 [&](std::size_t position) { return code_[side][position]->template is<Form>(); });
    });
  }

  void collect_members() {
    units_.assign(count_, {});
    for (const Side side : both_sides) {
      for (std::size_t i = 0; i < code_[side].size(); ++i)
        units_[sets_.find_set(id(side, i))].members[side].push_back(i);
    }
  }

  void form_units(const std::vector<Link>& links) {
    for (const Link& link : links) {
      for (const Side side : both_sides) {
        for (const std::size_t position : link.members[side])
          sets_.union_set(link.members.left.front(), id(side, position));
      }
    }
    // A unit with an `if` is aligned again inside each branch, so it takes in all that lies between its members.
    for (bool grown = true; grown;) {
      grown = false;
      collect_members();
      for (const Unit& unit : units_) {
        for (const Side side : both_sides) {
          const auto& members = unit.members[side];
          if (members.empty() || members.back() - members.front() < members.size() || !holds<form::If>(unit))
            continue;
          for (std::size_t i = members.front(); i < members.back(); ++i)
            sets_.union_set(id(side, i), id(side, i + 1));
          grown = true;
        }
      }
    }
    for (const Link& link : links) {
      Unit& unit = units_[unit_of(link)];
      if (link.draw != nullptr && !holds<form::If>(unit)) unit = {link.members, link.draw};
    }
  }

  /// A hint reads each variable as it is before the draw, unless the variable is a sample drawn later in the block.
  void read_hint(const Link& link, bool reread_old_values) {
    for (const Term& read : free_variables(link.draw->strategy.terms())) {
      if (read.side() == Side::Logical) continue;
      const Side side = read.side();
      const Block& block = code_[side];
      const std::size_t position = *std::ranges::min_element(link.members[side]);
      const Term own = move_side(read, side, Side::Own);
      const auto writes = [&](const lang::StatementPtr& each) { return contains(written_by({each}), own); };
      const auto draw = std::ranges::find_if(
          block, [&](const lang::StatementPtr& each) { return each->is<form::Sample>() && each->target() == own; });
      const auto drawn_at = static_cast<std::size_t>(draw - block.begin());
      const bool has_value = defined_.contains(read) || std::ranges::any_of(slice(block, 0, position), writes);
      if (draw == block.end() || drawn_at <= position || contains(link.members[side], drawn_at) ||
          (has_value && reread_old_values)) {
        hint_reads_[id(side, position)].push_back(own);
        continue;
      }
      before_[id(side, position)].insert(id(side, drawn_at));
      const auto overwrite = std::find_if(draw + 1, block.end(), writes);
      if (overwrite != block.end())
        before_[id(side, static_cast<std::size_t>(overwrite - block.begin()))].insert(id(side, position));
    }
  }

  void order_conflicts(Side side) {
    std::unordered_map<Term, Id> writer;
    std::unordered_map<Term, std::vector<Id>> readers;
    for (std::size_t i = 0; i < code_[side].size(); ++i) {
      const Id self = id(side, i);
      const Terms written = written_by({code_[side][i]});
      const Terms read = joined(read_by({code_[side][i]}), hint_reads_[self]);
      for (const Term& variable : joined(read, written)) {
        if (writer.contains(variable)) before_[self].insert(writer[variable]);
      }
      for (const Term& variable : read) readers[variable].push_back(self);
      for (const Term& variable : written) {
        for (const Id reader : std::exchange(readers[variable], {})) before_[self].insert(reader);
        writer[variable] = self;
      }
    }
  }

  /// A draw that is made long before its use waits for that use, or each midpoint on the way would have to speak of
  /// it. It never waits past a loop, whose hints may read it.
  void defer_early_draws() {
    constexpr std::size_t far = 32;
    std::vector<Id> first_use(count_, count_);
    std::vector<Id> next_loop(count_ + 1, count_);
    for (Id each = count_; each-- > 0;) {
      for (const Id earlier : before_[each]) {
        if (earlier < each) first_use[earlier] = each;
      }
      next_loop[each] =
          lang::has_loop({each < code_.left.size() ? code_.left[each] : code_.right[each - code_.left.size()]})
              ? each
              : next_loop[each + 1];
    }
    for (Id root = 0; root < count_; ++root) {
      deferred_[root] = std::ranges::all_of(both_sides, [&](Side side) {
        return std::ranges::all_of(units_[root].members[side], [&](std::size_t position) {
          const Id self = id(side, position);
          return code_[side][position]->is<form::Sample>() && self + far < first_use[self] &&
                 first_use[self] < next_loop[self];
        });
      });
    }
  }

  [[nodiscard]] bool is_next(Id root) const { return state_[root] != State::Done && !deferred_[root]; }

  bool waits_for_draw(const Unit& unit, Side side) {
    return std::ranges::any_of(before_[id(side, unit.members[side][0])], [&](Id earlier) {
      return deferred_[sets_.find_set(earlier)] && state_[sets_.find_set(earlier)] != State::Done;
    });
  }

  /// Whether the hints of a loop that runs alone read only variables that have values by now.
  [[nodiscard]] bool can_start(const Unit& unit, Side side) const {
    LoopPair pair;
    pair[side] = code_[side][unit.members[side][0]]->label;
    const lang::LoopHint* hint = hints_.find(pair);
    return hint == nullptr || std::ranges::all_of(free_variables(Hints{{}, {*hint}, {}}.terms()),
                                                  [&](const Term& each) { return defined_.contains(each); });
  }

  /// Code with no partner goes first. A lone loop straight after another loop goes before even that, because the
  /// other side's code after its loop most likely matches what follows the lone one.
  int urgency(Id root) {
    const Unit& unit = units_[root];
    if (!unit.members.left.empty() && !unit.members.right.empty()) return 0;
    if (!starts_with<form::While>(unit))
      return waits_for_draw(unit, unit.members.left.empty() ? Side::Right : Side::Left) ? 0 : 2;
    if (!can_start(unit, unit.members.left.empty() ? Side::Right : Side::Left)) return -1;
    return !order_.empty() && starts_with<form::While>(order_.back()) ? 3 : 1;
  }

  void need(Id root) {
    if (state_[root] == State::Done) return;
    if (state_[root] == State::Open) throw Stuck{{std::ranges::find(open_, root), open_.end()}};
    const Unit& unit = units_[root];
    if (holds<form::If>(unit) && !starts_with<form::If>(unit)) throw Stuck{{root}};
    state_[root] = State::Open;
    open_.push_back(root);
    for (const Side side : both_sides) {
      for (const std::size_t position : unit.members[side]) {
        for (const Id earlier : before_[id(side, position)]) {
          if (sets_.find_set(earlier) != root) need(sets_.find_set(earlier));
        }
        for (const Term& written : written_by({code_[side][position]})) defined_.insert(on_side(written, side));
      }
    }
    open_.pop_back();
    state_[root] = State::Done;
    order_.push_back(unit);
  }

  const Pair<Block>& code_;
  const Hints& hints_;
  lang::TermSet defined_;
  std::size_t count_;
  boost::disjoint_sets_with_storage<> sets_;
  /// Indexed by the representative of each set.
  std::vector<Unit> units_;
  std::vector<std::set<Id>> before_;
  std::vector<State> state_;
  std::vector<bool> deferred_;
  std::vector<Terms> hint_reads_;
  std::vector<Id> open_;
  std::vector<Unit> order_;
};

}  // namespace

bool is_simple(const lang::StatementPtr& statement) {
  return lang::is_deterministic({statement}) && count_paths({statement}) <= most_paths;
}

std::vector<Unit> schedule(const Pair<Block>& code, std::vector<Link> links, const Hints& hints,
                           const lang::TermSet& defined) {
  for (bool reread_old_values = false;;) {
    Scheduler scheduler(code, links, hints, defined, reread_old_values);
    try {
      return scheduler.run();
    } catch (const Stuck& stuck) {
      if (!std::exchange(reread_old_values, true)) continue;
      const auto involved = [&](const Link& link) { return contains(stuck.units, scheduler.unit_of(link)); };
      const auto optional =
          std::ranges::find_if(links, [&](const Link& link) { return involved(link) && link.demanded.line == 0; });
      if (optional == links.end()) {
        throw InputError(
            filtered(links, involved).at(0).demanded, "cycle",
            "no order of the statements suits this hint: it is part of a cycle",
            {"a hint may read a later sample only if that draw, and its own hint, do not depend on this one"});
      }
      links.erase(optional);
    }
  }
}

}  // namespace couplet::derive
