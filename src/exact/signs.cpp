#include "signs.hpp"

#include "couplet/trusted/base/collections.hpp"

namespace couplet::exact {
namespace {

using lang::Op;

/// A term is called plain if no number in its value is negative.
class Signs {
 public:
  Signs(const lang::Program& program, const Instance& instance, Evaluator& evaluator)
      : instance_(instance), evaluator_(evaluator), plain_(program.variables.begin(), program.variables.end()) {
    const Terms written = written_by(program.body);
    for (const Term& input : program.inputs) {
      const Term first =
          to_term(evaluator.closed(instance.inputs.at(on_side(input, lang::Side::Left))), input.type());
      if (!contains(written, input)) fixed_[input] = first;
      if (!is_plain(first)) plain_.erase(input);
    }
    // What is left are the variables to which every statement gives a plain value, as long as they all are plain.
    for (std::size_t before = 0; before != plain_.size();) {
      before = plain_.size();
      for_each_statement(program.body, [&](const lang::StatementPtr& each) {
        if (each->target() && !gives_plain(*each)) plain_.erase(each->target());
      });
    }
  }

  bool is_plain(const Term& term) {
    evaluator_.spend(1);
    const Terms& args = term.args();
    const auto plain = [&](const Term& each) { return is_plain(each); };
    if (!term.type().mentions(lang::Kind::Int) && !term.type().mentions(lang::Kind::Real)) return true;
    if (const std::optional<Rational> value = constant(term)) return *value >= 0;
    switch (term.op()) {
      case Op::Variable: return plain_.contains(term);
      case Op::Rank:
      case Op::Abs:
      case Op::Count:
      case Op::Exp:
      case Op::Sqrt:
      case Op::Factorial:
      case Op::Choose:
      case Op::Chance:
      case Op::Tail:
      case Op::Length: return true;
      case Op::Max: return std::ranges::any_of(args, plain);
      case Op::Mod: return plain(args[0]) || constant(args[1]).value_or(0) != 0;
      case Op::Power:
      case Op::Pow:
      case Op::Select: return plain(args[0]);
      case Op::Project: return plain(args[0].is(Op::Tuple) ? args[0].arg(term.index()) : args[0]);
      case Op::Store: return plain(args[0]) && plain(args[2]);
      case Op::Multiply: return args[0] == args[1] || std::ranges::all_of(args, plain);
      case Op::Let: return plain(term.body_at({args[0]}));
      case Op::Product:
      case Op::Sum: return plain(args[2]);
      case Op::Call: return is_mass(term) || is_plain_call(term);
      case Op::Add:
      case Op::Divide:
      case Op::Div:
      case Op::Min:
      case Op::ToReal:
      case Op::If:
      case Op::Tuple:
      case Op::Nil:
      case Op::Cons:
      case Op::Fill:
      case Op::Match: return std::ranges::all_of(without_first(args, term.is(Op::Match) ? 1 : 0), plain);
      default: return false;
    }
  }

 private:
  /// The value of a number that is the same throughout every run.
  std::optional<Rational> constant(const Term& term) {
    if (!term.type().is_number()) return std::nullopt;
    const Term known = substitute(term, fixed_);
    if (!reads_only(known, instance_.inputs) || mentions_side(known, lang::Side::Left)) return std::nullopt;
    const Value value = evaluator_.closed(known);
    return value.is_rounded() ? std::nullopt : std::optional(value.number());
  }

  bool is_plain_call(const Term& call) {
    const lang::Function& function = call.function();
    const Term& body = instance_.body_of(function);
    if (!function.shrinking) return is_plain(substitute(body, lang::bind(function.parameters, call.args())));
    // By induction on the calls, for any arguments.
    if (!recursing_.insert(&function).second) return true;
    const bool plain = is_plain(body);
    recursing_.erase(&function);
    return plain;
  }

  bool gives_plain(const lang::Statement& statement) {
    if (!statement.is<lang::form::Sample>()) return is_plain(statement.value());
    const lang::Distribution& law = statement.distribution();
    if (law.is(lang::Distribution::Kind::Laplace)) return false;
    if (law.is_infinite() || law.is(lang::Distribution::Kind::Binomial) ||
        law.is(lang::Distribution::Kind::Permutation))
      return true;
    if (law.is_compound()) return !law.type().mentions(lang::Kind::Int) && !law.type().mentions(lang::Kind::Real);
    if (law.is(lang::Distribution::Kind::Range)) return is_plain(law.args[0]);
    const auto rows =
        law.masses == nullptr
            ? law.rows()
            : rows_in(substitute(instance_.body_of(*law.masses),
                                 lang::bind(slice(law.masses->parameters, 0, law.args.size()), law.args)));
    return std::ranges::all_of(rows, [&](const lang::Row& row) { return is_plain(row.value); });
  }

  const Instance& instance_;
  Evaluator& evaluator_;
  lang::TermSet plain_;
  lang::Bindings fixed_;
  std::set<const lang::Function*> recursing_;
};

}  // namespace

bool is_never_negative(const Term& number, const lang::Program& program, const Instance& instance,
                       Evaluator& evaluator) {
  return Signs(program, instance, evaluator).is_plain(move_side(number, lang::Side::Left, lang::Side::Own));
}

}  // namespace couplet::exact
