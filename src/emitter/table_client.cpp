// A program as the client of a table, and the two walks along its code.
#include <fmt/core.h>

#include "deferrals.hpp"

namespace couplet::emitter {
namespace {

/// Whether the two are `b[i] ~~ D`, before which the kernel makes all the reads of both.
bool is_cell_draw(const lang::Program& program, const lang::Statement& draw, const lang::Statement& write) {
  if (!draw.is<lang::form::Sample>() || !write.is<lang::form::Assign>() || draw.span != write.span) return false;
  const Term& value = write.value();
  return contains(program.hidden, draw.target()) && value.is(Op::Store) && value.arg(0) == write.target() &&
         value.arg(2) == draw.target() && !mentions(value.arg(1), draw.target());
}

/// The index and the value of each write, in order.
Terms writes_in(const Term& array) {
  return array.is(Op::Store) ? joined(writes_in(array.arg(0)), {array.arg(1), array.arg(2)}) : Terms();
}

Terms read_for(const lang::Statement& statement, const Term& table) {
  if (statement.target() != table) return statement.expressions();
  return statement.is<lang::form::Sample>() ? parts_of(statement.distribution()).terms
                                            : writes_in(statement.value());
}

}  // namespace

std::string cell_laws(const kernel::Deferred& deferred, Side side, Printer printer) {
  const lang::Distribution law = deferred.law.on_side(side);
  printer.bind(deferred.index, law.args);
  return fmt::format("(fun{} => {})", printer.declarations({deferred.index}), printer(law));
}

TableClient::TableClient(Emitter& emitter, const kernel::Deferral& step, const lang::Program& written,
                         const kernel::Deferred& deferred, std::string theory, const Origin& where)
    : emitter_(emitter),
      step_(step),
      written_(written),
      deferred_(deferred),
      theory_(std::move(theory)),
      parameter_(emitter.names.of(NameKind::Program, "the table")),
      where_(where),
      print_(emitter.words, Printer::Style::Code) {
  const Term blank = lang::default_value(step.table.type());
  const Terms others = substitute(Outputs(emitter.spec, written).others(), {{step.table, blank}});
  const Term returned = lang::tuple(joined({written.result}, others));
  const Terms live = free_variables(returned);
  pieces_ = pieces_of(written.body, live);
  result_ = with_temporaries(returned, add_reads({written.result}, live, pieces_));
}

Term TableClient::temporary(std::size_t number) const {
  return lang::variable(fmt::format("cell {}", number + 1), Side::Own, deferred_.law.type());
}

Term TableClient::with_temporaries(const Term& term, const Terms& held) const {
  // A term is rebuilt from its leaves, so an index has lost its own reads when its cell is met.
  Terms indices;
  const auto replace = [&](const Term& part) {
    if (!part.is(Op::Select) || part.arg(0) != step_.table) return part;
    return temporary(static_cast<std::size_t>(std::ranges::find(indices, part.arg(1)) - indices.begin()));
  };
  for (const Term& index : held) indices.push_back(rewrite(index, replace));
  return rewrite(term, replace);
}

lang::Statement TableClient::with_temporaries(lang::Statement statement, const Terms& held) const {
  for (Term& each : statement.parts().reads) each = with_temporaries(each, held);
  return statement;
}

Line TableClient::call(const char* procedure, const Terms& arguments, const Terms& held) const {
  const auto texts = mapped(
      arguments, [&](const Term& each) { return print_(with_temporaries(each, held), Printer::Anything, true); });
  return {fmt::format("{}.{}({});", parameter_, procedure, join(texts, ", ")), where_};
}

Terms TableClient::add_reads(const Terms& terms, const Terms& live, Pieces& out) {
  Terms held;
  for (const Term& index : kernel::cells_read(terms, step_.table)) {
    Line read = call("read", {index}, held);
    read.text.insert(0, print_(temporary(held.size())) + " <@ ");
    held.push_back(index);
    out.push_back({.kind = Piece::Kind::Read, .written = 0, .code = {read}, .live = live, .held = held});
  }
  temporaries_ = std::max(temporaries_, held.size());
  return held;
}

TableClient::Pieces TableClient::pieces_of(const lang::Block& code, const Terms& later) {
  // EasyCrypt's `wp` blows up on a long run of statements.
  constexpr std::size_t longest_run = 6;
  Pieces out;
  for (std::size_t at = 0; at < code.size();) {
    const lang::StatementPtr& first = code[at];
    const bool is_pair = at + 1 < code.size() && is_cell_draw(written_, *first, *code[at + 1]);
    const Terms before = live_before(without_first(code, at), later);
    at += is_pair ? 2 : 1;
    const Terms after = live_before(without_first(code, at), later);
    const Terms read =
        is_pair ? joined({code[at - 1]->value().arg(1)}, first->expressions()) : read_for(*first, step_.table);
    const Terms held = add_reads(read, before, out);
    Piece piece = is_pair                          ? cell_draw(first, code[at - 1], held)
                  : first->target() == step_.table ? table_write(*first, held)
                                                   : other(first, held, before, after);
    piece.live = after;
    if (piece.kind == Piece::Kind::Plain && !out.empty() && out.back().kind == Piece::Kind::Plain &&
        out.back().written < longest_run) {
      piece.written = piece.deferred = piece.client += out.back().client;
      piece.code = joined(out.back().code, piece.code);
      out.pop_back();
    }
    out.push_back(std::move(piece));
  }
  return out;
}

TableClient::Piece TableClient::cell_draw(const lang::StatementPtr& draw, const lang::StatementPtr& write,
                                          const Terms& held) const {
  const Term& index = write->value().arg(1);
  if (contains(deferred_.redraws, draw)) return {Piece::Kind::Calls, 2, 1, 1, {call("redraw", {index}, held)}};
  const auto code = [&](const lang::StatementPtr& each) {
    return emit_code(emitter_, {lang::shared(with_temporaries(*each, held))});
  };
  if (write->target() != step_.table) return {Piece::Kind::Plain, 2, 2, 2, joined(code(draw), code(write))};
  return {Piece::Kind::Calls, 2, 3, 2, joined(code(draw), {call("write", {index, draw->target()}, held)})};
}

TableClient::Piece TableClient::table_write(const lang::Statement& write, const Terms& held) const {
  const Terms parts = read_for(write, step_.table);
  if (write.is<lang::form::Sample>())
    return {
        Piece::Kind::Calls, 1, 2, 1, {call("fill", joined({default_value(deferred_.law.type())}, parts), held)}};
  Script calls;
  for (std::size_t i = 0; i < parts.size(); i += 2) calls.push_back(call("write", {parts[i], parts[i + 1]}, held));
  return {Piece::Kind::Calls, 1, calls.size() + 1, calls.size(), calls};
}

TableClient::Piece TableClient::other(const lang::StatementPtr& statement, const Terms& held, const Terms& before,
                                      const Terms& after) {
  const lang::Statement own = with_temporaries(*statement, held);
  if (statement->target()) return {.kind = Piece::Kind::Plain, .code = emit_code(emitter_, {lang::shared(own)})};
  const bool is_loop = statement->is<lang::form::While>();
  Piece piece = {.kind = is_loop ? Piece::Kind::Loop : Piece::Kind::Branch};
  Pieces body = pieces_of(statement->body(), is_loop ? before : after);
  if (is_loop) add_reads({statement->guard()}, before, body);
  // The second block of a loop is what holds at its guard.
  const Pieces rest = is_loop ? Pieces{{.kind = Piece::Kind::Read, .live = before, .held = held}}
                              : pieces_of(statement->otherwise(), after);
  piece.code = joined({{fmt::format("{} ({}) {{", is_loop ? "while" : "if", print_(own.guard())), where_}},
                      code_of(body, "  "));
  if (!is_loop && !rest.empty()) append(piece.code, joined({{"} else {", where_}}, code_of(rest, "  ")));
  piece.code.push_back({"}", where_});
  piece.blocks = {body, rest};
  return piece;
}

Script TableClient::code_of(const Pieces& pieces, const std::string& indent) {
  Script code;
  for (const Piece& piece : pieces) {
    for (const Line& line : piece.code) code.push_back({indent + line.text, line.origin});
  }
  return code;
}

std::string TableClient::declare(const std::string& stem) {
  lang::Program client = {.name = stem, .span = written_.span, .inputs = written_.inputs, .result = result_};
  client.variables = filtered(written_.variables, [&](const Term& each) { return each != step_.table; });
  for (std::size_t i = 0; i < temporaries_; ++i) client.variables.push_back(temporary(i));
  add_paragraph(
      emitter_.helpers,
      emit_local_program(emitter_, client, "What the two share: the code, with a call for each use of the table.",
                         fmt::format(" ({} : {}.Table)", parameter_, theory_), code_of(pieces_, "")));
  return emitter_.names.of(NameKind::Program, stem);
}

std::string TableClient::law() const {
  return fmt::format("{}.State.law{{2}} = {}", theory_, cell_laws(deferred_, Side::Left, print_));
}

std::string TableClient::relation(const Piece& piece, Table table) const {
  const auto left = [&](const Term& term) { return print_(on_side(term, Side::Left), Printer::Application); };
  const Terms shared = filtered(
      written_.variables, [&](const Term& each) { return each != step_.table && contains(piece.live, each); });
  std::vector<std::string> parts;
  if (!shared.empty())
    parts.push_back("={" + join(mapped(shared, [&](const Term& each) { return print_(each); }), ", ") + "}");
  parts.push_back(law());
  if (contains(piece.live, step_.table)) {
    parts.push_back(fmt::format("{}.State.cells{{2}} = {}", theory_, left(step_.table)));
    if (table == Table::Lazy) parts.push_back(fmt::format("{}.State.fresh{{2}} = {}", theory_, left(step_.fresh)));
  }
  for (std::size_t i = 0; i < piece.held.size(); ++i) {
    const auto cell_of = [&](const Term& array) { return left(lang::apply(Op::Select, {array, piece.held[i]})); };
    parts.push_back(print_(on_side(temporary(i), Side::Right)) + " = " + cell_of(step_.table));
    // No later read changes a cell that is not fresh.
    if (table == Table::Lazy) parts.push_back("!" + cell_of(step_.fresh));
  }
  return join(parts, " /\\ ");
}

Script TableClient::walk(const Pieces& pieces, Table table) const {
  const bool is_lazy = table == Table::Lazy;
  const auto tactics = [&](const Piece& piece) -> Script {
    switch (piece.kind) {
      case Piece::Kind::Branch:
        return fill("deferral/branch", {}, where_,
                    {{"then", walk(piece.blocks[0], table)}, {"otherwise", walk(piece.blocks[1], table)}});
      case Piece::Kind::Loop:
        return fill("deferral/loop", {{"invariant", relation(piece.blocks[1][0], table)}}, where_,
                    {{"body", walk(piece.blocks[0], table)}});
      case Piece::Kind::Plain: return {{"by auto => |>.", where_}};
      default:
        return {{is_lazy && piece.kind == Piece::Kind::Read ? "by inline *; sp; if; auto => |>; smt()."
                                                            : "by inline *; auto => |> //; smt().",
                 where_}};
    }
  };
  Script script;
  for (const Piece& piece : pieces) {
    append(script, fill("deferral/step",
                        {{"own", std::to_string(is_lazy ? piece.deferred : piece.written)},
                         {"client", std::to_string(piece.client)},
                         {"after", relation(piece, table)}},
                        where_, {{"script", tactics(piece)}}));
  }
  return joined(script, {{"by skip => |>.", where_}});
}

}  // namespace couplet::emitter
