#include "loop_places.hpp"

#include <fmt/core.h>

#include "couplet/support/text.hpp"

namespace couplet::syntax {

LoopPlaces::LoopPlaces(const lang::Coupling& coupling) : coupling_(coupling) {
  for (const Side side : lang::both_sides) {
    const lang::Block loops = statements_of<lang::form::While>(coupling.programs[side]->body);
    for (const auto& loop : loops) loops_[side][loop->label] = loop.get();
  }
}

void LoopPlaces::add_label(const Node& name, Side side, const lang::Statement* loop) {
  if (!loops_[side].emplace(name.text, loop).second)
    throw InputError(name.span, "duplicate", fmt::format("there is already a loop called `{}`", name.text));
}

LoopPair LoopPlaces::place_of(const Node& node) const {
  return node.find("place") != nullptr ? named_place(node.get("place")) : only_place(node);
}

std::string LoopPlaces::program_on(Side side) const {
  return coupling_.is_claim() ? "the program" : fmt::format("the {} program", name_of(side));
}

std::optional<std::string> LoopPlaces::label_on(const std::string& name, Side side) const {
  if (loops_[side].contains(name)) return name;
  return name == "loop" && loops_[side].size() == 1 ? std::optional(loops_[side].begin()->first) : std::nullopt;
}

std::string LoopPlaces::resolve(const Node& name, Side side) const {
  if (const auto label = label_on(name.text, side)) return *label;
  const auto labels = Globals::keys_of(loops_[side]);
  const char* forms =
      coupling_.is_claim() ? "" : "; write `at L ~ M` for a pair, or `at L{1}` for a loop that runs alone";
  throw InputError(name.span, "unknown-name",
                   fmt::format("{} has no loop called `{}`", program_on(side), name.text),
                   {labels.empty() ? "it has no loops" : "it has " + listed(labels, "and") + forms});
}

LoopPair LoopPlaces::named_place(const Node& place) const {
  const auto names = place.all("name");
  if (coupling_.is_claim()) {
    if (names.size() == 1 && place.find("sideTag") == nullptr) return {resolve(*names[0], Side::Left), ""};
    throw InputError(place.span, "side", "a claim is about one program, so its loops have no side",
                     {fmt::format("write `at {}:`", names[0]->text)});
  }
  LoopPair pair;
  for (const Side side : lang::both_sides) {
    const Node* tag = place.find("sideTag");
    if (tag == nullptr || read_side(*tag) == side)
      pair[side] = resolve(side == Side::Left ? *names.front() : *names.back(), side);
  }
  return pair;
}

LoopPair LoopPlaces::only_place(const Node& node) const {
  if (loops_.left.empty() && loops_.right.empty())
    throw InputError(node.span, "hint",
                     coupling_.is_claim() ? "the program has no loop" : "neither program has a loop");
  LoopPair pair;
  for (const Side side : lang::both_sides) {
    if (loops_[side].size() > 1) {
      throw InputError(node.span, "hint",
                       fmt::format("{} has several loops, so this must say which one it is for", program_on(side)),
                       {fmt::format("write `{} at L: ...`; the loops are {}", node.text,
                                    listed(Globals::keys_of(loops_[side]), "and"))});
    }
    if (!loops_[side].empty()) pair[side] = loops_[side].begin()->first;
  }
  return pair;
}

View LoopPlaces::view_at(const LoopPair& pair) const {
  View view = {{}, coupling_.is_claim()};
  for (const Side side : lang::both_sides) {
    const lang::Program& program = *coupling_.programs[side];
    const Terms assigned =
        pair[side].empty() ? program.variables : assigned_before(program, loops_[side].at(pair[side]));
    view.frames[side] = Frame::of(program, assigned, "when the loop starts");
  }
  return view;
}

}  // namespace couplet::syntax
