#include "couplet/trusted/smt/solver.hpp"

#include <set>

#include "couplet/trusted/base/deadline.hpp"

#include "encoder.hpp"

namespace couplet::smt {

struct Solver::Engine {
  Engine() {
    // Z3 can unfold the functions of a state for ever when it evaluates a term there, and the solver's limits do
    // not apply there. This bound can only be set for the whole process.
    static std::once_flag bounded;
    std::call_once(bounded, [] { z3::set_param("model_evaluator.max_steps", 200'000); });
  }

  /// Z3's own clock runs out only after the deadline, so that it never takes the place of an answer.
  void configure(z3::solver& solver, const Manner& manner) {
    const Seconds left = std::min(time_left(), Seconds(1e6));
    if (&solver == &core && manner.steps == core_steps && left <= core_time &&
        core_time <= left * 1.25 + Seconds(0.1))
      return;
    const Seconds time = left * 1.1 + Seconds(0.02);
    if (&solver == &core) std::tie(core_steps, core_time) = std::pair(manner.steps, time);
    z3::params params(context);
    params.set("rlimit", manner.steps);
    params.set("timeout", static_cast<unsigned>(time.count() * 1000));
    params.set("ctrl_c", false);
    params.set("smt.mbqi", manner.thorough);
    params.set("smt.array.extensional", manner.thorough);
    params.set("smt.auto_config", false);
    // The older simplex is the faster on small questions. The newer one is the second resort.
    params.set("smt.arith.solver", manner.thorough ? 6U : 2U);
    params.set("smt.arith.nl", false);
    params.set("smt.qi.max_instances", 5000U);
    solver.set(params);
  }

  z3::context context;
  Encoder encoder{context};
  Axioms axioms;
  z3::solver core{context, z3::solver::simple()};
  /// Only the latest question still has its formulas in the solver.
  const Question* latest = nullptr;
  unsigned core_steps = 0;
  Seconds core_time = {};
  /// For each goal that was proved, the hypotheses of each proof.
  std::unordered_multimap<Term, std::shared_ptr<const Terms>> proved;
};

Solver::Solver() : engine_(std::make_unique<Engine>()) {}
Solver::~Solver() = default;

void Solver::abandon() { [[maybe_unused]] const Engine* const kept = engine_.release(); }

std::optional<Terms> Solver::recall(const logic::Sequent& sequent) const {
  const auto is_known = [&](const Term& each) { return contains(sequent.hypotheses, each); };
  for (auto [each, end] = engine_->proved.equal_range(sequent.goal); each != end; ++each) {
    if (*each->second == sequent.hypotheses || std::ranges::all_of(*each->second, is_known)) return *each->second;
  }
  return std::nullopt;
}

std::size_t Solver::work() const {
  const z3::stats statistics = engine_->core.statistics();
  for (unsigned i = 0; i < statistics.size(); ++i) {
    if (statistics.key(i) == "rlimit count")
      return statistics.is_uint(i) ? statistics.uint_value(i)
                                   : static_cast<std::size_t>(statistics.double_value(i));
  }
  return 0;
}

struct Question::State {
  std::optional<z3::solver> own;
  z3::solver& solver;
  /// Each turns a hypothesis on, so that a proof shows whether it was needed.
  z3::expr_vector switches;
  std::set<const Axiom*> given = {};
  std::optional<z3::model> model = {};
  /// Whether some formula could not be stated.
  bool is_broken = false;

  State(Solver::Engine& engine, bool afresh)
      : own(afresh ? std::optional(z3::solver(engine.context, z3::solver::simple())) : std::nullopt),
        solver(own ? *own : engine.core),
        switches(engine.context) {}
};

Question::Question(Solver& solver, const logic::Sequent& sequent, const Manner& manner)
    : engine_(*solver.engine_),
      state_(std::make_unique<State>(engine_, manner.thorough)),
      sequent_{{}, sequent.goal},
      manner_(manner) {
  check_deadline();
  engine_.latest = this;
  // What a question that was cut short has stated is still there.
  if (const unsigned left = Z3_solver_get_num_scopes(engine_.context, engine_.core)) engine_.core.pop(left);
  engine_.configure(state_->solver, manner);
  if (!manner.thorough) engine_.core.push();
  assume(sequent.hypotheses);
  state({sequent.goal}, [&] { state_->solver.add(!engine_.encoder.encode(sequent.goal)); });
}

Question::~Question() = default;

void Question::state(const Terms& formulas, const std::function<void()>& add) {
  if (engine_.latest != this) state_->is_broken = true;
  try {
    for (const Term& formula : state_->is_broken ? Terms() : formulas) {
      for (const Axiom* axiom : engine_.axioms.about(formula)) {
        if (state_->given.insert(axiom).second) state_->solver.add(engine_.encoder.encode(*axiom));
      }
    }
    if (!state_->is_broken) add();
  } catch (const z3::exception&) {
    state_->is_broken = true;
  }
}

void Question::assume(const Terms& hypotheses) {
  state(hypotheses, [&] {
    for (const Term& each : hypotheses) {
      // With plain arguments a quantifier makes no new terms, so it cannot flood the solver.
      const z3::expr formula =
          engine_.encoder.encode(manner_.thorough ? each : engine_.axioms.with_plain_arguments(each));
      if (manner_.tracked)
        state_->switches.push_back(
            engine_.context.bool_const(fmt::format("on {}", state_->switches.size()).c_str()));
      state_->solver.add(manner_.tracked ? z3::implies(state_->switches.back(), formula) : formula);
      sequent_.hypotheses.push_back(each);
    }
  });
}

Validity Question::ask() try {
  state_->model.reset();
  if (engine_.latest != this) return Validity::Unknown;
  engine_.configure(state_->solver, manner_);
  const z3::check_result result = state_->is_broken ? z3::unknown : state_->solver.check(state_->switches);
  if (result != z3::unsat) check_deadline();
  if (result == z3::sat) return Validity::Invalid;
  if (result == z3::unknown) {
    const std::string reason = state_->is_broken ? "" : state_->solver.reason_unknown();
    const bool saturated = reason.find("incomplete quantifiers") != std::string::npos ||
                           reason.find("theory array") != std::string::npos;
    return saturated ? Validity::Invalid : Validity::Unknown;
  }
  std::set<unsigned> core;
  for (const z3::expr& each : manner_.tracked ? state_->solver.unsat_core() : state_->switches)
    core.insert(each.id());
  used_.clear();
  for (std::size_t i = 0; i < sequent_.hypotheses.size(); ++i) {
    if (!manner_.tracked || core.contains(state_->switches[static_cast<int>(i)].id()))
      used_.push_back(sequent_.hypotheses[i]);
  }
  const auto grounds = std::make_shared<const Terms>(used_);
  engine_.proved.emplace(sequent_.goal, grounds);
  for (const Term& part : sequent_.goal.is(lang::Op::And) ? sequent_.goal.args() : Terms())
    engine_.proved.emplace(part, grounds);
  return Validity::Valid;
} catch (const z3::exception&) {
  check_deadline();
  return Validity::Unknown;
}

Term Question::value(const Term& term) try {
  // Evaluating a quantifier would start a search of its own.
  if (lang::involves_outside_sums({term}, lang::is_quantifier)) return {};
  if (!state_->model) state_->model = state_->solver.get_model();
  return engine_.encoder.decode(state_->model->eval(engine_.encoder.encode(term), true), term.type());
} catch (const z3::exception&) {
  return {};
}

}  // namespace couplet::smt
