#include "translation.hpp"

#include <fmt/core.h>

#include "couplet/check/check.hpp"
#include "couplet/exact/evaluator.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/syntax/read.hpp"

#include "expressions.hpp"

namespace couplet::soundness {
namespace {

std::unique_ptr<lang::Spec> read(const std::string& text) {
  check::Report report = check::load(Source("translation.cpl", text));
  if (!report.spec) throw std::logic_error(report.diagnostics.at(0).message + ", in\n" + text);
  return std::move(report.spec);
}

/// The emitter's own scripts are not on trial here, and leave `div` by an unknown unopened.
std::string proved_by_computation(const emitter::Document& document) {
  std::string text;
  bool in_proof = false;
  for (const emitter::Line& line : document.lines) {
    const bool is_ours = line.origin.theorem.empty();
    if (is_ours || !in_proof) text += line.text + "\n";
    if (!is_ours && line.text == "proof.") text += "cbv delta; smt().\nqed.\n";
    in_proof = !is_ours && (in_proof || line.text == "proof.") && line.text != "qed.";
  }
  return text;
}

}  // namespace

Translation random_translation(std::uint32_t seed, bool spoilt) {
  Expressions random(seed);
  // The last two names are EasyCrypt's own.
  Translation made = {random.definitions({"f", "size", "take"}), ""};
  const auto definitions = read(made.spec);
  std::vector<std::string> expressions;
  for (const char* function : {"f", "size", "take"}) {
    for (const char* arguments : {"([], 2)", "([2], -1)", "([1, 0, 3, -2], 1)"})
      expressions.push_back(function + std::string(arguments));
  }
  for (const char sort : std::string("BBBBRRLPWIII")) expressions.push_back(random.over({}, sort, 3)[0]);
  for (const char* op : {"div", "mod", "/"})
    expressions.push_back(
        fmt::format("(let l = {} in {} {} l)", random.pick({"0", "3", "-2"}), random.over({}, 'I', 1)[0], op));

  const exact::Instance none;
  for (const std::string& text : expressions) {
    const lang::Term term = syntax::read_term(text, {*definitions});
    const lang::Term value = to_term(exact::Evaluator(none, {10'000'000}, nullptr).closed(term), term.type());
    made.spec += fmt::format("lemma value{} : ({} : {}) = ({}){}\n", ++made.values, text, to_string(term.type()),
                             to_string(value), spoilt && &text == &expressions.back() ? " + 1" : "");
  }
  made.proof = proved_by_computation(emitter::emit(*read(made.spec), "translation.cpl", {}));
  return made;
}

}  // namespace couplet::soundness
