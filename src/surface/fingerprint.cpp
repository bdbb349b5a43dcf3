#include "couplet/surface/fingerprint.hpp"

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/runs.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {
namespace {

/// Sugar such as `chance` leaves arithmetic on literals undone, which the front end does when it reads it.
bool is_sum_of_literals(const Term& term) {
  return term.is(Op::Literal) || ((term.is(Op::Add) || term.is(Op::Subtract) || term.is(Op::ToReal)) &&
                                  std::ranges::all_of(term.args(), is_sum_of_literals));
}

class Fingerprinter {
 public:
  explicit Fingerprinter(Terms bound = {}) : bound_(std::move(bound)) {
    for (const Term& each : bound_) word(to_string(each.type()));
  }

  Fingerprinter& word(const std::string& text) {
    text_ += "<" + text + ">";
    return *this;
  }

  Fingerprinter& add(const Term& term) {
    if (!term) return word("");
    if (!term.is(Op::Literal) && is_sum_of_literals(term) && simplify(term) != term) return add(simplify(term));
    if (is_quantity(term)) return word("mean").add(subject_at(term));
    // A run has more outputs where a `for` loop is written out as a `while`.
    if (term.is(Op::Mean) || term.is(Op::HasMean)) {
      const WrittenRun run(term);
      return word(term.is(Op::Mean) ? "mean over" : "has mean over")
          .word(run.program)
          .add_all(run.arguments)
          .add(run.subject);
    }
    if (term.is(Op::IsRun)) return word("run").word(term.arg(0).name());
    if (const auto found = std::ranges::find(bound_, term); found != bound_.end())
      return word(fmt::format("bound {}", found - bound_.begin()));
    word(fmt::format("{} {} {} {} {} {}", static_cast<int>(term.op()), to_string(term.type()), term.name(),
                     static_cast<int>(term.side()), term.is(Op::Literal) ? term.value().get_str() : "",
                     term.is(Op::Project) ? term.index() : 0));
    for (const Term& each : term.binders()) word(to_string(bound_.emplace_back(each).type()));
    add_all(term.args());
    bound_.resize(bound_.size() - term.binders().size());
    return *this;
  }

  Fingerprinter& add(const Row& row) { return add(row.value).add(row.weight); }

  Fingerprinter& add(const Distribution& law) {
    word(std::to_string(static_cast<int>(law.kind))).word(law.masses != nullptr ? law.masses->name : "");
    if (law.is_compound()) return add(parts_of(law));
    return law.table ? add_all(law.rows()) : add_all(law.args);
  }

  Fingerprinter& add(const Compound& compound) {
    if (compound.bound) bound_.push_back(compound.bound);
    add_all(compound.parts).add_all(compound.terms);
    if (compound.bound) bound_.pop_back();
    return *this;
  }

  Fingerprinter& add(const StatementPtr& statement) {
    word(std::to_string(statement->form.index()))
        .word(statement->is<form::Call>() ? statement->call().callee->name : "");
    if (statement->is<form::Sample>()) return add(statement->target()).add(statement->distribution());
    return add(statement->target())
        .add_all(statement->expressions())
        .add_all(statement->body())
        .add_all(statement->otherwise());
  }

  Fingerprinter& add(const Conclusion& conclusion) {
    using namespace conclude;
    word(std::to_string(conclusion.form.index()));
    const auto both = [&](const Pair<Term>& subject) -> Fingerprinter& {
      return add(subject.left).add(subject.right);
    };
    conclusion.match(
        [&](const Distance& it) { both(it.subject).add(it.event); },
        // Only here does it matter which side was written first.
        [&](const Dominance& it) { both(it.subject).word(name_of(it.first)); },
        [&](const Same& it) { both(it.subject); },
        [&](const Probability& it) { both(it.subject).word(std::to_string(static_cast<int>(it.relation))); },
        [&](const DistanceBound& it) { both(it.subject).add(it.bound); },
        [&](const MeanGap& it) { both(it.subject).add(it.bound); },
        [&](const Arithmetic& it) { add(formula_in_full(it)); }, [&](const Independence& it) { both(it.subject); },
        [&](const Law& it) { add(it.subject).add(it.distribution); }, [](const Termination&) {},
        [&](const Nearness& it) {
          add(it.subject).add(it.distribution).add(it.bound).word(std::to_string(static_cast<int>(it.relation)));
        },
        [&](const Ratio& it) {
          both(it.subject).add(lambda(it.outcome, it.weight)).word(it.eps ? "private" : "ratio");
          if (it.delta) add(it.delta);
        },
        [&](const PartOfPath& it) { add(it.value).add(it.bound); });
    return *this;
  }

  template <class Items>
  Fingerprinter& add_all(const Items& items) {
    text_ += "(";
    for (const auto& each : items) add(each);
    text_ += ")";
    return *this;
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  Terms bound_;
  std::string text_;
};

}  // namespace

std::string fingerprint(const Term& term) { return Fingerprinter().add(term).text(); }

std::vector<std::string> fingerprints(const Spec& spec) {
  std::vector<std::string> lines;
  const auto add = [&](const char* kind, const std::string& name, const Fingerprinter& content) {
    lines.push_back(fmt::format("{} {} {}", kind, name, content.text()));
  };
  for (const Type& type : joined(spec.abstract_types, spec.enumerations))
    add("type", type.name(), Fingerprinter().word(join(type.members(), " ")));
  for (const auto& each : spec.functions) {
    add(each->is_mass ? "dist" : "fun", each->name,
        Fingerprinter(each->parameters).word(to_string(each->result)).add(each->body));
  }
  for (const auto& each : spec.tables) {
    if (!each->declared) continue;
    Fingerprinter content(each->parameters);
    add("table", each->name,
        each->compound.parts.empty() ? content.add_all(each->rows) : content.add(each->compound));
  }
  for (const Fact& fact : spec.facts)
    add(fact.assumed ? "assume" : "lemma", fact.name, Fingerprinter().add(fact.formula));
  for (const auto& each : spec.programs) {
    add("program", each->name,
        Fingerprinter()
            .add_all(each->inputs)
            .add_all(each->written.empty() ? each->body : each->written)
            .add(each->result));
  }
  for (const auto& each : spec.couplings) {
    add(each->is_claim() ? "claim" : "coupling", each->name,
        Fingerprinter(each->parameters)
            .word(each->programs.left->name)
            .word(each->programs.right->name)
            .add_all(each->started ? slice(each->started->body, 0, 1) : Block())
            .add_all(terms_of(each->pre))
            .add_all(terms_of(each->ensures))
            .add_all(each->conclusions));
  }
  std::ranges::sort(lines);
  return lines;
}

}  // namespace couplet::lang
