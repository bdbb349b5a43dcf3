// By Lawson and Hanson's method for least squares with no negative weight. Our programs are so degenerate that the
// simplex method stalls on them, and this one also keeps few columns.
#include "combination.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "couplet/trusted/base/deadline.hpp"

namespace couplet::prover {
namespace {

using Dense = std::vector<double>;
using Sparse = std::vector<std::pair<std::size_t, double>>;

constexpr double negligible = 1e-10;
constexpr std::size_t most_rows = 600;

double dot(const Dense& a, const Dense& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

/// The target is row 0.
class LeastSquares {
 public:
  LeastSquares(std::vector<Sparse> columns, std::size_t rows) : columns_(std::move(columns)), rows_(rows) {}

  std::optional<std::vector<std::size_t>> solve() {
    std::vector<bool> barred(columns_.size());
    for (std::size_t round = 0; round < 4 * rows_ + 10; ++round) {
      tick(1 + (columns_.size() + rows_ * chosen_.size() / 4) / 8);
      const Dense rest = residual();
      const double length = std::sqrt(dot(rest, rest));
      if (length < 100 * negligible) return support();
      std::size_t best = 0;
      double best_gain = 0;
      for (std::size_t j = 0; j < columns_.size(); ++j) {
        double gain = 0;
        for (const auto& [row, entry] : columns_[j]) gain += entry * rest[row];
        if (gain > best_gain && !barred[j]) std::tie(best, best_gain) = std::pair(j, gain);
      }
      if (best_gain < negligible * length) break;
      const bool is_independent = extend(best);
      if (is_independent) descend();
      barred[best] = !is_independent || std::ranges::find(chosen_, best) == chosen_.end();
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Dense residual() const {
    Dense rest(rows_);
    rest[0] = 1;
    for (std::size_t k = 0; k < chosen_.size(); ++k) {
      for (const auto& [row, entry] : columns_[chosen_[k]]) rest[row] -= weights_[k] * entry;
    }
    return rest;
  }

  [[nodiscard]] std::vector<std::size_t> support() const {
    const double largest = *std::ranges::max_element(weights_);
    std::vector<std::size_t> kept;
    for (std::size_t k = 0; k < chosen_.size(); ++k) {
      if (weights_[k] > 10 * negligible * std::min(largest, 100.0)) kept.push_back(chosen_[k]);
    }
    std::ranges::sort(kept);
    return kept;
  }

  /// Adds a column to the orthogonal basis, unless it lies in its span.
  bool extend(std::size_t column) {
    Dense fresh(rows_);
    for (const auto& [row, entry] : columns_[column]) fresh[row] = entry;
    Dense shares(basis_.size());
    // The second pass removes what rounding has left.
    for (int pass = 0; pass < 2; ++pass) {
      for (std::size_t k = 0; k < basis_.size(); ++k) {
        const double share = dot(basis_[k], fresh);
        shares[k] += share;
        for (std::size_t row = 0; row < rows_ && share != 0; ++row) fresh[row] -= share * basis_[k][row];
      }
    }
    const double length = std::sqrt(dot(fresh, fresh));
    if (length < negligible) return false;
    for (double& each : fresh) each /= length;
    shares.push_back(length);
    basis_.push_back(std::move(fresh));
    shares_.push_back(std::move(shares));
    chosen_.push_back(column);
    weights_.push_back(0);
    return true;
  }

  [[nodiscard]] Dense best_weights() const {
    Dense best(chosen_.size());
    for (std::size_t k = best.size(); k-- > 0;) {
      best[k] = basis_[k][0];
      for (std::size_t later = k + 1; later < best.size(); ++later) best[k] -= shares_[later][k] * best[later];
      best[k] /= shares_[k][k];
    }
    return best;
  }

  /// Moves towards the best weights, and drops each column whose weight reaches 0 on the way.
  void descend() {
    for (;;) {
      const Dense best = best_weights();
      std::size_t blocking = best.size();
      double stride = 1;
      for (std::size_t k = 0; k < best.size(); ++k) {
        const double room = best[k] > 0 ? 2 : weights_[k] / std::max(weights_[k] - best[k], 1e-300);
        if (room <= stride) std::tie(blocking, stride) = std::pair(k, room);
      }
      for (std::size_t k = 0; k < best.size(); ++k) weights_[k] += stride * (best[k] - weights_[k]);
      if (blocking == best.size()) return;
      drop(blocking);
    }
  }

  /// Takes a column out. Givens's rotations then make the shares triangular again.
  void drop(std::size_t place) {
    tick(1 + rows_ * (chosen_.size() - place) / 32);
    const auto offset = static_cast<std::ptrdiff_t>(place);
    chosen_.erase(chosen_.begin() + offset);
    weights_.erase(weights_.begin() + offset);
    shares_.erase(shares_.begin() + offset);
    for (std::size_t k = place; k < shares_.size(); ++k) {
      const double length = std::sqrt(shares_[k][k] * shares_[k][k] + shares_[k][k + 1] * shares_[k][k + 1]);
      const double cosine = shares_[k][k] / length;
      const double sine = shares_[k][k + 1] / length;
      const auto rotate = [&](double& a, double& b) {
        b = cosine * b - sine * std::exchange(a, cosine * a + sine * b);
      };
      for (std::size_t later = k; later < shares_.size(); ++later) rotate(shares_[later][k], shares_[later][k + 1]);
      for (std::size_t row = 0; row < rows_; ++row) rotate(basis_[k][row], basis_[k + 1][row]);
      shares_[k].pop_back();
    }
    basis_.pop_back();
  }

  std::vector<Sparse> columns_;
  std::size_t rows_;
  std::vector<std::size_t> chosen_;
  Dense weights_;
  std::vector<Dense> basis_;
  /// Each chosen column in terms of the basis.
  std::vector<Dense> shares_;
};

/// Without each column that has an entry which no other can cancel.
std::vector<std::size_t> useful_among(const std::vector<const Column*>& columns, std::uint64_t target) {
  std::vector<std::size_t> kept(columns.size());
  std::iota(kept.begin(), kept.end(), 0);
  for (bool has_shrunk = true; has_shrunk;) {
    std::unordered_map<std::uint64_t, unsigned> signs = {{target, 3}};
    for (const std::size_t j : kept) {
      for (const auto& [key, entry] : *columns[j]) signs[key] |= entry > 0 ? 1U : 2U;
    }
    has_shrunk =
        0 < std::erase_if(kept, [&](std::size_t j) {
          return std::ranges::any_of(*columns[j], [&](const auto& each) { return signs[each.first] != 3; });
        });
  }
  return kept;
}

}  // namespace

std::optional<std::vector<std::size_t>> find_combination(const std::vector<const Column*>& columns,
                                                         std::uint64_t target) {
  const std::vector<std::size_t> useful = useful_among(columns, target);
  std::unordered_map<std::uint64_t, std::size_t> rows = {{target, 0}};
  std::vector<Sparse> scaled;
  for (const std::size_t j : useful) {
    double square = 0;
    for (const auto& each : *columns[j]) square += each.second * each.second;
    Sparse& column = scaled.emplace_back();
    for (const auto& [key, entry] : *columns[j])
      column.emplace_back(rows.try_emplace(key, rows.size()).first->second, entry / std::sqrt(square));
  }
  if (rows.size() > most_rows) return std::nullopt;
  std::optional<std::vector<std::size_t>> found = LeastSquares(std::move(scaled), rows.size()).solve();
  for (std::size_t i = 0; found && i < found->size(); ++i) (*found)[i] = useful[(*found)[i]];
  return found;
}

}  // namespace couplet::prover
