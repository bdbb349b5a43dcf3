#include "couplet/kernel/derivation.hpp"

#include "couplet/support/collections.hpp"

namespace couplet::kernel {
namespace {

struct Shape {
  Rule rule;
  const char* name;
  std::size_t premises;
};

constexpr std::array<Shape, 17> shapes = {{
    {Rule::Skip, "skip", 0},
    {Rule::Assign, "assign", 1},
    {Rule::Sequence, "sequence", 2},
    {Rule::Conseq, "conseq", 1},
    {Rule::Case, "case", 2},
    {Rule::Absurd, "absurd", 0},
    {Rule::Remember, "remember", 1},
    {Rule::If, "if", 2},
    {Rule::IfOneSide, "if-one-side", 2},
    {Rule::While, "while", 2},
    {Rule::WhileOneSide, "while-one-side", 2},
    {Rule::Sample, "sample", 1},
    {Rule::SampleOneSide, "sample-one-side", 1},
    {Rule::SampleJoint, "sample-joint", 0},
    {Rule::Swap, "swap", 1},
    {Rule::Split, "split", 1},
    {Rule::Via, "via", 0},
}};

const Shape& shape_of(Rule rule) { return *std::ranges::find(shapes, rule, &Shape::rule); }

}  // namespace

const char* name_of(Rule rule) { return shape_of(rule).name; }
std::size_t premise_count(Rule rule) { return shape_of(rule).premises; }

std::optional<Rule> rule_named(std::string_view name) {
  const auto* found = std::ranges::find_if(shapes, [&](const Shape& shape) { return shape.name == name; });
  return found == shapes.end() ? std::nullopt : std::optional(found->rule);
}

Terms terms_of(const Formulas& formulas) {
  return mapped(formulas, [](const Formula& formula) { return formula.term; });
}

}  // namespace couplet::kernel
