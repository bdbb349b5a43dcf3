// A certificate may come from anyone, so every term in it goes through the front end like a user's own.
#include "couplet/syntax/read.hpp"

#include <sstream>

#include <fmt/core.h>

#include "couplet/certificate/certificate.hpp"
#include "couplet/support/json.hpp"
#include "couplet/surface/proofs.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/operators.hpp"

#include "arguments.hpp"
#include "fields.hpp"

namespace couplet::certificate {
namespace {

using lang::Side;
using lang::Term;
using lang::Type;

Span read_place(const Json& json, const lang::Spec& spec) {
  std::istringstream text(json.at("at").get<std::string>());
  Span span;
  char separator = 0;
  if (!(text >> span.line >> separator >> span.column >> separator >> span.end_line >> separator >>
        span.end_column) ||
      span.column < 0 || span.column > static_cast<int>(limits::file_bytes)) {
    throw malformed("a place in the spec is not written as `line:column-line:column`");
  }
  if (text >> separator &&
      (!(text >> span.file) || span.file < 0 || static_cast<std::size_t>(span.file) > spec.imports.size()))
    throw malformed("a place is in a file that the spec does not import");
  return span;
}

std::size_t read_count(const Json& json) {
  if (!json.is_number_unsigned()) throw malformed("a count or position is not a natural number");
  return json.get<std::size_t>();
}

class FieldReader {
 public:
  FieldReader(const Json& step, syntax::Context context) : step_(step), context_(std::move(context)) {}

  void operator()(const char* name, Side& side) const {
    if (step_.at(name) != 1 && step_.at(name) != 2) throw malformed("a side is neither 1 nor 2");
    side = step_.at(name) == 1 ? Side::Left : Side::Right;
  }
  void operator()(const char* name, std::size_t& position) const { position = read_count(step_.at(name)); }
  void operator()(const char* name, lang::Pair<std::size_t>& counts) const {
    counts = {read_count(step_.at(name).at(0)), read_count(step_.at(name).at(1))};
  }
  void operator()(const char* name, bool& flag) const { flag = step_.at(name).get<bool>(); }
  void operator()(const char* name, std::vector<kernel::Stop>& stops) const {
    for (const Json& json : step_.value(name, Json::array())) {
      const FieldReader reader(json, context_);
      kernel::Stop& stop = stops.emplace_back(kernel::Stop{{}, {{}, read_place(json, context_.spec)}});
      reader("formulas", stop.known);
      reader("value", stop.potential.value);
    }
  }
  void with_ghosts(const lang::Terms& ghosts, const std::function<void()>& read) {
    const lang::Terms outer = std::exchange(context_.locals, joined(context_.locals, ghosts));
    read();
    context_.locals = outer;
  }
  void operator()(const char* name, Term& value) const { value = term(step_.at(name), context_); }
  template <class Value>
  void if_given(const char* name, Value& value) const {
    if (step_.contains(name)) (*this)(name, value);
  }
  void operator()(const char* name, lang::Lambda& lambda) const {
    const Term given = variable(step_.at(name).at("of"));
    syntax::Context inside = context_;
    lambda.parameter = inside.locals.emplace_back(lang::unique_variable(given.name(), given.type()));
    lambda.body = term(step_.at(name).at("is"), inside);
  }
  void operator()(const char* name, kernel::Formulas& formulas) const {
    for (const Json& formula : step_.value(name, Json::array())) {
      const bool invariant = formula.contains("invariant");
      formulas.push_back({syntax::read_term(formula.at(invariant ? "invariant" : "fact").get<std::string>(),
                                            context_, Type::boolean()),
                          read_place(formula, context_.spec),
                          invariant ? kernel::Role::Invariant : kernel::Role::Routine});
    }
  }
  void operator()(const char* name, std::vector<lang::Row>& rows) const {
    for (const Json& row : step_.value(name, Json::array())) {
      rows.push_back({term(row.at("pair"), context_),
                      syntax::read_term(row.at("weight").get<std::string>(), context_, Type::real())});
    }
  }
  void operator()(const char* name, lang::Terms& values) const { values = terms(step_.at(name), context_); }
  void operator()(const char* name, kernel::Potentials& potentials, const lang::Terms& ghosts = {}) const {
    syntax::Context inside = context_;
    append(inside.locals, ghosts);
    const auto real = [&](const Json& json) {
      return syntax::read_term(json.at("value").get<std::string>(), inside, Type::real());
    };
    for (const Json& json : step_.value(name, Json::array())) {
      kernel::Potential& potential =
          potentials.emplace_back(kernel::Potential{real(json), read_place(json, context_.spec)});
      if (!json.contains("bound")) continue;
      potential.bound = real(json["bound"]);
      potential.bound_span = read_place(json["bound"], context_.spec);
    }
  }
  void operator()(const char* name, kernel::Progress& progress) const {
    const Json& json = step_.at(name);
    progress = {term(json.at("variant"), context_),
                term(json.at("ceiling"), context_),
                term(json.at("floor"), context_),
                {},
                read_place(json, context_.spec)};
    for (const Json& each : json.at("lucky")) progress.lucky.push_back({!each.is_null(), terms(each, context_)});
  }

  void operator()(const char* name, std::vector<const lang::Program*>& programs) const {
    programs = mapped(step_.at(name), [&](const Json& each) { return named(context_.spec.programs, each); });
  }

  void operator()(const char* name, const lang::Coupling*& coupling) const {
    coupling = named(context_.spec.couplings, step_.at(name));
    if (!context_.spec.is_before(coupling->span, context_.coupling->span))
      throw malformed("a step uses a theorem that does not come before it");
  }

  void operator()(const char* name, lang::Distribution& law) const {
    law = syntax::read_distribution(step_.at(name).at("law").get<std::string>(), context_, type(step_.at(name)));
  }
  void operator()(const char* name, std::vector<kernel::rule::Carried>& loops) const {
    for (const Json& json : step_.at(name)) {
      kernel::rule::Carried& loop =
          loops.emplace_back(kernel::rule::Carried{.span = read_place(json, context_.spec)});
      const FieldReader reader(json, context_);
      for_each_field(loop, reader);
      syntax::Context inside = context_;
      for (const Json& draw : json.at("draws")) inside.locals.push_back(variable(draw.at("ghost")));
      for (const Json& each : json.at("draws")) {
        loop.draws.push_back({.ghost = variable(each.at("ghost")), .span = read_place(each, context_.spec)});
        FieldReader(each, inside)("value", loop.draws.back().value);
        FieldReader(each, inside)("law", loop.draws.back().law);
      }
    }
  }

  void law(Side side, lang::Distribution& law) const {
    using Kind = lang::Distribution::Kind;
    if (step_.contains("compound")) return FieldReader(step_, in_code_of(side, {}))("compound", law);
    const auto kind = std::ranges::find(distribution_names, step_.at("law").get<std::string>());
    if (kind - distribution_names.begin() > static_cast<std::ptrdiff_t>(Kind::Unknown))
      throw malformed("a law is of a kind that does not exist");
    law = {static_cast<Kind>(kind - distribution_names.begin()),
           terms(step_.at("arguments"), in_code_of(side, {}))};
    const auto types = mapped(law.args, std::mem_fn(&Term::type));
    if (law.is(Kind::Unknown)) {
      if (law.args.size() != 1 || !is_mass(law.args[0])) throw malformed("a law has the wrong arguments");
      law = distribution_in(law.args[0]);
      return;
    }
    if (const lang::Family* family = family_of(law)) {
      if (joined(types, {law.type()}) != mapped(family->signature, lang::type_of_letter))
        throw malformed("a law has the wrong arguments");
      return;
    }
    const auto is_row = [&](const Term& each) {
      return each.is(lang::Op::Tuple) && each.args().size() == 2 && each.type() == types[0] &&
             each.arg(1).type().is(lang::Kind::Real);
    };
    if (types.empty() || !std::ranges::all_of(law.args, is_row)) throw malformed("a law has the wrong rows");
    law = tabulated(mapped(law.args,
                           [](const Term& each) {
                             return lang::Row{each.arg(0), each.arg(1)};
                           }),
                    read_place(step_, context_.spec));
  }

  void ghost(Term& ghost, const char* name = "ghost") const { ghost = variable(step_.at(name)); }

  void local(const char* name, Term& made) const {
    const Term named = variable(step_.at(name));
    made = lang::variable(named.name(), Side::Own, named.type());
  }
  void ghosts(const char* name, lang::Terms& ghosts) const {
    ghosts = mapped(step_.at(name), [&](const Json& each) { return variable(each); });
  }

  void in_code(Side side, Term& value, const lang::Terms& ghosts = {}) const {
    value = term(step_.at("value"), in_code_of(side, joined(context_.locals, ghosts)));
  }

 private:
  template <class Declared>
  static const Declared* named(const std::vector<std::unique_ptr<Declared>>& all, const Json& name) {
    const auto found = std::ranges::find(all, name.get<std::string>(), &Declared::name);
    if (found == all.end()) throw malformed("a step names something that the spec does not declare");
    return found->get();
  }

  [[nodiscard]] syntax::Context in_code_of(Side side, lang::Terms locals) const {
    syntax::Context inside = context_;
    inside.locals = std::move(locals);
    inside.own = side;
    return inside;
  }

  [[nodiscard]] Type type(const Json& typed) const {
    return syntax::read_type(typed.at("type").get<std::string>(), context_);
  }
  [[nodiscard]] Term term(const Json& typed, const syntax::Context& context) const {
    return syntax::read_term(typed.at("term").get<std::string>(), context, type(typed));
  }
  [[nodiscard]] lang::Terms terms(const Json& list, const syntax::Context& context) const {
    return mapped(list, [&](const Json& each) { return term(each, context); });
  }

  [[nodiscard]] Term variable(const Json& typed) const {
    const Term made = lang::variable(typed.at("term").get<std::string>(), Side::Logical, type(typed));
    if (term(typed, {context_.spec, nullptr, {made}}) != made) throw malformed("a variable's name is not a name");
    return made;
  }

  const Json& step_;
  syntax::Context context_;
};

class StepReader {
 public:
  explicit StepReader(const Json& steps) : steps_(steps) {}

  kernel::Justification read_all(const lang::Spec& spec, const lang::Coupling& coupling) {
    kernel::Justification by = read_theorem(spec, coupling);
    if (next_ != steps_.size()) throw malformed("there are steps after the end of a derivation");
    return by;
  }

 private:
  kernel::Justification read_theorem(const lang::Spec& spec, const lang::Coupling& coupling) {
    namespace rule = kernel::rule;
    const syntax::Context context = context_of(spec, coupling, coupling.outcomes());
    const Json& first = steps_.at(next_);
    kernel::Justification by = {rule::Direct(), read_place(first, spec)};
    for (const auto& each : std::vector<kernel::TheoremRule>{
             rule::KeepCalls(), rule::Path(), rule::Via(), rule::FewRounds(), rule::BoundedValues(),
             rule::BoundedMoves(), rule::Fading(), rule::Reversal(), rule::ReversalThen(), rule::Mixing(),
             rule::Event(), rule::Ratio(), rule::RatioOfLaws(), rule::Defer()}) {
      if (first.at("rule") == kernel::Justification{each}.shape().name) by.rule = each;
    }
    FieldReader reader(first, context);
    for_each_field(by.rule, reader);
    next_ += by.is<rule::Direct>() ? 0 : 1;
    if (auto* defer = std::get_if<rule::Defer>(&by.rule)) {
      const kernel::Deferred deferred(*defer, coupling, by.span);
      defer->then = std::make_shared<const kernel::Justification>(read_theorem(spec, deferred.coupling));
    }
    for (std::size_t i = 0; i < by.shape().premises; ++i) {
      const auto* laws = std::get_if<rule::RatioOfLaws>(&by.rule);
      const bool restates = by.is<rule::ReversalThen>() || by.is<rule::Event>();
      const lang::Coupling claim = laws != nullptr ? kernel::claim_of(*laws, coupling, lang::both_sides.at(i))
                                   : restates      ? kernel::restated_by(by.rule, coupling)
                                                   : coupling;
      syntax::Context inside = context_of(spec, claim, claim.outcomes());
      if (const auto* ratio = std::get_if<rule::Ratio>(&by.rule))
        append(inside.locals, joined(ratio->ghosts, {ratio->tally.cost, ratio->tally.finite}));
      if (const auto* path = std::get_if<rule::Path>(&by.rule))
        append(inside.locals, i == 1 ? path->before : i == 2 ? path->cell : lang::Terms());
      by.premises.push_back(read(inside, 0));
    }
    return by;
  }

  static syntax::Context context_of(const lang::Spec& spec, const lang::Coupling& coupling, lang::Terms ghosts) {
    return {.spec = spec,
            .coupling = &coupling,
            .locals = std::move(ghosts),
            .vocabulary = syntax::vocabulary_of(spec, &coupling)};
  }

  static kernel::Step step(const Json& json, const syntax::Context& context) {
    std::optional<kernel::Rule> rule = kernel::rule_named(json.at("rule").get<std::string>());
    if (!rule) throw malformed("a step uses a rule that does not exist");
    FieldReader reader(json, context);
    for_each_field(*rule, reader);
    return {std::move(*rule), read_place(json, context.spec)};
  }

  kernel::Derivation read(const syntax::Context& context, std::size_t depth) {
    if (next_ >= steps_.size()) throw malformed("a derivation ends before all its premises are proved");
    if (depth > 2 * limits::statements) throw malformed("a derivation is deeper than any program needs");
    kernel::Derivation derivation = {step(steps_.at(next_++), context)};
    if (const auto* law = derivation.step.as<kernel::rule::WhileAsDraw>()) {
      // A law is a claim about one program, whose variables are on the left.
      const lang::Coupling claim = {
          .name = {}, .span = {}, .programs = {context.coupling->programs[law->side], &lang::no_program()}};
      derivation.premises.push_back(read(context_of(context.spec, claim, {law->outcome}), depth + 1));
    }
    for (std::size_t i = derivation.premises.size(); i < derivation.step.shape().premises; ++i) {
      syntax::Context inside = context;
      append(inside.locals, ghosts_in(derivation.step, i));
      derivation.premises.push_back(read(inside, depth + 1));
    }
    return derivation;
  }

  const Json& steps_;
  std::size_t next_ = 0;
};

}  // namespace

Certificate from_json(const std::string& text, const lang::Spec& spec, const std::string& spec_sha256) {
  try {
    const Json json = parse_json(text);
    if (json.at("format") != "couplet-certificate") throw malformed("this is not a couplet certificate");
    if (json.at("version") != 1 && json.at("version") != format_version)
      throw malformed("this certificate has a format version that this release does not know; use a newer couplet");
    if (json.at("spec_sha256") != spec_sha256) throw malformed("this certificate was made for another spec");
    Certificate certificate = {spec_sha256, {}, json.at("detailed").get<std::set<std::string>>()};
    certificate.has_arguments = json.at("version") != 1;
    const Json none = Json::object();
    for (const auto& theorem : (certificate.has_arguments ? json.at("arguments") : none).items()) {
      for (const Json& each : theorem.value()) certificate.arguments[theorem.key()].add(read_argued(each, spec));
    }
    const Json& couplings = json.at("couplings");
    for (const auto& coupling : spec.couplings) {
      if (!couplings.contains(coupling->name))
        throw malformed(fmt::format("this certificate has no derivation of `{}`", coupling->name));
      certificate.justifications[coupling->name] = StepReader(couplings[coupling->name]).read_all(spec, *coupling);
    }
    if (couplings.size() != spec.couplings.size())
      throw malformed("this certificate has a derivation of a coupling that the spec does not state");
    return certificate;
  } catch (const Json::exception& error) {
    throw malformed(fmt::format("this is not a well-formed certificate: {}", error.what()));
  } catch (const lang::IllTyped& error) {
    throw malformed(fmt::format("this is not a well-formed certificate: {}", error.what()));
  } catch (const kernel::Misapplied& error) {
    throw malformed(fmt::format("a rule in this certificate does not fit the spec: {}", error.what()));
  } catch (const InputError& error) {
    throw error.diagnostic().code == "certificate"
        ? error
        : malformed(fmt::format("a term in this certificate does not fit the spec: {}", error.what()));
  }
}

}  // namespace couplet::certificate
