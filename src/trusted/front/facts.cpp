// What an assumption, a lemma or a corollary states.
#include <cctype>

#include "couplet/trusted/front/declarations.hpp"
#include "couplet/trusted/front/expressions.hpp"
#include "couplet/trusted/lang/runs.hpp"

namespace couplet::syntax {
namespace {

/// The variable of a leading `forall` that a name stands for; no term if there is none.
Term leading_variable(const Node& expr, Term formula, const std::string& name) {
  Term bound;
  for (const Node* each : leading_names(expr)) {
    if (!formula.is(Op::Forall)) break;
    if (each->text == name) bound = formula.binders()[0];
    formula = Term(formula.arg(0));
  }
  return bound;
}

/// The name after `induction`, if a lemma has just that for its proof.
const Node* lone_induction(const Node& node) {
  if (!node.is("lemmaDecl") || node.find("generals") != nullptr || node.find("steps") != nullptr) return nullptr;
  const Node* reasons = node.find("reasons");
  if (reasons == nullptr) return node.find("name", 1);
  const Node* expr = reasons->find("item", 1) == nullptr ? reasons->get("item").find("expr") : nullptr;
  const Node* name = expr != nullptr && expr->children.size() == 1 ? expr->find("application") : nullptr;
  return name != nullptr && name->children.size() == 1 ? name->find("name") : nullptr;
}

Term induction_variable(const Node& expr, const Term& formula, const Node& name) {
  Term bound = leading_variable(expr, formula, name.text);
  if (!bound)
    throw InputError(name.span, "unknown-name",
                     fmt::format("the lemma does not start with `forall {} : ...`", name.text));
  if (bound.type().is(Kind::List) || bound.type().is(Kind::Int)) return bound;
  throw InputError(name.span, "type",
                   fmt::format("induction is on a list or an `int`, but `{}` has type `{}`", name.text,
                               to_string(bound.type())));
}

/// Why a word may not stand in a script; null if it may. The bullets already keep commands out.
const char* objection_to(const std::string& word) {
  static const std::set<std::string> commands = {
      "abort", "admit",  "admitted", "as",      "axiom",   "axiomatized", "clone",    "coq",   "declare",
      "dump",  "end",    "exit",     "expect",  "fail",    "from",        "instance", "lemma", "pragma",
      "proof", "prover", "qed",      "realize", "require", "section",     "subtype",  "undo",  "why3"};
  if (commands.contains(word)) return "it could skip a proof, or leave its lemma";
  const auto holds = [&](const char* part) { return word.find(part) != std::string::npos; };
  // A lemma of a library could leave a goal about a program, so the tactics for such goals are refused too.
  static const std::set<std::string> on_programs = {"Pr",     "async",  "bypr",  "byupto", "call",
                                                    "conseq", "eager",  "ecall", "fel",    "proc",
                                                    "rnd",    "rndsem", "seq",   "while"};
  const bool is_logic = on_programs.contains(word) || holds("hoare") || holds("equiv") || holds("lossless");
  return is_logic ? "EasyCrypt's logics of programs can prove false things" : nullptr;
}

std::vector<std::string> read_script(const Node& quoted) {
  const std::string text = quoted.text.substr(1, quoted.text.size() - 2) + " ";
  const auto refuse = [&](const std::string& what, const std::string& why) {
    throw InputError(quoted.span, "script", fmt::format("a script may not hold {}", what), {why});
  };
  if (text.find("(*") != std::string::npos || text.find("*)") != std::string::npos)
    refuse("a comment", "put it outside the quotes");
  if (text.find('&') != std::string::npos) refuse("`&`", "it names a memory; write `/\\` for a conjunction");
  std::vector<std::string> sentences(1);
  std::string word;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (byte < ' ' || byte > '~') refuse("this character", "write it in plain ASCII");
    if (std::isalnum(byte) != 0 || byte == '_' || byte == '\'') {
      // EasyCrypt reads `1admit` as two words.
      if (!word.empty() || std::isalpha(byte) != 0 || byte == '_') word += byte;
    } else if (const std::string whole = std::exchange(word, {}); objection_to(whole) != nullptr) {
      refuse("`" + whole + "`", objection_to(whole));
    }
    if (byte != ' ' || !sentences.back().empty()) sentences.back() += byte;
    if (byte == '.' && text[at + 1] == ' ' && !sentences.back().ends_with("..")) sentences.emplace_back();
  }
  if (sentences.size() == 1 || !sentences.back().empty())
    throw InputError(quoted.span, "script", "a script is one or more sentences, and each ends with a full stop");
  sentences.pop_back();
  return sentences;
}

}  // namespace

std::vector<const Node*> leading_names(const Node& expr) {
  const Node& first = expr.children[0];
  if (expr.children.size() == 1 && first.is("parenthesised")) return leading_names(first.get("expr"));
  if (!first.is("FORALL")) return {};
  const auto names = expr.get("binder").all("name");
  return expr.get("binder").find("range") != nullptr ? names : joined(names, leading_names(expr.get("expr")));
}

lang::Fact read_fact(const Node& node, const std::string& name, const Globals& globals, const lang::Spec& spec) {
  const Node& expr = node.get("expr");
  lang::Fact fact = {.name = name,
                     .formula = {},
                     .span = expr.span,
                     .assumed = node.is("assumeDecl"),
                     .is_corollary = node.is("corollaryDecl")};
  Scope scope = {.globals = globals, .has_runs = fact.is_corollary};
  const Terms parameters = scope.bind_generals(node.find("generals"));
  const auto formula_in = [&](const Node* part) {
    if (part->find("distribution") != nullptr)
      throw InputError(part->span, "syntax", "only a `claim` can draw an input");
    const Term formula = check(part->get("expr"), Type::boolean(), scope);
    return fact.is_corollary ? with_existence(formula) : formula;
  };
  const Term claim = formula_in(&node);
  fact.formula = implies(lang::all_of(mapped(node.all("precondition"), formula_in)), claim);
  const Term body = fact.formula;
  fact.parameters = parameters.size();
  for (auto each = parameters.rbegin(); each != parameters.rend(); ++each)
    fact.formula = lang::binding(Op::Forall, {*each}, {fact.formula});
  if (const Node* script = node.find("STRING")) {
    fact.script = read_script(*script);
  } else if (const Node* induction = lone_induction(node)) {
    fact.induction = induction_variable(expr, fact.formula, *induction);
  } else if (!fact.assumed) {
    fact.proof = globals.guide.read_proof(node, scope, parameters, body, spec);
  }
  return fact;
}

}  // namespace couplet::syntax
