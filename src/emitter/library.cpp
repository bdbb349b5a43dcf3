// The theories that a file loads or holds, and the order of its parts.
#include <fmt/core.h>

#include "couplet/trusted/lang/sums.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

using Shape = lang::Distribution::Kind;

Script product(std::size_t size) {
  std::vector<Fields> parts;
  std::vector<std::string> names;
  std::vector<std::string> types;
  std::vector<std::string> supports;
  std::string mass = "1%r";
  for (std::size_t i = 1; i <= size; ++i) {
    parts.push_back({{"i", std::to_string(i)}, {"bind", std::string(i < size ? "dlet" : "dmap")}});
    names.push_back(fmt::format("x{}", i));
    types.push_back(fmt::format("'a{}", i));
    supports.push_back(fmt::format("v.`{0} \\in d{0}", i));
    mass =
        fmt::format(fmt::runtime(i == 1 ? "mu1 d{0} v.`{0} * {1}" : "mu1 d{0} v.`{0} * ({1})"), size + 1 - i, mass);
  }
  return fill("product", {{"size", std::to_string(size)},
                          {"parts", parts},
                          {"tuple", join(names, ", ")},
                          {"types", join(types, " ")},
                          {"mass", mass},
                          {"support", join(supports, " /\\ ")}});
}

/// With these the simplifier takes coins, ranges and products out of a goal. Z3 fails on their definitions.
Script rewriting(const Needs& needs) {
  std::vector<std::string> lemmas;
  const bool shares = !needs.rewritten_products.empty();
  if (needs.coins) append(lemmas, {"supp_dbool", shares ? "Groups.coin_mass" : "dbool1E"});
  if (needs.ranges) append(lemmas, {"supp_dinter", shares ? "Groups.range_mass" : "dinter1E"});
  if (needs.range_alone) lemmas.emplace_back("Masses.range_lossless");
  if (shares) lemmas.emplace_back("Groups.one_in_product");
  for (const std::size_t size : needs.rewritten_products)
    append(lemmas, {fmt::format("product{}_mass", size), fmt::format("product{}_support", size)});
  return lemmas.empty() ? Script() : fill("rewriting", {{"lemmas", join(lemmas, ", ")}});
}

/// What the proofs share, and is made for this file.
Script preparations(Emitter& emitter) {
  const Needs& needs = emitter.needs;
  const Printer print(emitter.words);
  Script script;
  for (const std::size_t size : needs.products) add_paragraph(script, product(size));
  append(script, emit_table_lemmas(emitter));
  Script clones;
  const auto add_clone = [&](const std::string& theory, const std::string& name, const Pair<Type>& types) {
    const char* inner = emitter.selection.stated_as < first_with_theories ? "" : ".Of_types";
    append(clones, fill("clone", {{"theory", theory + inner},
                                  {"name", name},
                                  {"left", print(types.left)},
                                  {"right", print(types.right)}}));
  };
  for (const Pair<Type>& types : needs.joints) add_clone("Joint", fmt::format("Joint{}", clones.size() + 1), types);
  for (std::size_t i = 0; i < needs.pairings.size(); ++i)
    add_clone("Pairing", emitter.names.of_pairing(i), needs.pairings[i]);
  add_paragraph(script, clones);
  // The simplifier's extra rules come last, so that no lemma's proof meets them.
  add_paragraph(script, rewriting(needs));
  return script;
}

/// Calls `visit` on each word outside the comments that no dot comes before, and says whether one follows it.
void for_each_word(std::string_view text, const std::function<void(std::string_view, bool)>& visit) {
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    const auto length = static_cast<std::size_t>(std::ranges::find_if_not(rest, is_word_byte) - rest.begin());
    if (length > 0 && !text.substr(0, at).ends_with('.'))
      visit(rest.substr(0, length), rest.substr(length).starts_with('.'));
    at += rest.starts_with("(* ") ? std::min(rest.size(), rest.find("*)")) : std::max<std::size_t>(length, 1);
  }
}

Theories theories_named_in(const Script& script) {
  std::set<std::string, std::less<>> qualifiers;
  for_each_word(Document{script, {}}.text(), [&](std::string_view word, bool qualifies) {
    if (qualifies && !qualifiers.contains(word)) qualifiers.emplace(word);
  });
  return filtered(all_theories(), [&](const Theory* each) { return qualifiers.contains(each->name); });
}

/// Whether a name that the spec defines could be taken for one that the theory uses. A letter, perhaps with digits,
/// is a bound variable there unless it is declared.
bool could_confuse(Emitter& emitter, const Theory& theory) {
  const lang::Spec& spec = emitter.spec;
  std::set<std::string, std::less<>> defined;
  for (const auto& each : spec.functions) defined.insert(emitter.names.of(*each));
  for (const auto& each : global_tables(emitter)) defined.insert(emitter.names.of(*each));
  for (const auto& each : spec.programs) defined.insert(emitter.names.of(NameKind::Program, each->name));
  for (const lang::Fact& each : spec.facts)
    defined.insert(each.assumed ? emitter.names.of(NameKind::Theorem, each.name) : "");
  for (const Type& type : joined(spec.abstract_types, spec.enumerations)) {
    defined.insert(emitter.names.of(NameKind::Type, type.name()));
    for (const std::string& each : type.members()) defined.insert(emitter.names.of(NameKind::Member, each));
  }
  // A file with powers has a `^` of its own.
  bool found = theory.body.find(") ^ ") != std::string::npos;
  for_each_word(theory.body, [&](std::string_view word, bool /*qualifies*/) {
    // Where a lemma is named, nothing is looked up.
    if (std::string_view(theory.body.data(), word.data()).ends_with("\nlemma ")) return;
    const bool is_letter =
        std::islower(word[0]) != 0 && word.find_first_not_of("0123456789", 1) == std::string_view::npos;
    found = found || (defined.contains(word) &&
                      (!is_letter || theory.body.find(fmt::format("declare op {} ", word)) != std::string::npos));
  });
  return found;
}

/// What the file's own text needs of EasyCrypt's library.
Script header(const Emitter& emitter, const Theories& named) {
  const Needs& needs = emitter.needs;
  const Theories all = with_what_they_use(named);
  const auto uses = [&](const std::function<bool(const Term&)>& test) { return lang::involves(needs.terms, test); };
  const auto has_type = [&](Kind kind) {
    return uses([&](const Term& term) {
      return term.type().mentions(kind) ||
             std::ranges::any_of(term.binders(), [&](const Term& bound) { return bound.type().mentions(kind); });
    });
  };
  // A script that uses a theory may use what that is about.
  const auto shared = [&](const char* standard) {
    return std::ranges::any_of(all, [&](const Theory* each) { return contains(each->standard, standard); });
  };
  std::set<Shape> drawn = needs.laws;
  drawn.insert(emitter.words.kinds.begin(), emitter.words.kinds.end());
  for (const auto& program : emitter.spec.programs) {
    for (const auto& draw : statements_of<lang::form::Sample>(program->body))
      drawn.insert(draw->distribution().kind);
  }
  const bool real_order =
      uses([](const Term& term) { return (term.is(Op::Min) || term.is(Op::Max)) && term.type().is(Kind::Real); });
  std::vector<std::string> theories = {"AllCore"};
  std::vector<std::string> imports;
  const auto add = [](std::vector<std::string>& list, const char* name, bool wanted) {
    if (wanted) list.emplace_back(name);
  };
  add(theories, "List", has_type(Kind::List) || shared("List"));
  add(theories, "Distr", true);
  add(theories, "DBool", drawn.contains(Shape::Coin) || drawn.contains(Shape::Bernoulli));
  add(theories, "DInterval", drawn.contains(Shape::Range));
  add(theories, "IntDiv", uses([](const Term& term) { return term.is(Op::Div) || term.is(Op::Mod); }));
  add(theories, "CoreMap", has_type(Kind::Array));
  add(theories, "RealSeries", shared("RealSeries"));
  add(theories, "StdOrder", real_order || shared("StdOrder"));
  add(imports, "Biased", drawn.contains(Shape::Bernoulli));
  add(imports, "RealOrder", real_order);
  const bool stands_alone = emitter.selection.stands_alone;
  std::vector<std::string> loaded;
  for (const Theory* theory : stands_alone ? all : Theories()) {
    for (const std::string& each : theory->standard) {
      if (!contains(theories, each)) add_unique(loaded, each);
    }
  }
  return fill("header", {{"source", emitter.source},
                         {"theories", join(theories, " ")},
                         {"loads", !loaded.empty()},
                         {"loaded", join(loaded, " ")},
                         {"shares", !stands_alone && !named.empty()},
                         {"ours", join(mapped(named, std::mem_fn(&Theory::stem)), " ")},
                         {"imports", !imports.empty()},
                         {"names", join(imports, " ")}});
}

}  // namespace

Document with_library(Emitter& emitter, const Script& summary, const Script& proofs) {
  const bool is_earlier = emitter.selection.stated_as < first_with_theories;
  name_hinted_sums(emitter);
  Script definitions;
  if (!is_earlier && lang::involves(emitter.needs.terms, [](const Term& term) { return term.is(Op::Power); }))
    add_paragraph(definitions, fill("power", {}));
  append(definitions, emit_definitions(emitter));
  const Script rest = joined(preparations(emitter), proofs);
  const Theories named = is_earlier ? Theories() : theories_named_in(joined(definitions, rest));
  const Theories all = with_what_they_use(named);

  // A reader meets the programs and the theorems before any proof, unless the spec's names would get in its way.
  const Theories pasted = emitter.selection.stands_alone ? all : Theories();
  const bool all_first = std::ranges::any_of(
      pasted, [&](const Theory* each) { return each->has_proofs() && could_confuse(emitter, *each); });
  const Theories defining = with_what_they_use(is_earlier ? Theories() : theories_named_in(definitions));
  Script script = header(emitter, named);
  const auto paste = [&](bool first) {
    for (const Theory* each : pasted) {
      if ((all_first || !each->has_proofs() || contains(defining, each)) == first)
        add_paragraph(script, mapped(lines_of(each->body), [](const std::string& text) {
                        return Line{text, {.is_ours = true}};
                      }));
    }
  };
  paste(true);
  append(script, definitions);
  // EasyCrypt takes no statement ahead of its proof, so a comment shows them all. A lone theorem speaks for itself.
  if (!summary.empty() && (!named.empty() || emitter.claims.size() > 1 || proofs.at(1).text == "section."))
    add_paragraph(script, fill("summary", {}, {}, {{"statements", summary}}));
  paste(false);
  return {joined(script, rest), emitter.claims, emitter.selection.stands_alone ? Theories() : all,
          emitter.names.all()};
}

}  // namespace couplet::emitter
