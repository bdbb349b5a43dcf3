// report.html: one page, with no scripts and nothing to load.
#include <fmt/core.h>

#include "couplet/support/templates.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/kernel/paths.hpp"

#include "contents.hpp"
#include "theorem_text.hpp"

namespace couplet::artifact {
namespace {

namespace rule = kernel::rule;

std::vector<Fields> listing(const std::vector<std::string>& lines, const std::string& anchor) {
  std::size_t number = 0;
  return mapped(lines, [&](const std::string& line) {
    return Fields{{"id", fmt::format("{}{}", anchor, ++number)}, {"text", escape_markup(line)}};
  });
}

/// The parameters of a step, in the spec's syntax.
std::string parameters_of(const kernel::Proof& proof) {
  const auto drawn = [&](lang::Side side) {
    return to_string(lang::tuple(on_side(written_by(proof.code[side]), side)));
  };
  const auto coupled = [&](const lang::Strategy& strategy) {
    return fmt::format("{} ~ {} by {}", drawn(lang::Side::Left), drawn(lang::Side::Right), to_string(strategy));
  };
  const auto guard = [&](lang::Side side) { return to_string(on_side(proof.code[side][0]->guard(), side)); };
  const auto together = [](const kernel::Formulas& parts) { return to_string(lang::all_of(terms_of(parts))); };
  const auto progress = [](const kernel::Progress& each) {
    return fmt::format("variant {} up to {}", to_string(each.variant), to_string(each.ceiling));
  };
  const auto paced = [](const kernel::Pace& pace) {
    return fmt::format("left when {}, right when {}", to_string(pace.when.left), to_string(pace.when.right));
  };
  const std::string obligations = counted(proof.obligations.size(), "obligation");
  const Overloaded describe = {
      [&](const rule::Skip&) { return std::string(obligations); },
      [&](const rule::Absurd&) { return std::string(obligations); },
      [&](const rule::Assign& step) {
        return fmt::format("{} left, {} right", counted(step.counts.left, "statement"), step.counts.right);
      },
      [&](const rule::Sequence& step) { return together(step.midpoint); },
      [&](const rule::Conseq& step) { return together(step.weaker_pre); },
      [&](const rule::Remember& step) {
        return fmt::format("{} = {}", to_string(step.ghost), to_string(step.value));
      },
      [&](const rule::Case& step) { return to_string(step.condition); },
      [&](const rule::If&) { return guard(lang::Side::Left); },
      [&](const rule::IfOneSide& step) { return guard(step.side); },
      [&](const rule::While& step) { return together(step.invariant); },
      [&](const rule::WhilePartial& step) { return together(step.invariant); },
      [&](const rule::WhileOneSide& step) {
        return fmt::format("{} loop, with variant {}", name_of(step.side), to_string(step.variant));
      },
      [&](const rule::WhileAlmostSurely& step) {
        return fmt::format("{} loop, with {}", name_of(step.side), progress(step.progress));
      },
      [&](const rule::WhileUnbounded& step) {
        return fmt::format("{} loop, with variant {} without bound", name_of(step.side),
                           to_string(step.progress.variant));
      },
      [&](const rule::WhileByRounds& step) {
        return fmt::format("{} loop, with rounds {}", name_of(step.side), to_string(step.rounds));
      },
      [&](const rule::WhileSkipped& step) { return guard(step.side); },
      [&](const rule::WhileAsDraw& step) {
        return fmt::format("{} ~~ {}", to_string(on_side(step.variable, step.side)),
                           to_string(step.law.on_side(step.side)));
      },
      [&](const rule::Advance& step) { return paced(step.pace) + "; variant " + to_string(step.variant); },
      [&](const rule::AdvanceAlmostSurely& step) {
        return fmt::format("{}; {}; {}", paced(step.pace), progress(step.progress.left),
                           progress(step.progress.right));
      },
      [&](const rule::Nest& step) {
        return fmt::format("{}, where {} = {}", to_string(step.condition), to_string(step.mark),
                           to_string(step.marked));
      },
      [&](const rule::Unroll& step) { return guard(step.side); },
      [&](const rule::Sample& step) { return coupled({.kind = lang::Strategy::Kind::Map, .map = step.map}); },
      [&](const rule::SampleOneSide& step) { return drawn(step.side); },
      [&](const rule::SampleJoint& step) {
        return coupled({.kind = lang::Strategy::Kind::Table, .rows = step.rows});
      },
      [&](const rule::Swap& step) {
        return fmt::format("{} statement {} moves to place {}", name_of(step.side), step.from + 1, step.to + 1);
      },
      [&](const rule::Split& step) { return to_string(step.condition); },
      [&](const rule::SampleMap& step) {
        return coupled(step.side == lang::Side::Left
                           ? lang::Strategy{.kind = lang::Strategy::Kind::Map, .map = step.map}
                           : lang::Strategy{.kind = lang::Strategy::Kind::Inverse, .inverse = step.map});
      },
      [&](const rule::SampleMonotone&) { return coupled({.kind = lang::Strategy::Kind::Monotone}); },
      [&](const rule::SampleMaximal&) { return coupled({.kind = lang::Strategy::Kind::Maximal}); },
      [&](const rule::SampleAtCost& step) { return coupled({.kind = lang::Strategy::Kind::Map, .map = step.map}); },
      [&](const rule::CallAtCost& step) { return step.by->name; },
      [&](const rule::WhileLed& step) { return to_string(lang::all_of(terms_of(step.invariant))); },
      [&](const rule::Call& step) { return step.by->name; }};
  std::string text = std::visit(describe, proof.step->rule);
  if (const kernel::Potentials* potentials = proof.step->potentials()) {
    for (const kernel::Potential& each : *potentials)
      text += "; potential " + to_string(each.value) + (each.bound ? ", bounded by " + to_string(each.bound) : "");
  }
  return text;
}

std::string law_of(const rule::Carried& loop) {
  return fmt::format("{} ~~ {}", to_string(lang::tuple(loop.state)), to_string(loop.law));
}

std::string parameters_of(const kernel::Justified& proof) {
  return std::visit(
      Overloaded{
          [&](const rule::Path& step) {
            return fmt::format("distance {}, rate {}, within {}", to_string(proof.path->distance),
                               to_string(step.rate), to_string(lang::all_of(terms_of(step.invariant))));
          },
          [&](const rule::KeepCalls& step) {
            return join(mapped(joined(step.callees.left, step.callees.right), std::mem_fn(&lang::Program::name)),
                        ", ");
          },
          [](const rule::Direct&) { return std::string(); }, [](const rule::Via&) { return std::string(); },
          [](const rule::BoundedValues& step) { return "the potentials stay within " + to_string(step.limit); },
          [](const rule::BoundedMoves& step) { return "the potentials move by " + to_string(step.limit); },
          [](const rule::Fading& step) {
            return fmt::format("variant {} up to {} / potential", to_string(step.progress.variant),
                               to_string(step.progress.ceiling));
          },
          [](const rule::Carrying& step) { return join(mapped(step.loops, law_of), "; "); },
          [](const rule::Mixing& step) { return step.near->name + ", " + step.law->name; },
          [](const rule::Event& step) { return to_string(lambda(step.event.parameter, step.event.body)); },
          [](const rule::Ratio& step) {
            const auto callees = mapped(step.callees.left, std::mem_fn(&lang::Program::name));
            return join(
                joined(step.rare != nullptr ? std::vector{"but for the runs of " + step.rare->name}
                                            : std::vector<std::string>(),
                       mapped(callees, [](const std::string& each) { return "with the calls of " + each; })),
                "; ");
          },
          [](const rule::RatioOfLaws& step) {
            return to_string(step.masses.left) + " against " + to_string(step.masses.right);
          },
          [](const rule::Defer& step) {
            return to_string(on_side(step.table, step.side)) + " as " + step.fresh.name();
          },
          [](const rule::FewRounds&) { return std::string("the potentials may have any sign"); }},
      proof.by->rule);
}

class Tree {
  /// The first and the last of some lines in a row.
  using Run = std::pair<std::size_t, std::size_t>;

 public:
  Tree(const Entry& entry, const lang::Coupling& coupling, std::string anchor)
      : anchor_(std::move(anchor)), coupling_(coupling) {
    for (std::size_t i = 0; i < entry.document.lines.size(); ++i) {
      const emitter::Origin& origin = entry.document.lines[i].origin;
      if (origin.theorem != coupling.name) continue;
      std::vector<Run>& runs = origin.step ? lines_[*origin.step] : rest_;
      if (runs.empty() || runs.back().second != i) runs.emplace_back(i + 1, i);
      ++runs.back().second;
    }
  }

  std::string html(const kernel::Justified& proof) {
    const kernel::Justification& by = *proof.by;
    if (by.is<rule::Direct>()) return list({}, proof.premises);
    const std::vector<kernel::Proof> none;
    if (proof.then) {
      const std::string first = list({item(by.shape().name, parameters_of(proof), by.span, none, steps_++)}, none);
      return first + html(*proof.then);
    }
    const std::vector<kernel::Proof>& premises = by.is<rule::Via>() ? none : proof.premises;
    return list({item(by.shape().name, parameters_of(proof), by.span, premises, steps_++)}, premises);
  }

 private:
  /// The last premise carries on in the same list, so that a long proof does not drift to the right.
  std::string list(std::vector<Fields> items, std::span<const kernel::Proof> premises) {
    for (; !premises.empty(); premises = premises.back().premises) {
      const kernel::Proof& last = premises.back();
      items.push_back(item(last.step->shape().name, parameters_of(last), last.step->span, last.premises, steps_++));
    }
    return fill_template("bundle/steps.html", {{"steps", items}});
  }

  Fields item(const char* rule, const std::string& parameters, const Span& place,
              const std::vector<kernel::Proof>& premises, std::size_t number) {
    constexpr std::size_t most_links = 4;
    // A rule about the whole theorem ends the proof. A step that shares a line with the next has none of its own.
    std::vector<Run> runs = lines_.contains(number) ? lines_[number] : std::vector<Run>();
    if (runs.empty() && number == 0 && !rest_.empty()) runs = {rest_.back()};
    runs.resize(std::min(runs.size(), most_links));
    const auto links = mapped(runs, [](const Run& run) {
      return Fields{{"first", std::to_string(run.first)},
                    {"range", run.first == run.second ? std::to_string(run.first)
                                                      : fmt::format("{}–{}", run.first, run.second)}};
    });
    const Span& span = place.line > 0 ? place : coupling_.span;
    std::string inner;
    for (std::size_t i = 0; i + 1 < premises.size(); ++i) inner += list({}, {&premises[i], 1});
    return {{"rule", std::string(rule)},
            {"parameters", escape_markup(as_written(coupling_, parameters))},
            {"anchor", anchor_},
            {"file", span.file == 0 ? "" : fmt::format("-import{}", span.file)},
            {"line", std::to_string(span.line)},
            {"folds", premises.size() >= 2},
            {"is_printed", !links.empty()},
            {"links", links},
            {"inner", inner}};
  }

  std::string anchor_;
  const lang::Coupling& coupling_;
  /// By step; and those of the theorem that belong to none.
  std::map<std::size_t, std::vector<Run>> lines_;
  std::vector<Run> rest_;
  std::size_t steps_ = 0;
};

std::vector<Fields> in_html(const Passages& passages, const lang::Spec& spec) {
  return mapped(passages, [&](const Passage& each) {
    if (each.program != nullptr)
      return Fields{{"program", true}, {"text", escape_markup(to_string(*each.program, exactly_in(spec)))}};
    return Fields{{each.kind == Passage::Kind::Prose ? "prose" : "display", true}, {"text", each.text}};
  });
}

Fields theorem_in_html(const Entry& entry, const check::Result& result, const std::string& anchor) {
  const lang::Spec& spec = *entry.report.spec;
  Fields fields = {
      {"name", escape_markup(result.name)},
      {"kind", std::string(title_of(result))},
      {"scripted", !result.scripts.empty()},
      {"scripts", escape_markup(join(std::vector(result.scripts.begin(), result.scripts.end()), ", "))}};
  if (result.coupling == nullptr) {
    const lang::Fact& lemma = *result.fact;
    const auto idea =
        mapped(lemma.proof ? idea_of(spec, *lemma.proof, mathml()) : Pieces(), [](const std::string& each) {
          return Fields{{"text", each}};
        });
    fields.values.insert({{"statement", in_html(statement_of(spec, lemma, mathml()), spec)},
                          {"has_idea", !idea.empty()},
                          {"idea", idea}});
    return fields;
  }
  const lang::Coupling& coupling = *result.coupling;
  const kernel::Justified proof = justify(entry.report.certificate.justifications.at(coupling.name), coupling);
  fields.values.insert({{"statement", in_html(statement_of(spec, coupling, mathml()), spec)},
                        {"is_derived", true},
                        {"has_idea", true},
                        {"idea", mapped(idea_of(spec, proof.restated ? *proof.restated : coupling, proof, mathml()),
                                        [](const std::string& each) {
                                          return Fields{{"text", each}};
                                        })},
                        {"tree", Tree(entry, coupling, anchor).html(proof)}});
  return fields;
}

Fields section(const Entry& entry, const std::string& anchor) {
  const lang::Spec& spec = *entry.report.spec;
  std::vector<Fields> imports;
  for (const Source& each : entry.report.imported.sources) {
    imports.push_back(
        {{"name", escape_markup(spec.imports[imports.size()].name)},
         {"lines", listing(lines_of(each.text()), fmt::format("{}-import{}-cpl", anchor, imports.size() + 1))}});
  }
  return {{"stem", escape_markup(entry.stem)},
          {"anchor", anchor},
          {"theorems", mapped(filtered(entry.report.results,
                                       [&](const check::Result& each) { return !is_in_library(spec, each.span); }),
                              [&](const check::Result& each) { return theorem_in_html(entry, each, anchor); })},
          {"imports", imports},
          {"as_checked", escape_markup(join(declarations_of(spec), "\n"))},
          {"spec_lines", listing(lines_of(entry.report.source->text()), anchor + "-cpl")},
          {"proof_lines", listing(lines_of(entry.document.text()), anchor + "-ec")}};
}

}  // namespace

std::string escape_markup(std::string_view text) {
  static const std::map<char, std::string_view> entities = {
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
  std::string out;
  for (const char byte : text) {
    const auto entity = entities.find(byte);
    const bool control = static_cast<unsigned char>(byte) < ' ' && byte != '\n' && byte != '\t';
    out += entity != entities.end() ? entity->second : std::string_view(control ? " " : &byte, 1);
  }
  return out;
}

std::string report_html(const std::vector<Entry>& entries, const std::string& checked_by) {
  std::size_t number = 0;
  return fill_template("bundle/report.html", {{"checked_by", escape_markup(checked_by)},
                                              {"specs", mapped(entries, [&](const Entry& entry) {
                                                 return section(entry, fmt::format("s{}", ++number));
                                               })}});
}

}  // namespace couplet::artifact
