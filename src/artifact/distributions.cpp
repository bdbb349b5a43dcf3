// Distributions as a paper would print them.
#include "couplet/surface/print.hpp"

#include "formulas.hpp"

namespace couplet::artifact {

std::string Formulas::orders(const Term& size) const {
  return notation_.lowered(notation_.letter({"\\mathcal{S}", "𝒮"}), (*this)(size));
}

std::string Formulas::distance(const std::string& first, const std::string& second) const {
  return notation_.row({notation_.lowered(notation_.name("d"), notation_.word("TV", false)),
                        notation_.fenced('(', listed({first, second}))});
}

std::string Formulas::operator()(const std::vector<lang::Row>& rows) const {
  return notation_.cases(mapped(rows, [&](const lang::Row& row) {
    return std::pair((*this)(row.value),
                     notation_.row({notation_.word("with", true), notation_.word("chance", false),
                                    notation_.letter({"\\;", " "}), (*this)(row.weight)}));
  }));
}

std::string Formulas::definition_of(const lang::Distribution& distribution) const {
  const Formulas& self = *this;
  if (!distribution.is_compound()) return self(distribution.rows());
  const lang::Compound compound = parts_of(distribution);
  const auto called = [&](const char* name, const Pieces& arguments) {
    return notation_.row({notation_.word(name, false), notation_.fenced('(', listed(arguments))});
  };
  const lang::Distribution& part = compound.parts[0];
  if (distribution.is(lang::Distribution::Kind::Maximal))
    return called("Maximal", {self(part), self(compound.parts[1])});
  if (distribution.is(lang::Distribution::Kind::Weighted))
    return called("Weighted", {self(part), self(lambda(compound.bound, compound.terms[0]))});
  const Term index = lang::printable({compound.bound, lang::tuple(joined(compound.terms, part.args))}).parameter;
  return notation_.row(
      {notation_.big({"\\bigotimes", "⨂"}, related(self(index), sign::equal, self(compound.terms[0])),
                     self(compound.terms[1])),
       self(part.at({{compound.bound, index}}))});
}

std::string Formulas::operator()(const lang::Distribution& distribution) const {
  using Shape = lang::Distribution::Kind;
  const Terms& args = distribution.args;
  switch (distribution.kind) {
    case Shape::Coin: return applied(notation_.word("Bern", false), {lang::real({1, 2})});
    case Shape::Range: return notation_.row({notation_.word("Unif", false), range(args[0], args[1])});
    case Shape::Bernoulli: return applied(notation_.word("Bern", false), args);
    case Shape::Geometric: return applied(notation_.word("Geom", false), args);
    case Shape::Poisson: return applied(notation_.word("Poisson", false), args);
    case Shape::Laplace: return applied(notation_.word("Lap", false), args);
    case Shape::Binomial: return applied(notation_.word("Bin", false), args);
    case Shape::Permutation:
      return notation_.row({notation_.word("Unif", false), notation_.fenced('(', orders(args[0]))});
    case Shape::Unknown: return applied(notation_.name(distribution.masses->name), args);
    case Shape::Table:
    case Shape::Each:
    case Shape::Weighted:
    case Shape::Maximal: break;
  }
  return distribution.table->declared ? applied(notation_.name(distribution.table->name), args)
                                      : definition_of(distribution);
}

}  // namespace couplet::artifact
