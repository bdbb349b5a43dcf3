// What the trusted reader is told when it asks.
#include <fmt/core.h>

#include "couplet/support/library.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/operators.hpp"

#include "CoupletLexer.h"
#include "hints.hpp"
#include "mistakes.hpp"
#include "pasted.hpp"

namespace couplet::syntax {
namespace {

using Lexer = grammar::CoupletLexer;

bool looks_like_easycrypt(const Tokens& tokens) {
  const auto has = [&](std::string_view word) {
    return std::ranges::any_of(tokens, [&](const Token& token) { return token.text == word; });
  };
  const std::string& first = tokens.front().text;
  return first == "require" || first == "module" || first == "op" ||
         (has("proof") && has("qed") && !has("program") && has("."));
}

Diagnostics inspect(const Source& source, const Tokens& tokens) {
  Diagnostics found;
  if (tokens.empty()) {
    found.push_back({{}, "empty", "this file is empty: a spec declares programs, and a coupling between them"});
    return found;
  }
  if (looks_like_easycrypt(tokens)) {
    found.push_back({tokens.front().span,
                     "not-a-spec",
                     "this is an EasyCrypt file, not a spec",
                     {"couplet reads `.cpl` specs and writes `.ec` files; check this one with `easycrypt`"}});
    return found;
  }
  const auto foreign = std::ranges::find_if(tokens, [](const Token& token) {
    return std::ranges::any_of(token.text, [](char byte) { return static_cast<signed char>(byte) < 0; });
  });
  if (source.guessed_encoding() && foreign != tokens.end()) {
    found.push_back(
        {foreign->span,
         "encoding",
         fmt::format("this file is not valid UTF-8, so it was read as Windows-1252, which gives `{}` here",
                     foreign->text),
         {"save the file as UTF-8 to remove the doubt"},
         Severity::Warning});
  }
  return joined(found, find_deceptive_characters(source));
}

/// Drops the line of an error if the rest keeps its shape without it, so that later errors can be found too.
bool drop_line(Tokens& tokens, int line) {
  int open = 0;
  for (const Token& token : tokens) {
    if (token.span.line != line) continue;
    if (token.type <= Lexer::WITH) return false;
    open += (token.type == Lexer::OPEN_CURLY ? 1 : 0) - (token.type == Lexer::CLOSE_CURLY ? 1 : 0);
  }
  return open == 0 && std::erase_if(tokens, [&](const Token& token) { return token.span.line == line; }) > 0;
}

Diagnostics explain_all(Mismatch mismatch, Tokens tokens) {
  const bool has_lines = contains(std::array{"program", "coupling", "claim"}, tokens.front().text);
  Diagnostics errors;
  while (errors.size() <= limits::errors) {
    const Diagnostic error = explain(mismatch, tokens);
    // Past a dropped line, only a fault that lies within one later line is certain not to be its echo.
    const bool contained =
        has_lines && mismatch.at < tokens.size() && tokens[mismatch.at].span.line == error.span.line;
    if (errors.empty() || (contained && error.span.line > errors.back().span.line + 1)) errors.push_back(error);
    if (!contained || !drop_line(tokens, error.span.line) || tokens.empty()) break;
    auto parsed = parse(tokens, Start::Declarations);
    if (std::holds_alternative<Node>(parsed)) break;
    mismatch = std::get<Mismatch>(parsed);
  }
  return errors;
}

void throw_unknown(const Globals& globals, const Node& name, const std::string& what,
                   const std::vector<std::string>& candidates) {
  if (globals.broken.contains(name.text)) throw AlreadyReported();
  if (const auto later = globals.lines.find(name.text);
      later != globals.lines.end() && later->second > name.span.line) {
    throw InputError(name.span, "unknown-name",
                     fmt::format("`{}` is used before its declaration on line {}", name.text, later->second),
                     {"a name is declared before its use"});
  }
  const std::vector<std::string> advice = what.starts_with("variable") || what.starts_with("distribution")
                                              ? advice_on(name.text)
                                              : std::vector<std::string>();
  throw InputError(name.span, "unknown-name", fmt::format("there is no {} called `{}`", what, name.text),
                   advice.empty() ? suggestion(name.text, candidates) : advice);
}

void throw_unknown_value(const Scope& scope, const Node& name) {
  const Globals& globals = scope.globals;
  const auto& sides = scope.sides;
  std::vector<std::string> candidates =
      joined(Globals::keys_of(globals.functions), Globals::keys_of(globals.members));
  append(candidates, joined({"true", "false"}, lang::builtin_names()));
  for (const auto& local : scope.locals) candidates.push_back(local.name);
  append(candidates, mapped(globals.parameters, std::mem_fn(&Term::name)));
  if (scope.own != nullptr) append(candidates, Globals::keys_of(scope.own->declared));
  for (const Side side : lang::both_sides) {
    if (sides[side] == nullptr) continue;
    for (const auto& entry : sides[side]->declared) candidates.push_back(entry.first);
    if (scope.sideless) break;
    const auto is_variable = [&](const std::string& text) {
      return text == "res" || sides[side]->declared.contains(text);
    };
    if (is_variable(name.text)) {
      throw InputError(
          name.span, "side", fmt::format("`{}` is a program variable, so it needs a side", name.text),
          {fmt::format("write `{0}{{1}}` for the left program or `{0}{{2}}` for the right one", name.text)});
    }
    const std::string digit = std::to_string(lang::number_of(side));
    for (const std::string& suffix : {"_" + digit, digit}) {
      const std::string stem = name.text.substr(0, name.text.size() - std::min(suffix.size(), name.text.size()));
      if (!name.text.ends_with(suffix) || !is_variable(stem)) continue;
      throw InputError(name.span, "side",
                       fmt::format("a side is written in braces: `{}{{{}}}`, not `{}`", stem, digit, name.text));
    }
  }
  if (builtin_name(name.text) == "cost" && sides.left != nullptr && !globals.lines.contains(name.text))
    throw InputError(
        name.span, "unknown-name", fmt::format("there is no `{}` here", name.text),
        {"the cost is read only by an `invariant`, in a coupling that concludes a `ratio` or a `private`"});
  if (const auto file = library_file_with(name.text); file && !globals.lines.contains(name.text) &&
                                                      !globals.broken.contains(name.text) &&
                                                      !globals.facts.contains(name.text))
    throw InputError(name.span, "unknown-name",
                     fmt::format("there is no variable, constant or function called `{}`", name.text),
                     {fmt::format("the standard library has that name: write `import {}` before this", *file)});
  globals.unknown(name, "variable, constant or function", candidates);
}

std::shared_ptr<lang::Hints> read_own_hints(const std::vector<const Node*>& clauses, const Globals& outer,
                                            const lang::Spec& spec, lang::Coupling coupling, bool is_whole,
                                            Diagnostics& diagnostics) {
  const auto hints = std::make_shared<lang::Hints>();
  coupling.hints = hints;
  const auto is_on_ratio = [&](const Node* each) {
    return each->is("outputHint") || each->is("unlessHint") || (each->is("conclusion") && is_ratio(*each, outer));
  };
  std::optional<Globals> with_output;
  if (std::ranges::any_of(clauses, is_on_ratio)) {
    // What the hints may read depends on a conclusion that was not read.
    if (!is_whole) return nullptr;
    with_output = start_ratio_hints(clauses, outer, coupling, *hints);
  }
  const Globals& globals = with_output ? *with_output : outer;
  const lang::Coupling stated = coupling;
  if (!read_deferrals(clauses, globals, coupling, *hints)) return hints;
  const bool by_path = std::ranges::any_of(clauses, [](const Node* clause) { return clause->is("pathHint"); });
  if (!(by_path ? read_path_hints : read_hints)(clauses, globals, coupling, *hints, diagnostics)) return nullptr;
  if (is_whole && !read_law_hints(clauses, globals, coupling, *hints, diagnostics)) return nullptr;
  for (const Node* clause : clauses) {
    if (clause->is("showHint") &&
        !attempt(diagnostics, [&] { hints->shows.push_back(read_show(*clause, globals, spec, coupling)); }))
      return nullptr;
  }
  if (hints->ratio) read_unless(clauses, outer, stated, *hints);
  if (!is_whole || (coupling.ensures.empty() && coupling.conclusions.empty())) return hints;
  for (const lang::LoopHint& loop : hints->loops) {
    const auto has_law = [&](Side side) { return hints->law_of(side, loop.loops[side]) != nullptr; };
    if (loop.potentials.empty() || hints->event ||
        !(coupling.is_claim() ? coupling.with_any_sign() : coupling).measures().empty() ||
        std::ranges::any_of(lang::both_sides, has_law))
      continue;
    throw InputError(loop.potentials[0].value.span, "hint",
                     "a potential proves a bound, and nothing here is bounded by a number");
  }
  if (hints->stopping && (coupling.with_any_sign().measures().empty() || hints->fading() != nullptr))
    throw InputError(hints->stopping->limit.span, "hint",
                     hints->fading() != nullptr
                         ? "this needs a loop that ends, and `/ potential` is for one that may not"
                         : "this limits a potential, and nothing here is bounded by a number");
  if (coupling.via && coupling.measures().empty() && !hints->empty()) {
    throw InputError(coupling.via->span, "via",
                     "`via` is the whole proof, so the other hints here would not be used",
                     {"give them to the couplings of the two stages"});
  }
  if (hints->mixing && !hints->empty())
    throw InputError(hints->mixing->span, "via",
                     "`via` is the whole proof, so the other hints here would not be used",
                     {"give them to the two theorems that it names"});
  return hints;
}

/// A claim that bounds a distance from above, with no `via`, hands its hints to the two theorems behind it.
std::shared_ptr<const lang::Hints> read_all_hints(const std::vector<const Node*>& clauses, const Globals& globals,
                                                  const lang::Spec& spec, lang::Coupling coupling, bool is_whole,
                                                  Diagnostics& diagnostics) {
  const auto distance = std::ranges::find_if(coupling.conclusions, &lang::Conclusion::is<lang::conclude::Nearness>);
  const auto is_distance = [](const Node* each) {
    return each->is("conclusion") && each->get("expr").text == "tv";
  };
  // What such hints may read depends on a conclusion that was not read.
  if (coupling.is_claim() && !is_whole && std::ranges::any_of(clauses, is_distance)) return nullptr;
  if (distance == coupling.conclusions.end())
    return read_own_hints(clauses, globals, spec, coupling, is_whole, diagnostics);
  if (coupling.conclusions.size() > 1 || !coupling.ensures.empty() || coupling.started)
    throw InputError(
        distance->span, "syntax",
        "the distance to a distribution is all that its claim concludes, from inputs that are not drawn",
        {"state the rest in a claim of its own"});
  const auto has = [&](const char* kind) {
    return std::ranges::any_of(clauses, [&](const Node* each) { return each->is(kind); });
  };
  if (has("viaHint") || has("eventHint") || distance->get<lang::conclude::Nearness>().relation != Op::AtMost)
    return read_own_hints(clauses, globals, spec, coupling, is_whole, diagnostics);
  auto [near, law] = theorems_behind(coupling, globals);
  const auto is_on_law = [](const Node* each) { return is_on_reversal(*each); };
  near.hints = read_own_hints(filtered(clauses, std::not_fn(is_on_law)), globals, spec, near, true, diagnostics);
  law.hints = read_own_hints(filtered(clauses, is_on_law), globals, spec, law, true, diagnostics);
  if (!near.hints || !law.hints) return nullptr;
  const auto hints = std::make_shared<lang::Hints>();
  hints->mixing = {near.name,
                   law.name,
                   distance->span,
                   {std::make_shared<lang::Coupling>(near), std::make_shared<lang::Coupling>(law)}};
  return hints;
}

std::vector<std::unique_ptr<lang::Coupling>> supporting_theorems(const lang::Coupling& theorem) {
  std::vector<std::unique_ptr<lang::Coupling>> theorems;
  if (const auto& mixing = hints_of(theorem).mixing) {
    for (const auto& each : mixing->stated) theorems.push_back(std::make_unique<lang::Coupling>(*each));
  }
  if (const auto& ratio = hints_of(theorem).ratio; ratio && ratio->rare)
    theorems.push_back(std::make_unique<lang::Coupling>(*ratio->rare));
  return theorems;
}

}  // namespace

const Guide& our_guide() {
  static const Guide guide = {inspect,
                              explain_all,
                              throw_unknown,
                              throw_unknown_value,
                              suggestion,
                              [](const Term& term) { return to_string(term); },
                              find_descent,
                              read_all_hints,
                              supporting_theorems,
                              read_proof};
  return guide;
}

}  // namespace couplet::syntax
