#include "table.hpp"

#include <charconv>

#include "couplet/syntax/read.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/operators.hpp"

namespace couplet::certificate {
namespace {

using lang::Op;
using lang::Term;

/// The last two occur in no proof.
const std::vector<std::string_view> operator_names =
    mapped(slice(lang::operators(), 0, static_cast<std::size_t>(Op::Member)), std::mem_fn(&lang::Operator::name));
constexpr std::array<std::string_view, 4> side_names = {"left", "right", "own", "logical"};

template <class Names>
std::size_t place_among(const Names& names, std::string_view name) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw malformed("an argument holds a word that has no meaning there");
  return static_cast<std::size_t>(found - names.begin());
}

/// No spec writes the type of a function or of a run.
lang::Type read_type(const std::string& text, const lang::Spec& spec) {
  for (const lang::Type& plain : {lang::Type::boolean(), lang::Type::integer(), lang::Type::real()}) {
    if (text == to_string(plain)) return plain;
  }
  const std::size_t arrow = std::min(text.find(" -> "), text.find(" ~> "));
  if (arrow == std::string::npos) return syntax::read_type(text, {spec});
  return lang::Type::compound(
      text[arrow + 1] == '-' ? lang::Kind::Function : lang::Kind::Run,
      {syntax::read_type(text.substr(0, arrow), {spec}), syntax::read_type(text.substr(arrow + 4), {spec})});
}

lang::Rational read_rational(std::string_view text) {
  lang::Rational value;
  if (value.set_str(std::string(text), 10) != 0 || value.get_den() == 0) throw malformed("a number is not one");
  return value;
}

}  // namespace

std::string TableWriter::number_of(const lang::Type& type) {
  add_unique(types, to_string(type));
  return std::to_string(std::ranges::find(types, to_string(type)) - types.begin());
}

std::string TableWriter::number_of(const Term& term) {
  if (const auto found = numbers_.find(term); found != numbers_.end()) return std::to_string(found->second);
  std::string line(operator_names.at(static_cast<std::size_t>(term.op())));
  const auto add = [&](std::string_view word) { (line += " ") += word; };
  if (term.is(Op::Literal) || term.is(Op::Variable) || term.is(Op::Nil)) add(number_of(term.type()));
  if (term.is(Op::Literal)) add(term.value().get_str());
  if (term.is(Op::Variable)) add(term.index() != 0 ? "new" : side_names.at(static_cast<std::size_t>(term.side())));
  if (term.is(Op::Call) && term.function().original != nullptr) line = "sealed";
  if (is_mass(term)) line = "mass";
  if (term.is(Op::Variable) || term.is(Op::Call)) add(term.name());
  if (term.is(Op::Project)) add(std::to_string(term.index()));
  for (const Term& part : joined(term.binders(), term.args())) add(number_of(part));
  numbers_.emplace(term, lines.size());
  lines.push_back(std::move(line));
  return std::to_string(lines.size() - 1);
}

std::string_view Words::word() {
  if (ended()) throw malformed("a line of an argument is too short");
  const std::string_view first = rest_.substr(0, rest_.find(' '));
  rest_.remove_prefix(std::min(rest_.size(), first.size() + 1));
  return first;
}

std::size_t Words::number(std::size_t limit) {
  const std::string_view digits = word();
  std::size_t value = limit;
  if (std::from_chars(digits.begin(), digits.end(), value).ptr != digits.end() || value >= limit)
    throw malformed("an argument names a line that does not come before");
  return value;
}

TableReader::TableReader(const Json& json, const lang::Spec& spec) : spec_(spec) {
  constexpr std::size_t deepest = 20 * limits::expression_depth;
  for (const std::string text : json.at("types")) types_.push_back(read_type(text, spec));
  for (const Json& line : json.at("terms")) {
    const Term& term = terms_.emplace_back(read(Words(line.get_ref<const std::string&>())));
    if (term.depth() > deepest || term.type().size() > limits::type_size * limits::type_size)
      throw malformed("a term of an argument is larger than any proof needs");
  }
}

lang::Terms TableReader::terms(Words& words) const {
  lang::Terms all;
  while (!words.ended()) all.push_back(term(words));
  return all;
}

const lang::Function& TableReader::function(std::string_view name, bool is_mass) const {
  const auto found = std::ranges::find_if(
      spec_.functions, [&](const auto& each) { return each->name == name && each->is_mass == is_mass; });
  if (found == spec_.functions.end())
    throw malformed("an argument names a function that the spec does not declare");
  return **found;
}

Term TableReader::read(Words words) const {
  const std::string_view head = words.word();
  const Op op = head == "sealed" || head == "mass" ? Op::Call : static_cast<Op>(place_among(operator_names, head));
  if (op == Op::Call) {
    const lang::Function& called = function(words.word(), head == "mass");
    if (head == "sealed" && !called.sealed) throw malformed("an argument seals a function that cannot be");
    return lang::call(head == "sealed" ? *called.sealed : called, terms(words));
  }
  if (op == Op::Project) {
    const std::size_t index = words.number(limits::type_size * limits::type_size);
    return lang::project(term(words), index);
  }
  if (op == Op::Literal || op == Op::Variable || op == Op::Nil) {
    const lang::Type& its_type = type(words);
    if (op == Op::Literal) return lang::literal(read_rational(words.word()), its_type);
    if (op == Op::Nil) return lang::nil(its_type.is(lang::Kind::List) ? its_type.element() : its_type);
    const std::string_view side = words.word();
    const std::string name(words.rest());
    return side == "new" ? lang::unique_variable(name, its_type)
                         : lang::variable(name, static_cast<lang::Side>(place_among(side_names, side)), its_type);
  }
  const lang::Terms parts = terms(words);
  const std::size_t bound = op < Op::Let ? 0 : op == Op::Match ? 2 : 1;
  if (parts.size() < bound + (op == Op::Match || op == Op::Let ? 2 : 1))
    throw malformed("a term has too few parts");
  return bound == 0 ? lang::apply(op, parts)
                    : lang::binding(op, slice(parts, 0, bound), without_first(parts, bound));
}

}  // namespace couplet::certificate
