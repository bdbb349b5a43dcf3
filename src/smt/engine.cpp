// One query to Z3, with its limits and the laws that it needs.
#include <mutex>

#include <fmt/core.h>

#include "couplet/lang/sums.hpp"
#include "couplet/smt/products.hpp"
#include "couplet/smt/solver.hpp"
#include "couplet/support/collections.hpp"

#include "arguer.hpp"
#include "encoder.hpp"
#include "expansion.hpp"
#include "restate.hpp"
#include "watchdog.hpp"

namespace couplet::smt {
namespace {

constexpr unsigned brief_steps = 60'000;
constexpr unsigned quick_steps = 400'000;
constexpr unsigned full_steps = 4'000'000;
constexpr unsigned second_try_steps = 200'000;

constexpr int most_law_rounds = 40;
/// Some of Z3's arithmetic does not count its steps, so each query is bounded by the clock too.
constexpr Seconds longest_query(20);
constexpr Seconds longest_brief_query(0.5);
constexpr unsigned no_timeout = std::numeric_limits<unsigned>::max();

class Pushed {
 public:
  explicit Pushed(z3::solver& solver) : solver_(solver) { solver_.push(); }
  Pushed(const Pushed&) = delete;
  Pushed& operator=(const Pushed&) = delete;
  ~Pushed() { Z3_solver_pop(solver_.ctx(), solver_, 1); }

 private:
  z3::solver& solver_;
};

}  // namespace

class Solver::Engine {
  struct Settings {
    unsigned steps = 0;
    /// Whether quantifiers are also instantiated from candidate models, and any two arrays compared cell by cell.
    /// Both flood the solver with instances, so they are a second resort.
    bool thorough = false;
    /// Whether the watchdog keeps the time, and not Z3.
    bool watched = false;
    bool for_us = false;

    bool operator==(const Settings&) const = default;
  };

 public:
  Engine() {
    // Z3 can unfold the functions of a state for ever when it evaluates a term there, and the solver's limits do
    // not apply there. This bound can only be set for the whole process.
    static std::once_flag bounded;
    std::call_once(bounded, [] { z3::set_param("model_evaluator.max_steps", 200'000); });
  }

  Answer check(const Query& query) {
    const Terms formulas = joined(query.hypotheses, {query.goal});
    if (!lang::involves_outside_sums(formulas, lang::is_symbolic_division)) return decide(query, nullptr);
    if (follows_plainly(query)) return {Validity::Valid};
    Query lighter = query;
    if (std::erase_if(lighter.hypotheses, floods) > 0) {
      Answer answer = check(lighter);
      for (ModuloLaw& law : answer.laws) law.recipe[0] = 1;
      if (answer.valid()) return answer;
    }
    Answer all = {Validity::Valid};
    for (const Sequent& sequent : sequents_of(query.goal, query.hypotheses)) {
      const Terms hypotheses = joined(query.hypotheses, sequent.premises);
      const Remainders remainders(joined({sequent.goal}, hypotheses));
      Answer answer = decide(
          {hypotheses, sequent.goal, query.show, query.effort, false, query.tracked, query.for_us}, &remainders);
      if (!answer.valid()) return answer;
      append(all.laws, answer.laws);
      append(all.used, answer.used);
    }
    return all;
  }

  /// No answer if Z3 had to be left behind. This engine can then be neither used nor destroyed.
  std::optional<Answer> check_watched(const Query& query) {
    // Handing a question to another thread takes as long as answering an easy one.
    watched_ = lang::involves_outside_sums(joined(query.hypotheses, {query.goal}), lang::is_nonlinear);
    if (!watched_) return check(query);
    Answer answer;
    const auto task = [&, limit = time_left()] {
      const Deadline on_that_thread(limit);
      answer = check(query);
    };
    return watchdog_.run(task) ? std::optional(answer) : std::nullopt;
  }

  std::size_t work() {
    const z3::stats statistics = core_.statistics();
    for (unsigned i = 0; i < statistics.size(); ++i) {
      if (statistics.key(i) == "rlimit count")
        return statistics.is_uint(i) ? statistics.uint_value(i)
                                     : static_cast<std::size_t>(statistics.double_value(i));
    }
    return 0;
  }

 private:
  static Seconds time_for(const Settings& settings) {
    return std::clamp(time_left(), Seconds(0.001),
                      settings.steps == brief_steps ? longest_brief_query : longest_query);
  }

  z3::check_result ask(z3::solver& solver, const Settings& settings, const z3::expr_vector& assumptions) {
    check_deadline();
    if (!settings.watched) return solver.check(assumptions);
    z3::check_result result = z3::unknown;
    watchdog_.within(
        time_for(settings), [&] { result = solver.check(assumptions); },
        [&] { Z3_solver_interrupt(context_, solver); });
    return result;
  }

  void configure(z3::solver& solver, const Settings& settings) {
    z3::params params(context_);
    params.set("rlimit", settings.steps);
    params.set("timeout", settings.watched ? no_timeout : static_cast<unsigned>(time_for(settings).count() * 1000));
    params.set("ctrl_c", false);
    params.set("smt.mbqi", settings.thorough);
    params.set("smt.array.extensional", settings.thorough);
    params.set("smt.auto_config", false);
    // `smt.arith.solver` keeps its default: with the older procedure, Z3 4.8.12 crashes on some products.
    params.set("smt.qi.max_instances", 5000U);
    // Its intervals grow into huge fractions, and that work is not counted in steps.
    params.set("smt.arith.nl.horner", !settings.for_us);

    solver.set(params);
  }

  void prepare(const Query& query) {
    const unsigned modest = query.effort <= Effort::Brief ? brief_steps : quick_steps;
    const Settings wanted = {query.effort == Effort::Full ? full_steps : modest, false, watched_, query.for_us};
    const bool was_hurried = std::exchange(hurried_, time_left() < longest_query);
    if (settings_ != wanted || hurried_ || was_hurried) configure(core_, settings_.emplace(wanted));
  }

  /// Many goals need no law and no quantifier, and those about `mod` are costly to set out.
  bool follows_plainly(const Query& query) try {
    const auto is_ground = [](const Term& each) { return !lang::involves({each}, lang::is_quantifier); };
    if (query.effort < Effort::Full || query.tracked || watched_ || !is_ground(query.goal)) return false;
    prepare(query);
    const Pushed pushed(core_);
    for (const Term& each : filtered(query.hypotheses, is_ground)) core_.add(encoder_.encode(each));
    core_.add(!encoder_.encode(query.goal));
    return verdict(z3::expr_vector(context_)) == Validity::Valid;
  } catch (const z3::exception&) {
    return false;
  }

  /// Turns a hypothesis or a law on, so that a proof shows whether it was needed.
  z3::expr switch_of(std::size_t number) { return context_.bool_const(fmt::format("switch {}", number).c_str()); }

  z3::expr encode(const Term& formula, const Query& query) {
    if (query.effort > Effort::Brief || !has_products(formula)) return encoder_.encode(formula);
    const z3::expr monomials = encoder_.multiplied_out(formula, query.for_us);
    return query.effort == Effort::Linear ? encoder_.without_products(monomials) : monomials;
  }

  /// With `held_back`, the laws of `div` and `mod` go there and not to the solver. So does each quantifier about
  /// variables that the goal does not read.
  void state(z3::solver& solver, const Query& query, const std::vector<ModuloLaw>& laws,
             z3::expr_vector* held_back = nullptr) {
    const Terms formulas = joined(query.hypotheses, {query.goal});
    for (const Law& law : law_book_.laws_for(formulas)) {
      if (held_back != nullptr && law.trigger && lang::is_symbolic_division(law.trigger)) {
        held_back->push_back(encoder_.encode(law));
      } else {
        solver.add(law.trigger ? encoder_.encode(law) : encode(law.formula, query));
      }
    }
    const Terms read = held_back != nullptr ? free_variables(query.goal) : Terms();
    for (std::size_t i = 0; i < query.hypotheses.size(); ++i) {
      const Term& given = query.hypotheses[i];
      const z3::expr plain = encode(given, query);
      const z3::expr hypothesis = query.tracked ? z3::implies(switch_of(i), plain) : plain;
      if (held_back != nullptr && is_quantifier(given) && !reads_only(given, read)) {
        held_back->push_back(hypothesis);
      } else {
        solver.add(hypothesis);
      }
    }
    for (const ModuloLaw& law : laws) solver.add(encoder_.encode(law.formula()));
    if (watched_ && query.effort > Effort::Brief && !lang::involves_series(formulas)) {
      for (const Term& step : steps_between_products(formulas)) solver.add(encoder_.encode(step));
    }
    solver.add(!encode(restated_goal(query), query));
  }

  static Term restated_goal(const Query& query) {
    if (query.effort == Effort::Linear) return split_at_equations(query.goal);
    if (query.effort < Effort::Glance || query.for_us) return query.goal;
    const Term cases = split_at_values(query.goal);
    return has_products(cases) ? cases : with_named_extremes(cases);
  }

  Validity verdict(const z3::expr_vector& assumptions) {
    const z3::check_result result = ask(core_, *settings_, assumptions);
    if (result != z3::unknown) return result == z3::unsat ? Validity::Valid : Validity::Invalid;
    const std::string reason = core_.reason_unknown();
    const bool saturated = reason.find("incomplete quantifiers") != std::string::npos ||
                           reason.find("theory array") != std::string::npos;
    return saturated ? Validity::Invalid : Validity::Unknown;
  }

  Terms values(z3::solver& solver, const Terms& terms) {
    try {
      if (terms.empty()) return {};
      const z3::model model = solver.get_model();
      return mapped(terms, [&](const Term& term) {
        const z3::expr expression = encoder_.encode(term);
        // Evaluating a quantifier would start a search of its own.
        return lang::involves({term}, lang::is_quantifier)
                   ? Term()
                   : encoder_.decode(model.eval(expression, true), term.type());
      });
    } catch (const z3::exception&) {
      return Terms(terms.size());
    }
  }

  /// Adds the laws of `mod` that each failing state breaks, until there is a proof or a state that breaks none.
  Answer solve(const Query& query, const Remainders* remainders) {
    prepare(query);
    const Pushed pushed(core_);
    const std::vector<ModuloLaw> foreseen =
        remainders != nullptr ? remainders->foreseen() : std::vector<ModuloLaw>();
    // Those laws are often enough, and the range of every remainder would double the time.
    z3::expr_vector held_back(context_);
    state(core_, query, {}, foreseen.empty() || query.effort < Effort::Full ? nullptr : &held_back);
    Answer answer;
    z3::expr_vector switches(context_);
    for (std::size_t i = 0; query.tracked && i < query.hypotheses.size(); ++i) switches.push_back(switch_of(i));
    const std::size_t last_step = remainders != nullptr ? work() + 2 * std::size_t{settings_->steps} : 0;
    const auto give = [&](const std::vector<ModuloLaw>& laws) {
      for (const ModuloLaw& law : laws) {
        switches.push_back(switch_of(query.hypotheses.size() + answer.laws.size()));
        core_.add(z3::implies(switches.back(), encoder_.encode(law.formula())));
        answer.laws.push_back(law);
      }
    };
    give(foreseen);
    if (!held_back.empty()) answer.validity = verdict(switches);
    if (!answer.valid()) core_.add(held_back);
    if (remainders != nullptr && foreseen.empty() && query.effort == Effort::Full)
      give(remainders->likely(query.goal));
    for (int round = 0; !answer.valid() && round < most_law_rounds && (round == 0 || work() < last_step); ++round) {
      answer.validity = verdict(switches);
      if (answer.validity != Validity::Invalid || remainders == nullptr) break;
      auto more = round == 0 ? remainders->normal_forms() : std::vector<ModuloLaw>();
      if (more.empty()) more = remainders->violated(values(core_, remainders->probes()));
      if (more.empty()) break;
      give(more);
      answer.validity = Validity::Unknown;
    }
    if (answer.validity == Validity::Invalid) answer.values = values(core_, query.show);
    if (answer.valid() && !answer.laws.empty()) answer.laws = those_used(answer.laws, query.hypotheses.size());
    if (answer.valid() && query.tracked) answer.used = those_used(query.hypotheses, 0);
    return answer;
  }

  template <class Item>
  std::vector<Item> those_used(const std::vector<Item>& items, std::size_t first_switch) {
    const z3::expr_vector core = core_.unsat_core();
    std::vector<Item> used;
    for (std::size_t i = 0; i < items.size(); ++i) {
      for (const z3::expr& needed : core) {
        if (z3::eq(needed, switch_of(first_switch + i))) used.push_back(items[i]);
      }
    }
    return used;
  }

  /// The incremental solver only matches quantifiers and is weak on products. A fresh one does better on both.
  void ask_afresh(const Query& query, Answer& answer) {
    const bool gave_up = answer.validity == Validity::Unknown;
    const auto may_gain = [](const Term& term) {
      return lang::is_quantifier(term) || term.type().mentions(lang::Kind::Array);
    };
    const bool full = query.effort == Effort::Full;
    if (!gave_up && !(full && lang::involves(joined(query.hypotheses, {query.goal}), may_gain))) return;
    z3::solver fresh = gave_up ? z3::solver(context_) : z3::solver(context_, z3::solver::simple());
    const Settings settings = {gave_up && full ? full_steps : second_try_steps, true, watched_};
    configure(fresh, settings);
    state(fresh, query, answer.laws);
    const z3::check_result result = ask(fresh, settings, z3::expr_vector(context_));
    if (result == z3::unsat) answer.validity = Validity::Valid;
    if (result == z3::sat) answer = {Validity::Invalid, values(fresh, query.show)};
  }

  Ask asking(Effort effort, bool tracked) {
    return [this, effort, tracked](const Terms& hypotheses, const Term& goal) {
      return solve({.hypotheses = hypotheses, .goal = goal, .effort = effort, .tracked = tracked, .for_us = true},
                   nullptr);
    };
  }

  Answer decide(const Query& query, const Remainders* remainders) {
    try {
      check_deadline();
      if (query.effort == Effort::Linear && has_known_sum(query.hypotheses, query.goal))
        return by_expansion(query, asking(Effort::Linear, query.tracked));
      // With plain arguments a quantifier makes no new terms, so it cannot flood the solver, and is tried first.
      Query plain = query;
      plain.hypotheses =
          mapped(query.hypotheses, [&](const Term& each) { return law_book_.with_plain_arguments(each); });
      const bool restated = plain.hypotheses != query.hypotheses;
      const bool settles = watched_ && query.for_us && query.effort != Effort::Linear;
      const Terms settling = settles ? settle_extremes(plain, asking(Effort::Brief, query.tracked)) : Terms();
      Answer answer = solve(plain, remainders);
      if (answer.valid()) append(answer.used, settling);
      for (Term& each : answer.used)
        each = query.hypotheses[static_cast<std::size_t>(std::ranges::find(plain.hypotheses, each) -
                                                         plain.hypotheses.begin())];
      if (!answer.valid() && restated && query.effort != Effort::Glance) answer = solve(query, remainders);
      if (!answer.valid() && query.effort > Effort::Quick && !query.tracked) ask_afresh(query, answer);
      return answer;
    } catch (const z3::exception&) {
      return {};
    }
  }

  z3::context context_;
  Encoder encoder_{context_};
  LawBook law_book_;

  z3::solver core_{context_, z3::solver::simple()};
  std::optional<Settings> settings_;
  /// Whether those settings hold a time limit that a deadline has shortened.
  bool hurried_ = false;
  bool watched_ = false;
  Watchdog watchdog_;
};

Solver::Solver() : engine_(std::make_unique<Engine>()) {}
Solver::~Solver() = default;

void Solver::abandon() { [[maybe_unused]] const Engine* const kept = engine_.release(); }

Answer Solver::check_directly(const Query& query) {
  check_deadline();
  std::optional<Answer> answer = engine_->check_watched(query);
  if (!answer) {
    abandon();
    engine_ = std::make_unique<Engine>();
    work_left_behind_ = last_work_;
    answer.emplace();
  }
  // What Z3 says when it is cut short is no ground for blame.
  if (!answer->valid()) check_deadline();
  const auto is_used = [&](const Term& each) { return !query.tracked || contains(answer->used, each); };
  if (answer->valid() && query.for_us) proved_.emplace(query.goal, filtered(query.hypotheses, is_used));
  return *std::move(answer);
}

std::size_t Solver::work() { return last_work_ = work_left_behind_ + engine_->work(); }

std::string solver_version() {
  std::array<unsigned, 4> parts = {};
  Z3_get_version(parts.data(), &parts[1], &parts[2], &parts[3]);
  return fmt::format("Z3 {}.{}.{}", parts[0], parts[1], parts[2]);
}

}  // namespace couplet::smt
