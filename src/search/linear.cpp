#include "linear.hpp"

#include "couplet/trusted/base/deadline.hpp"

namespace couplet::search {
namespace {

constexpr unsigned prime_bits = 61;
constexpr std::uint64_t prime = (std::uint64_t{1} << prime_bits) - 1;

/// The dual simplex method. Each unknown, and the cost, is an affine function of the slacks of some rows, which are
/// 0 at the present vertex. So a row that has never been broken costs only its test.
class Tableau {
 public:
  explicit Tableau(const Numbers& costs) : size_(costs.size()), forms_(size_, Numbers(size_ + 1)) {
    for (std::size_t i = 0; i < size_; ++i) forms_[i][i] = 1;
    forms_.push_back(joined(costs, {Rational(0)}));
  }

  [[nodiscard]] Numbers vertex() const {
    return mapped(slice(forms_, 0, size_), [](const Numbers& form) { return form.back(); });
  }

  /// Moves to a vertex at which this row is 0. Returns false if it is negative wherever the others are not.
  bool enter(const Numbers& row) {
    Numbers slack(size_ + 1);
    slack.back() = row.back();
    for (std::size_t i = 0; i < size_; ++i) add_multiple(slack, row[i], forms_[i]);
    std::optional<std::size_t> best;
    const Numbers& cost = forms_.back();
    for (std::size_t i = 0; i < size_; ++i) {
      if (slack[i] > 0 && (!best || cost[i] * slack[*best] < cost[*best] * slack[i])) best = i;
    }
    if (!best) return false;
    const Rational pivot = slack[*best];
    for (Rational& each : slack) each /= -pivot;
    slack[*best] = 1 / pivot;
    for (Numbers& form : forms_) add_multiple(form, std::exchange(form[*best], 0), slack);
    return true;
  }

 private:
  static void add_multiple(Numbers& total, const Rational& factor, const Numbers& form) {
    for (std::size_t i = 0; sgn(factor) != 0 && i < form.size(); ++i) {
      if (sgn(form[i]) != 0) total[i] += factor * form[i];
    }
  }

  std::size_t size_;
  std::vector<Numbers> forms_;
};

}  // namespace

Residue::Residue(const Rational& number) : value_(mpz_fdiv_ui(number.get_num_mpz_t(), prime)) {
  if (number.get_den() != 1) *this = *this * Residue(Rational(number.get_den())).inverse();
}

Residue Residue::operator+(Residue other) const {
  other.value_ += value_;
  if (other.value_ >= prime) other.value_ -= prime;
  return other;
}

Residue Residue::operator-(Residue other) const {
  other.value_ = other.is_zero() ? 0 : prime - other.value_;
  return *this + other;
}

Residue Residue::operator*(Residue other) const {
  __extension__ using Wide = unsigned __int128;
  const Wide product = Wide{value_} * other.value_;
  Residue high;
  high.value_ = static_cast<std::uint64_t>(product >> prime_bits);
  other.value_ = static_cast<std::uint64_t>(product & prime) % prime;
  return high + other;
}

Residue Residue::inverse() const {
  mpz_class result;
  mpz_invert(result.get_mpz_t(), mpz_class(value_).get_mpz_t(), mpz_class(prime).get_mpz_t());
  return Residue(Rational(result));
}

std::optional<Rational> Residue::fraction() const {
  // Well below the square root of the prime, so that a residue seldom has such a fraction by chance.
  constexpr long largest = 1L << 29;
  std::pair<long, long> remainders = {prime, value_};
  std::pair<long, long> factors = {0, 1};
  while (remainders.second > largest) {
    const long times = remainders.first / remainders.second;
    remainders = {remainders.second, remainders.first - times * remainders.second};
    factors = {factors.second, factors.first - times * factors.second};
  }
  if (std::abs(factors.second) > largest) return std::nullopt;
  return Rational(remainders.second) / factors.second;
}

bool Equations::add(std::vector<Residue> row) {
  tick();
  for (std::size_t at = 0; at + 1 < row.size(); ++at) {
    const Residue factor = row[at];
    if (factor.is_zero()) continue;
    const auto known = rows_.find(at);
    if (known == rows_.end()) {
      const Residue scale = factor.inverse();
      for (Residue& each : row) each = each * scale;
      rows_[at] = std::move(row);
      return true;
    }
    for (std::size_t i = at; i < row.size(); ++i) row[i] = row[i] - factor * known->second[i];
  }
  return row.back().is_zero();
}

std::optional<Numbers> Equations::solution(std::size_t unknowns) const {
  std::vector<Residue> values(unknowns);
  for (auto each = rows_.rbegin(); each != rows_.rend(); ++each) {
    const auto& [first, row] = *each;
    Residue rest = row.back();
    for (std::size_t i = first + 1; i < unknowns; ++i) rest = rest + row[i] * values[i];
    values[first] = Residue() - rest;
  }
  Numbers found;
  for (const Residue& each : values) {
    const std::optional<Rational> fraction = each.fraction();
    if (!fraction) return std::nullopt;
    found.push_back(*fraction);
  }
  return found;
}

Rational total_of(const Numbers& row, const Numbers& unknowns) {
  Rational total = row.back();
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    if (sgn(unknowns[i]) != 0 && sgn(row[i]) != 0) total += row[i] * unknowns[i];
  }
  return total;
}

std::optional<Numbers> cheapest(const std::vector<Numbers>& rows, const Numbers& costs, std::size_t& work) {
  const std::size_t most_steps = 40 + 8 * costs.size();
  Tableau tableau(costs);
  // The rows that have been broken before are the likeliest to be broken again.
  std::vector<const Numbers*> order = mapped(rows, [](const Numbers& each) { return &each; });
  for (std::size_t step = 0; step < most_steps && work > 0; ++step) {
    tick();
    const Numbers vertex = tableau.vertex();
    std::size_t limbs = 0;
    for (const Rational& each : vertex) limbs += sgn(each) == 0 ? 0 : mpz_size(each.get_num_mpz_t());
    work -= std::min(work, (1 + limbs) * (costs.size() + rows.size() / 8));
    Numbers broken(costs.size() + 1);
    if (const auto negative = std::ranges::find_if(vertex, [](const Rational& each) { return each < 0; });
        negative != vertex.end()) {
      broken[static_cast<std::size_t>(negative - vertex.begin())] = 1;
    } else {
      const auto found =
          std::ranges::find_if(order, [&](const Numbers* each) { return total_of(*each, vertex) < 0; });
      if (found == order.end()) return vertex;
      broken = **found;
      std::rotate(order.begin(), found, found + 1);
    }
    if (!tableau.enter(broken)) break;
  }
  return std::nullopt;
}

Rational rounded_up(const Rational& number) {
  mpz_class whole;
  mpz_cdiv_q(whole.get_mpz_t(), number.get_num_mpz_t(), number.get_den_mpz_t());
  return whole;
}

Rational simplest_near(const Rational& number, const Rational& slack) {
  const std::function<Rational(const Rational&, const Rational&)> between = [&](const Rational& low,
                                                                                const Rational& high) -> Rational {
    Rational whole = rounded_up(low);
    if (whole <= high) return whole;
    return whole - 1 + 1 / between(1 / (high - whole + 1), 1 / (low - whole + 1));
  };
  if (abs(number) <= slack) return 0;
  return sgn(number) * between(abs(number) - slack, abs(number) + slack);
}

}  // namespace couplet::search
