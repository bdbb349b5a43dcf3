#include "couplet/trusted/kernel/deferral.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::apply;
using lang::Block;
using lang::Distribution;
using lang::StatementPtr;

void fits(bool condition, const Span& span, std::string_view fault, const Term& table, const Term& use) {
  if (!condition) throw Misfit({span, fault, {}, table.name(), use});
}

/// Whether they are written alike.
bool is_same_law(const Distribution& a, const Distribution& b) {
  if (!a.is(Distribution::Kind::Table) || !b.is(Distribution::Kind::Table)) return a == b;
  return std::ranges::equal(a.rows(), b.rows(), [](const lang::Row& x, const lang::Row& y) {
    return x.value == y.value && x.weight == y.weight;
  });
}

/// Visits each use of the table: a cell, or the smallest term that holds it whole.
void for_each_use(const Term& term, const Term& table, lang::TermSet& seen,
                  const std::function<void(const Term&)>& visit) {
  if (!mentions(term, table) || !seen.insert(term).second) return;
  for (const Term& part : term.args()) {
    if (part != table) for_each_use(part, table, seen, visit);
  }
  if (term == table || contains(term.args(), table)) visit(term);
}

class Deferrer {
 public:
  Deferrer(const Deferral& step, const lang::Program& original, Deferred& made)
      : table_(step.table), fresh_(step.fresh), sample_(step.sample), original_(original), made_(made) {}

  Block block(const Block& code) {
    Block out;
    for (std::size_t at = 0; at < code.size(); ++at) {
      const bool is_pair = at + 1 < code.size() && draws_cell(*code[at], *code[at + 1]);
      is_pair ? cell_draw(code[at], code[at + 1], out) : statement(code[at], out);
      at += is_pair ? 1 : 0;
    }
    return out;
  }

  /// Draws each cell that these terms read, if it is fresh.
  void read(const Terms& terms, const Span& span, Block& out) const {
    lang::TermSet seen;
    for (const Term& term : terms) {
      for_each_use(term, table_, seen, [&](const Term& use) {
        fits(use.is(Op::Select), span, "defer-use", table_, use);
        const Term& index = use.arg(1);
        fits(reads_only(index, original_.variables), span, "defer-use/bound", table_, use);
        // The index may read the table, so that is written last.
        const Block drawing = {mark(index, false, span), draw_of(sample_, law_at(index), span),
                               assign(table_, apply(Op::Store, {table_, index, sample_}), span)};
        out.push_back(lang::shared({form::If{apply(Op::Select, {fresh_, index}), {drawing, {}}}, span}));
      });
    }
  }

 private:
  static StatementPtr assign(const Term& target, const Term& value, const Span& span) {
    return lang::shared({form::Assign{target, value}, span});
  }
  [[nodiscard]] StatementPtr mark(const Term& index, bool is_fresh, const Span& span) const {
    return assign(fresh_, apply(Op::Store, {fresh_, index, lang::boolean(is_fresh)}), span);
  }
  [[nodiscard]] Distribution law_at(const Term& index) const { return made_.law.at({{made_.index, index}}); }

  /// Whether the two are `b[i] ~~ D`. The front end gives that a temporary, which nothing else reads.
  [[nodiscard]] bool draws_cell(const lang::Statement& draw, const lang::Statement& write) const {
    if (!draw.is<form::Sample>() || !write.is<form::Assign>() || draw.span != write.span) return false;
    const Term& value = write.value();
    return contains(original_.hidden, draw.target()) && value.is(Op::Store) && value.arg(0) == write.target() &&
           value.arg(2) == draw.target() && !mentions(value.arg(1), draw.target());
  }

  void cell_draw(const StatementPtr& draw, const StatementPtr& write, Block& out) {
    const Term& index = write->value().arg(1);
    const bool is_ours = write->target() == table_;
    const bool is_redraw = is_ours && is_same_law(draw->distribution(), law_at(index));
    read(joined({index}, draw->expressions()), draw->span, out);
    if (is_ours) out.push_back(mark(index, is_redraw, draw->span));
    if (is_redraw) return made_.redraws.push_back(draw);
    append(out, {draw, write});
  }

  void table_draw(const lang::Statement& draw, Block& out) const {
    const lang::Compound cells = parts_of(draw.distribution());
    read(cells.terms, draw.span, out);
    const Term range =
        lang::binding(Op::Cells, {made_.index}, {cells.terms[0], cells.terms[1], lang::boolean(true)});
    append(out, {assign(fresh_, range, draw.span), assign(table_, lang::default_value(table_.type()), draw.span)});
  }

  void write_cells(const StatementPtr& write, Block& out) const {
    Terms parts;
    Block marks;
    Term rest = write->value();
    for (; rest.is(Op::Store); rest = Term(rest.arg(0))) {
      parts = joined({rest.arg(1), rest.arg(2)}, parts);
      marks.push_back(mark(rest.arg(1), false, write->span));
    }
    fits(rest == table_ && !marks.empty(), write->span, "defer-use/assigned", table_, {});
    read(parts, write->span, out);
    append(out, joined(marks, {write}));
  }

  void statement(const StatementPtr& original, Block& out) {
    if (original->target() == table_)
      return original->is<form::Sample>() ? table_draw(*original, out) : write_cells(original, out);
    Block reads;
    read(original->expressions(), original->span, reads);
    lang::Statement copy = *original;
    for (Block& inner : copy.parts().blocks) inner = joined(block(inner), copy.is<form::While>() ? reads : Block());
    const bool is_same = std::ranges::equal(copy.effects().blocks, original->effects().blocks);
    append(out, joined(reads, {is_same ? original : lang::shared(std::move(copy))}));
  }

  const Term& table_;
  const Term& fresh_;
  const Term& sample_;
  const lang::Program& original_;
  Deferred& made_;
};

bool is_new(const Term& variable, const lang::Type& type, const Terms& taken) {
  return variable.is(Op::Variable) && variable.side() == Side::Own && variable.type() == type &&
         !contains(mapped(taken, std::mem_fn(&Term::name)), variable.name());
}

}  // namespace

Terms cells_read(const Terms& terms, const Term& table) {
  Terms indices;
  lang::TermSet seen;
  for (const Term& term : terms) {
    for_each_use(term, table, seen, [&](const Term& use) {
      if (use.is(Op::Select)) indices.push_back(use.arg(1));
    });
  }
  return indices;
}

Deferred::Deferred(const Deferral& step, const lang::Coupling& original, const Span& hint)
    : program(*original.programs[step.side]),
      coupling(original),
      index(lang::unique_variable("j", lang::Type::integer())) {
  const lang::Program& written = *original.programs[step.side];
  const Term& table = step.table;
  fits(!original.started && !original.via, hint, "defer-shape", table, {});
  fits(!contains(written.inputs, table), hint, "defer-table/input", table, {});
  if (written.name.find(" with " + table.name() + " deferred") != std::string::npos)
    throw Misfit({hint, "defer-table", {}, table.name()});
  const Block draws = filtered(statements_of<form::Sample>(written.body),
                               [&](const StatementPtr& each) { return each->target() == table; });
  if (draws.empty()) throw Misfit({hint, "defer-table", {}, table.name()});
  const Terms lasting =
      filtered(written.inputs, [&](const Term& each) { return !contains(written_by(written.body), each); });
  for (const StatementPtr& draw : draws) {
    if (!draw->distribution().is(Distribution::Kind::Each))
      throw Misfit({draw->span, "defer-table", {}, table.name()});
    const lang::Compound cells = parts_of(draw->distribution());
    const Distribution own = cells.parts[0].at({{cells.bound, index}});
    if (draw == draws[0]) law = own;
    fits(is_same_law(own, law), draw->span, "defer-table/again", table, {});
    for (const Term& each : free_variables(own.args))
      fits(each == index || contains(lasting, each), draw->span, "defer-law", table, each);
  }
  for (const lang::Clause& clause : original.ensures)
    fits(!mentions(clause.term, on_side(table, step.side)), clause.span, "defer-claim", table, {});
  for (const lang::Conclusion& each : original.conclusions)
    fits(!contains(free_variables(each.final_terms()), on_side(table, step.side)), each.span, "defer-claim", table,
         {});
  require(is_new(step.fresh, lang::Type::array(lang::Type::boolean()), written.variables) &&
              is_new(step.sample, law.type(), joined(written.variables, {step.fresh})),
          "a deferred table needs two new variables");

  Deferrer deferrer(step, written, *this);
  program.body = deferrer.block(written.body);
  if (written.result == table) throw Misfit({hint, "defer-use/result", {}, table.name()});
  deferrer.read({written.result}, hint, program.body);
  program.name += " with " + table.name() + " deferred";
  program.written.clear();
  append(program.variables, {step.fresh, step.sample});
  append(program.hidden, {step.fresh, step.sample});
  coupling.programs[step.side] = &program;
  oblige(conditions, {precondition(original),
                      {law.on_side(step.side).proper(), {draws[0]->span, "defer-proper", {index}, table.name()}}});
}

//  the theorem holds of the deferred program        P => forall j, the law of the cell j is proper
// -----------------------------------------------------------------------------------------------
//                                    the theorem holds
Justified apply_rule(const rule::Defer& step, const Justification& by, const lang::Coupling& coupling) {
  if (!step.then) throw Misapplied("a deferred program has no proof");
  const auto deferred = std::make_shared<const Deferred>(step, coupling, by.span);
  const auto then = std::make_shared<const Justified>(justify(*step.then, deferred->coupling));
  const auto* ratio = std::get_if<rule::Ratio>(&then->last().by->rule);
  if (ratio != nullptr && ratio->rare != nullptr) {
    const lang::Conclusion& rare = ratio->rare->conclusions.at(0);
    fits(!contains(free_variables(rare.final_terms()), on_side(step.table, step.side)), rare.span, "defer-claim",
         step.table, {});
  }
  return {.by = &by, .conditions = deferred->conditions, .deferred = deferred, .then = then};
}

}  // namespace couplet::kernel
