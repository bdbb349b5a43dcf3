// A certificate may come from anyone, so every term in it goes through the front end like a user's own.
#include "couplet/syntax/read.hpp"

#include <sstream>

#include <fmt/core.h>

#include "couplet/certificate/certificate.hpp"
#include "couplet/support/collections.hpp"
#include "couplet/support/json.hpp"
#include "couplet/support/limits.hpp"

namespace couplet::certificate {
namespace {

using kernel::Rule;
using lang::Side;
using lang::Term;
using lang::Type;

InputError malformed(const std::string& why) { return {{}, "certificate", why}; }

Span read_place(const Json& json) {
  std::istringstream text(json.at("at").get<std::string>());
  Span span;
  char separator = 0;
  if (!(text >> span.line >> separator >> span.column >> separator >> span.end_line >> separator >>
        span.end_column) ||
      span.column < 0 || span.column > static_cast<int>(limits::file_bytes)) {
    throw malformed("a place in the spec is not written as `line:column-line:column`");
  }
  return span;
}

std::size_t read_count(const Json& json) {
  if (!json.is_number_unsigned()) throw malformed("a count or position is not a natural number");
  return json.get<std::size_t>();
}

class StepReader {
 public:
  StepReader(const Json& steps, const lang::Spec& spec, const lang::Coupling& coupling)
      : steps_(steps), spec_(spec), coupling_(coupling) {}

  kernel::Derivation read_all() {
    kernel::Derivation derivation = read({}, 0);
    if (next_ != steps_.size()) throw malformed("there are steps after the end of a derivation");
    return derivation;
  }

 private:
  [[nodiscard]] Type type(const Json& typed) const {
    return syntax::read_type(typed.at("type").get<std::string>(), spec_);
  }
  [[nodiscard]] Term term(const Json& typed, const syntax::Context& context) const {
    return syntax::read_term(typed.at("term").get<std::string>(), context, type(typed));
  }

  [[nodiscard]] Term variable(const Json& typed) const {
    const Term made = lang::variable(typed.at("term").get<std::string>(), Side::Logical, type(typed));
    if (term(typed, {spec_, nullptr, {made}}) != made) throw malformed("a variable's name is not a name");
    return made;
  }

  [[nodiscard]] lang::Lambda lambda(const Json& json, syntax::Context context) const {
    const Term named = variable(json.at("of"));
    context.locals.push_back(lang::unique_variable(named.name(), named.type()));
    return {context.locals.back(), term(json.at("is"), context)};
  }

  [[nodiscard]] kernel::Step step(const Json& json, const lang::Terms& ghosts) const {
    const std::optional<Rule> rule = kernel::rule_named(json.at("rule").get<std::string>());
    if (!rule) throw malformed("a step uses a rule that does not exist");
    kernel::Step step = {.rule = *rule,
                         .span = read_place(json),
                         .side = json.value("side", Json(1)) == 1 ? Side::Left : Side::Right};
    const syntax::Context context = {spec_, &coupling_, ghosts,
                                     rule == Rule::Split ? std::optional(step.side) : std::nullopt};
    if (json.contains("counts")) step.counts = {read_count(json["counts"].at(0)), read_count(json["counts"].at(1))};
    if (json.contains("from")) step.from = read_count(json["from"]);
    if (json.contains("to")) step.to = read_count(json["to"]);
    if (json.contains("value")) step.term = term(json["value"], context);
    if (json.contains("ghost")) step.ghost = variable(json["ghost"]);
    if (json.contains("map")) step.map = lambda(json["map"], context);
    if (json.contains("inverse")) step.inverse = lambda(json["inverse"], context);
    for (const Json& formula : json.value("formulas", Json::array())) {
      const bool invariant = formula.contains("invariant");
      step.formulas.push_back({syntax::read_term(formula.at(invariant ? "invariant" : "fact").get<std::string>(),
                                                 context, Type::boolean()),
                               read_place(formula), invariant ? kernel::Role::Invariant : kernel::Role::Routine});
    }
    for (const Json& row : json.value("rows", Json::array())) {
      step.rows.push_back({term(row.at("pair"), context),
                           syntax::read_term(row.at("weight").get<std::string>(), context, Type::real())});
    }
    return step;
  }

  kernel::Derivation read(const lang::Terms& ghosts, std::size_t depth) {
    if (next_ >= steps_.size()) throw malformed("a derivation ends before all its premises are proved");
    if (depth > 2 * limits::statements) throw malformed("a derivation is deeper than any program needs");
    kernel::Derivation derivation = {step(steps_.at(next_++), ghosts)};
    for (std::size_t i = 0; i < premise_count(derivation.step.rule); ++i) {
      const bool binds = i == 0 && derivation.step.ghost;
      derivation.premises.push_back(read(binds ? joined(ghosts, {derivation.step.ghost}) : ghosts, depth + 1));
    }
    return derivation;
  }

  const Json& steps_;
  const lang::Spec& spec_;
  const lang::Coupling& coupling_;
  std::size_t next_ = 0;
};

}  // namespace

Certificate from_json(const std::string& text, const lang::Spec& spec, const std::string& spec_sha256) {
  try {
    const Json json = parse_json(text);
    if (json.at("format") != "couplet-certificate") throw malformed("this is not a couplet certificate");
    if (json.at("version") != format_version)
      throw malformed("this certificate has a format version that this release does not know; use a newer couplet");
    if (json.at("spec_sha256") != spec_sha256) throw malformed("this certificate was made for another spec");
    Certificate certificate = {spec_sha256, {}, json.at("detailed").get<std::set<std::string>>()};
    const Json& couplings = json.at("couplings");
    for (const auto& coupling : spec.couplings) {
      if (!couplings.contains(coupling->name))
        throw malformed(fmt::format("this certificate has no derivation of `{}`", coupling->name));
      certificate.derivations[coupling->name] = StepReader(couplings[coupling->name], spec, *coupling).read_all();
    }
    if (couplings.size() != spec.couplings.size())
      throw malformed("this certificate has a derivation of a coupling that the spec does not state");
    return certificate;
  } catch (const Json::exception& error) {
    throw malformed(fmt::format("this is not a well-formed certificate: {}", error.what()));
  } catch (const InputError& error) {
    throw error.diagnostic().code == "certificate"
        ? error
        : malformed(fmt::format("a term in this certificate does not fit the spec: {}", error.what()));
  }
}

}  // namespace couplet::certificate
