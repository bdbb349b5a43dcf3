#include "couplet/check/judge.hpp"

#include "couplet/surface/names.hpp"
#include "couplet/surface/steps.hpp"

namespace couplet::check {
namespace {

std::vector<std::string> theorems_in(const lang::Spec& spec, const emitter::Selection& selection) {
  std::vector<std::string> names;
  for (const lang::Fact& fact : spec.facts) {
    if (!fact.assumed && !selection.omitted.contains(fact.name)) names.push_back(fact.name);
  }
  for (const auto& entry : selection.couplings) names.push_back(entry.first->name);
  return names;
}

/// Leaves out each theorem that rests on one which is left out.
void drop_stranded(const lang::Spec& spec, emitter::Selection& selection) {
  const auto is_gone = [&](const lang::Item* each) { return selection.omitted.contains(each->name); };
  for (std::size_t before = 0; before != selection.omitted.size();) {
    before = selection.omitted.size();
    for (const lang::Fact& fact : spec.facts) {
      if (std::ranges::any_of(theorems_named_by(fact), is_gone)) selection.omitted.insert(fact.name);
    }
    for (const auto& coupling : spec.couplings) {
      const auto chosen = selection.couplings.find(coupling.get());
      const auto is_unchosen = [&](const auto& used) { return !selection.couplings.contains(used.first); };
      if (chosen != selection.couplings.end() && !selection.omitted.contains(coupling->name) &&
          std::ranges::none_of(couplings_used(*chosen->second, *coupling), is_unchosen) &&
          std::ranges::none_of(theorems_named_by(*coupling), is_gone))
        continue;
      selection.omitted.insert(coupling->name);
      selection.couplings.erase(coupling.get());
    }
  }
}

emitter::Origin origin_of(const emitter::Document& document, const driver::Transcript::Error& error) {
  const auto line = static_cast<std::size_t>(error.last_line);
  return line >= 1 && line <= document.lines.size() ? document.lines[line - 1].origin : emitter::Origin();
}

}  // namespace

Rulings judge(const lang::Spec& spec, const std::string& source_name, emitter::Selection selection,
              const driver::Installation& installation, driver::RunOptions options) {
  Rulings rulings;
  drop_stranded(spec, selection);
  for (auto open = theorems_in(spec, selection); !open.empty(); open = theorems_in(spec, selection)) {
    emitter::Document document;
    try {
      const Deadline deadline(options.time_limit * open.size());
      document = emit(spec, source_name, selection);
    } catch (const Stopped& why) {
      for (const std::string& name : open) {
        rulings.theorems[name] = {.result = driver::Run::Result::Unknown,
                                  .message = std::string("no proof was written for EasyCrypt: ") + why.what()};
      }
      break;
    }
    const driver::Run run = run_easycrypt(installation, document.text(), axiom_count(spec), options);
    const emitter::Origin origin = origin_of(document, run.error);
    Ruling ruling = {run.result, run.cached, run.error.unproved() ? origin.blames : std::vector<kernel::Blame>(),
                     origin.span, run.error.message};
    options.provers_work = options.provers_work || run.error.unproved();
    if (ruling.result != driver::Run::Result::Rejected || origin.theorem.empty()) {
      for (const std::string& name : open) rulings.theorems[name] = ruling;
      break;
    }
    // One call of the provers stood for several obligations. Apart, they show which fails, or all pass.
    if (run.error.unproved() && selection.detailed.insert(origin.theorem).second) continue;
    rulings.theorems[origin.theorem] = ruling;
    selection.omitted.insert(origin.theorem);
    drop_stranded(spec, selection);
  }
  rulings.selection = std::move(selection);
  return rulings;
}

}  // namespace couplet::check
