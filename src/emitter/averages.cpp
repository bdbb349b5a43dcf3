// The proof of a mean over one draw: a lemma for each step by which the kernel has worked it out.
#include "couplet/trusted/lang/averages.hpp"

#include <fmt/core.h>

#include "arguments.hpp"
#include "distributions.hpp"

namespace couplet::emitter {
namespace {

using lang::Average;
using Shape = lang::Distribution::Kind;

/// Each lemma is given all its arguments, so EasyCrypt has only to see that its conclusion is the goal.
class AverageWriter {
 public:
  AverageWriter(Emitter& emitter, lang::Distribution law, std::string proper, Printer printer, const Origin& where)
      : emitter_(emitter),
        law_(std::move(law)),
        proper_(std::move(proper)),
        print_(std::move(printer)),
        where_(where) {}

  /// For a goal of `Steps.has_average`.
  [[nodiscard]] Script write(const Average& average) const {
    append(emitter_.needs.terms, {average.value, average.mean});
    switch (average.kind) {
      case Average::Kind::Listed: return chained({{"apply Averaging.of_finite.", where_}}, listed(average));
      case Average::Kind::Constant: return filled("constant", {{"value", atom(average.value)}, {"whole", whole()}});
      case Average::Kind::Point: return point(average);
      case Average::Kind::Same: return restated(average);
      case Average::Kind::Plus: return linear("plus", average);
      case Average::Kind::Times: return linear("times", average);
      case Average::Kind::Choice: return linear("choice", average);
      case Average::Kind::Series: return series(average);
      case Average::Kind::Cell: return cell(average);
      case Average::Kind::Weighted: return weighted(average);
      case Average::Kind::Agreeing: break;
    }
    throw std::logic_error("a mean over a maximal coupling is written in another way");
  }

  /// For a goal of `Means.has_mean`.
  [[nodiscard]] Script listed(const Average& average) const {
    static const std::map<Shape, std::string> lemmas = {{Shape::Coin, "Means.mean_coin"},
                                                        {Shape::Range, "Means.mean_range"},
                                                        {Shape::Bernoulli, "Means.mean_biased"},
                                                        {Shape::Binomial, "Binomials.binomial_mean"}};
    if (law_.is(Shape::Table)) return filled("table", {{"rows", print_(law_.rows())}});
    if (law_.is(Shape::Unknown))
      return filled(
          "unknown",
          {{"values", join(mapped(values_of(law_.type()), [&](const Term& each) { return print_(each); }), "; ")}});
    std::vector<std::string> words = mapped(law_.args, [&](const Term& each) { return atom(each); });
    words.push_back(number(average));
    if (!law_.is(Shape::Coin)) words.push_back(proper_);
    return {{fmt::format("exact ({} {}).", lemmas.at(law_.kind), join(words, " ")), where_}};
  }

 private:
  [[nodiscard]] std::string atom(const Term& term) const { return print_(term, Printer::Atom); }
  [[nodiscard]] std::string number(const Average& average) const {
    return print_(lang::Lambda{average.sample, average.value});
  }
  [[nodiscard]] std::string function_of(const Terms& variables, const Term& body) const {
    Printer inner = print_;
    for (const Term& each : variables) inner.bind(each, {body});
    return fmt::format("(fun{} => {})", inner.declarations(variables), inner(body));
  }
  [[nodiscard]] std::string whole() const {
    return fmt::format("({} {})", lemmas_of(emitter_, law_, print_).lossless, proper_);
  }
  [[nodiscard]] Script filled(const std::string& name, Fields fields, Parts parts = {}) const {
    fields.values.insert({{"law", print_(law_, true)}, {"proper", proper_}});
    return fill("averages/" + name, std::move(fields), where_, std::move(parts));
  }
  /// The fields for showing that two forms of a number agree at each sample.
  [[nodiscard]] Fields pointwise(const Average& average, Fields fields) const {
    fields.values.insert({{"number", number(average)},
                          {"sample", Printer(print_).introduce(average.sample)},
                          {"laws", join(operator_laws(emitter_, {average.value}), " ")}});
    return fields;
  }

  [[nodiscard]] Script point(const Average& average) const {
    const Term& value = average.terms[0];
    return filled("point",
                  pointwise(average, {{"terms", atoms(joined(average.terms, {law_.mass(value)}), print_)},
                                      {"whole", whole()},
                                      {"mass", lemmas_of(emitter_, law_, print_).mass + " " + atom(value)}}));
  }

  [[nodiscard]] Script restated(const Average& average) const {
    const Average& other = average.parts[0];
    return filled("same", pointwise(average, {{"other", number(other)}}), {{"rest", write(other)}});
  }

  [[nodiscard]] Script linear(const std::string& lemma, const Average& average) const {
    std::vector<std::string> words = mapped(average.terms, [&](const Term& each) { return atom(each); });
    for (const Average& part : average.parts) words.push_back(number(part));
    for (const Average& part : average.parts) words.push_back(atom(part.mean));
    return filled("linear", {{"lemma", lemma}, {"arguments", join(words, " ")}},
                  {{"first", average.parts.size() > 1 ? write(average.parts[0]) : Script()},
                   {"rest", write(average.parts.back())}});
  }

  [[nodiscard]] Script series(const Average& average) const {
    const Term& sum = average.value.is(Op::ToReal) ? average.value.arg(0) : average.value;
    const Term& index = average.terms[0];
    AverageWriter inner = *this;
    const Fields fields = {{"lemma", std::string(sum.is(Op::Count)          ? "count"
                                                 : sum.type().is(Kind::Int) ? "ints"
                                                                            : "reals")},
                           {"ends", atoms(slice(sum.args(), 0, 2), print_)},
                           {"terms", function_of({average.sample, index}, sum.body_at({index}))},
                           {"means", function_of({index}, average.parts[0].mean)},
                           {"index", inner.print_.introduce(index)}};
    return filled("series", fields, {{"rest", inner.write(average.parts[0])}});
  }

  [[nodiscard]] Script cell(const Average& average) const {
    const lang::Compound table = parts_of(law_);
    const Term& index = average.terms[0];
    const Term& held = average.terms[1];
    // With the reading of cells as an argument, the lemma itself says what is read once one is written.
    const Term read = lang::unique_variable("read", Type::compound(Kind::Function, {Type::integer(), held.type()}));
    const Term reading = rewrite(average.value, [&](const Term& part) {
      return part.is(Op::Select) && part.arg(0) == average.sample ? lang::apply(Op::Apply, {read, part.arg(1)})
                                                                  : part;
    });
    AverageWriter given = *this;
    AverageWriter drawn = *this;
    const std::string inside = drawn.print_.fresh("inside");
    drawn.law_ = table.parts[0].at({{table.bound, index}});
    drawn.proper_ = cell_is_proper(table, proper_, atom(index), inside);
    const Fields fields = {{"table", compound_arguments(table, print_)},
                           {"index", atom(index)},
                           {"number", function_of({read, average.sample}, reading)},
                           {"given", function_of({held}, average.parts[0].mean)},
                           {"mean", atom(average.parts[1].mean)},
                           {"finite", finite_tactic(emitter_, law_, proper_, print_)},
                           {"inside", inside},
                           {"whole", drawn.whole()},
                           {"held", given.print_.introduce(held)}};
    return filled("cell", fields,
                  {{"first", given.write(average.parts[0])}, {"rest", drawn.write(average.parts[1])}});
  }

  [[nodiscard]] Script weighted(const Average& average) const {
    const lang::Compound weighting = parts_of(law_);
    AverageWriter base = *this;
    base.law_ = weighting.parts[0];
    base.proper_ = base.print_.fresh("base");
    const Fields fields = {{"base", base.proper_},
                           {"weighed", base.print_.fresh("weighed")},
                           {"weights", compound_lemma(emitter_, law_, "weights", print_)},
                           {"weighting", compound_arguments(weighting, print_)},
                           {"number", number(average)},
                           {"means", atoms({average.parts[0].mean, average.parts[1].mean}, print_)}};
    return filled("weighted", fields,
                  {{"first", base.write(average.parts[0])}, {"rest", base.write(average.parts[1])}});
  }

  Emitter& emitter_;
  lang::Distribution law_;
  /// A term which shows that it is proper.
  std::string proper_;
  Printer print_;
  const Origin& where_;
};

}  // namespace

Script emit_average(Emitter& emitter, const lang::Distribution& law, const lang::Lambda& value,
                    const std::string& proper, const Printer& printer, const Origin& where) {
  const Average average = average_of(law, value.parameter, value.body).value();
  const AverageWriter writer(emitter, law, proper, printer, where);
  if (average.kind == Average::Kind::Listed) return writer.listed(average);
  if (!law.is_finite()) return writer.write(average);
  return joined(fill("averages/finite", {{"finite", finite_tactic(emitter, law, proper, printer)}}, where),
                writer.write(average));
}

}  // namespace couplet::emitter
