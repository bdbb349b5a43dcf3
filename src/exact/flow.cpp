// Whether a relation lifts to two distributions, by maximum flow.
#include <limits>

#include "semantics.hpp"

namespace couplet::exact {
namespace {

/// A rational with a largest value, which the flow algorithm asks for.
struct Capacity {
  Rational amount;

  Capacity(int whole = 0) : amount(whole) {}  // NOLINT(google-explicit-constructor): the algorithm writes `0`
  explicit Capacity(Rational exact) : amount(std::move(exact)) {}
  Capacity operator+(const Capacity& other) const { return Capacity(Rational(amount + other.amount)); }
  Capacity operator-(const Capacity& other) const { return Capacity(Rational(amount - other.amount)); }
  Capacity& operator+=(const Capacity& other) { return *this = *this + other; }
  bool operator==(const Capacity& other) const { return amount == other.amount; }
  bool operator<(const Capacity& other) const { return amount < other.amount; }
  bool operator>(const Capacity& other) const { return amount > other.amount; }
  bool operator>=(const Capacity& other) const { return amount >= other.amount; }
  explicit operator bool() const { return amount != 0; }
};

/// No flow of probability exceeds 1.
constexpr int unlimited = 2;

}  // namespace
}  // namespace couplet::exact

template <>
struct std::numeric_limits<couplet::exact::Capacity> {
  static couplet::exact::Capacity max() { return couplet::exact::unlimited; }
};

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>

namespace couplet::exact {
namespace {

using Traits = boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>;

struct Pipe {
  Capacity capacity;
  Capacity residual;
  Traits::edge_descriptor reverse;
};

using Network = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Pipe>;

void connect(Network& network, std::size_t from, std::size_t to, const Capacity& capacity) {
  const auto forward = boost::add_edge(from, to, network).first;
  const auto backward = boost::add_edge(to, from, network).first;
  network[forward].capacity = capacity;
  network[forward].reverse = backward;
  network[backward].reverse = forward;
}

}  // namespace

Shortfall largest_shortfall(const Masses& left, const Masses& right,
                            const std::function<bool(const Value&, const Value&)>& related) {
  const std::size_t source = left.size() + right.size();
  const std::size_t sink = source + 1;
  Network network(sink + 1);
  std::size_t node = 0;
  for (const auto& [outcome, mass] : left) {
    connect(network, source, node, Capacity(mass));
    std::size_t partner = left.size();
    for (const auto& other : right) {
      if (related(outcome, other.first)) connect(network, node, partner, unlimited);
      ++partner;
    }
    ++node;
  }
  for (const auto& entry : right) connect(network, node++, sink, Capacity(entry.second));

  std::vector<boost::default_color_type> colours(sink + 1);
  const auto index = get(boost::vertex_index, network);
  boost::boykov_kolmogorov_max_flow(network, get(&Pipe::capacity, network), get(&Pipe::residual, network),
                                    get(&Pipe::reverse, network),
                                    boost::make_iterator_property_map(colours.begin(), index), index, source, sink);

  // What the source can still reach is the minimum cut: the outcomes that lack partners, and the partners they
  // have.
  Shortfall shortfall;
  node = 0;
  for (const auto& [outcome, mass] : left) {
    if (colours[node++] != boost::black_color) continue;
    shortfall.outcomes.push_back(outcome);
    shortfall.mass += mass;
  }
  for (const auto& entry : right) {
    if (colours[node++] == boost::black_color) shortfall.partners += entry.second;
  }
  return shortfall;
}

}  // namespace couplet::exact
