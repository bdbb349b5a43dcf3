#include "settings.hpp"

#include <fmt/core.h>

#include "couplet/check/check.hpp"
#include "couplet/exact/evaluation.hpp"
#include "couplet/exact/instances.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/steps.hpp"
#include "couplet/surface/terms.hpp"

namespace couplet::check {
namespace {

using lang::Side;
using lang::Term;
using lang::Terms;
using Words = std::vector<std::string>;

/// Splits at the semicolons that are outside brackets.
Words separate(const std::string& settings) {
  Words parts(1);
  int depth = 0;
  for (const char byte : settings) {
    depth += (byte == '[' || byte == '{' ? 1 : 0) - (byte == ']' || byte == '}' ? 1 : 0);
    if (byte == ';' && depth == 0) {
      parts.emplace_back();
    } else {
      parts.back() += byte;
    }
  }
  return filtered(parts, [](const std::string& part) { return !trimmed(part).empty(); });
}

class InstanceReader {
 public:
  InstanceReader(const lang::Spec& spec, const lang::Coupling& coupling) : spec_(spec), coupling_(coupling) {
    instance_.witnessed = exact::witnessed_in(spec, coupling);
    instance_.spec = &spec;
  }

  void set(const std::string& setting) {
    try {
      const std::size_t equals = setting.find('=');
      if (equals == std::string::npos) throw InputError({}, "set", "expected `name = value`");
      std::string target = setting.substr(0, equals);
      std::erase(target, ' ');
      if (!set_unknown(target, setting.substr(equals + 1)) && !set_input(target, setting.substr(equals + 1))) {
        throw InputError({}, "set", fmt::format("`{}` is neither an unknown constant nor an input", target),
                         {"there are " + listed(mapped(open_names(),
                                                       [&](const Term& each) {
                                                         return as_written(coupling_, exact::setting_name(each));
                                                       }),
                                                "and")});
      }
    } catch (const InputError& error) {
      throw InputError(coupling_.span, "set", fmt::format("in `--set {}`: {}", shell_quoted(setting), error.what()),
                       error.diagnostic().details);
    }
  }

  /// Checks that nothing is missing, and that the assumptions and the precondition hold.
  [[nodiscard]] const exact::Instance& admissible(prover::Prover& solver) const {
    Terms wanted = open_names();
    for (const auto& entry : instance_.unknowns) append(wanted, unknowns_in(entry.second));
    for (const auto& entry : instance_.inputs) append(wanted, unknowns_in(entry.second));
    Words missing;
    for (const Term& name : wanted) {
      if (!(name.is(lang::Op::Call) ? instance_.unknowns.contains(&name.function())
                                    : instance_.inputs.contains(name)))
        add_unique(missing, as_written(coupling_, exact::setting_name(name)));
    }
    if (!missing.empty())
      throw InputError(coupling_.span, "set", fmt::format("no value is given for {}", listed(missing, "and")),
                       {fmt::format("add `--set '{} = ...'`", missing[0])});
    if (const auto unmet = exact::unmet_condition(exact::conditions_of(spec_, coupling_), instance_, &solver)) {
      throw InputError(unmet->span, "inadmissible",
                       fmt::format("the values given by `--set` do not meet `{}`",
                                   as_written(coupling_, to_string(unmet->term))));
    }
    return instance_;
  }

 private:
  static Terms unknowns_in(const Term& value) {
    Terms found;
    lang::for_each_subterm({value}, true, [&](const Term& term) {
      if (term.is(lang::Op::Call) && !term.function().body)
        found.push_back(lang::call(term.function(), term.function().parameters));
    });
    return found;
  }

  [[nodiscard]] Terms open_names() const {
    Terms names = mapped(exact::unknowns_of(spec_, coupling_),
                         [](const lang::Function* each) { return lang::call(*each, each->parameters); });
    return joined(names, exact::inputs_of(coupling_));
  }

  /// In a spec `{}` is an array of integers, but here its type is known.
  static Term value_for(const std::string& text, const syntax::Context& context, const lang::Type& type) {
    if (type.is(lang::Kind::Function)) return syntax::read_function(text, context, type);
    const bool is_empty =
        type.is(lang::Kind::Array) && !type.mentions(lang::Kind::Abstract) && replaced(text, " ", "") == "{}";
    return is_empty ? lang::default_value(type) : syntax::read_term(text, context, type);
  }

  static Term table_for(const std::string& text, const syntax::Context& context, const lang::Type& type) {
    const lang::Distribution given = syntax::read_distribution(text, context, type);
    std::optional<std::vector<lang::Row>> rows = listed_rows(given);
    if (!rows) throw InputError({}, "set", "its values cannot be listed", {"write `table { v: p; ... }`"});
    if (lang::simplify(given.proper()).is_false())
      throw InputError({}, "set", "its weights must not be negative, and must sum to 1");
    for (lang::Row& row : *rows) {
      if (type.is(lang::Kind::Abstract) && row.value.type().is(lang::Kind::Int))
        row.value = lang::member(row.value, type);
      if (row.value.type() != type)
        throw InputError({}, "set",
                         fmt::format("this draws `{}`, not `{}`", to_string(row.value.type()), to_string(type)));
    }
    return exact::as_body(*rows);
  }

  bool set_unknown(const std::string& target, const std::string& value) {
    const std::size_t open = std::min(target.find('('), target.size());
    const auto found = std::ranges::find_if(
        spec_.functions, [&](const auto& each) { return !each->body && each->name == target.substr(0, open); });
    if (found == spec_.functions.end()) return false;
    const lang::Function& function = **found;
    const Terms declared = slice(function.parameters, 0, function.parameters.size() - (function.is_mass ? 1 : 0));
    Terms parameters = declared;
    if (open < target.size()) {
      const Words names = lines_of(replaced(target.substr(open + 1, target.size() - open - 2), ",", "\n"));
      const bool plain =
          std::ranges::all_of(names, [](const std::string& name) { return canonical_name(name).has_value(); });
      if (names.size() != parameters.size() || !plain)
        throw InputError({}, "set",
                         fmt::format("write it for all arguments, as `{} = ...`",
                                     exact::setting_name(lang::call(function, function.parameters))));
      for (std::size_t i = 0; i < names.size(); ++i)
        parameters[i] = lang::variable(names[i], Side::Logical, parameters[i].type());
    }
    const syntax::Context context = {.spec = spec_, .locals = parameters, .concrete = true};
    const Term body = function.is_mass ? table_for(value, context, function.parameters.back().type())
                                       : value_for(value, context, function.result);
    for (const Term& other : unknowns_in(body)) {
      if (other.function().span < function.span) continue;
      throw InputError(
          {}, "set",
          fmt::format("a value may use only unknowns declared before its own, and `{}` is not", other.name()));
    }
    instance_.unknowns[&function] = substitute(body, lang::bind(parameters, declared));
    return true;
  }

  /// A name without a side sets the input on both.
  bool set_input(const std::string& target, const std::string& value) {
    // One list of settings may serve all the theorems of a file, of which some draw an input.
    bool found = coupling_.started && target == coupling_.started->body[0]->target().name();
    for (const Term& input : exact::inputs_of(coupling_)) {
      if (target != input.name() && target != to_string(input)) continue;
      instance_.inputs[input] = value_for(value, {.spec = spec_, .concrete = true}, input.type());
      found = true;
    }
    return found;
  }

  const lang::Spec& spec_;
  const lang::Coupling& coupling_;
  exact::Instance instance_;
};

}  // namespace

const lang::Coupling& choose(const lang::Spec& spec, const std::string& name) {
  const Words names = mapped(spec.couplings, [](const auto& each) { return each->name; });
  if (names.empty()) throw InputError({}, "usage", "this file has no coupling or claim to evaluate");
  // The theorems that couplet states for a claim come before it.
  const bool has_one = std::ranges::count_if(spec.couplings, [&](const auto& each) {
                         return stated_by(spec, *each) == nullptr;
                       }) == 1;
  const auto found = name.empty() && has_one ? names.end() - 1 : std::ranges::find(names, name);
  if (found != names.end()) return *spec.couplings[static_cast<std::size_t>(found - names.begin())];
  throw InputError({}, "usage",
                   name.empty() ? "this file has several couplings or claims; choose one with `--coupling`"
                                : fmt::format("there is no coupling called `{}`", name),
                   {"it has " + listed(names, "and")});
}

std::shared_ptr<const lang::Coupling> choose_theorem(const lang::Spec& spec, const std::string& name) {
  const auto is_meant = [&](const lang::Fact& each) {
    return !each.assumed &&
           (name.empty() ? !is_in_library(spec, each.span) && spec.couplings.empty() : each.name == name);
  };
  const std::vector<lang::Fact> facts = filtered(spec.facts, is_meant);
  if (facts.size() > 1)
    throw InputError({}, "usage", "this file has several lemmas; choose one with `--coupling`",
                     {"it has " + listed(mapped(facts, std::mem_fn(&lang::Fact::name)), "and")});
  return std::make_shared<lang::Coupling>(facts.empty() ? choose(spec, name) : exact::as_claim(facts[0]));
}

exact::Instance read_instance(const lang::Spec& spec, const lang::Coupling& coupling, const Words& settings,
                              prover::Prover& solver) {
  InstanceReader reader(spec, coupling);
  for (const std::string& several : settings) {
    for (const std::string& setting : separate(several)) reader.set(std::string(trimmed(setting)));
  }
  return reader.admissible(solver);
}

}  // namespace couplet::check
