// Terms as Z3 expressions, and Z3's values as terms.
#pragma once

#include <z3++.h>

#include "couplet/trusted/logic/polynomial.hpp"

#include "axioms.hpp"

namespace couplet::smt {

class Encoder {
 public:
  explicit Encoder(z3::context& context) : context_(context) {}

  z3::expr encode(const Term& term);
  /// Quantified over the variables of its trigger.
  z3::expr encode(const Axiom& axiom);
  /// No term if the value is irrational or otherwise has no syntax.
  Term decode(const z3::expr& value, const lang::Type& type);

 private:
  struct Sort {
    z3::sort sort;
    std::vector<z3::func_decl> constructors = {};
    std::vector<z3::func_decl> selectors = {};
  };

  const Sort& sort_of(const lang::Type& type);
  Sort declare(const lang::Type& type);
  z3::expr uninterpreted(const std::string& name, const Term& term, const z3::expr_vector& args);
  z3::expr monomial(Terms factors, const lang::Type& type);
  z3::expr multiplied_out(const Term& product);
  z3::expr translate(const Term& term);
  z3::expr translate_binding(const Term& term);
  z3::expr translate_operator(const Term& term, const z3::expr_vector& args);

  z3::context& context_;
  std::size_t depth_ = 0;
  std::map<std::string, Sort> sorts_;
  std::unordered_map<Term, std::size_t> variables_;
  std::unordered_map<Term, std::size_t> shapes_;
  std::unordered_map<Term, z3::expr> encoded_;
  std::map<const Axiom*, z3::expr> encoded_axioms_;
  logic::Ring ring_;
};

}  // namespace couplet::smt
