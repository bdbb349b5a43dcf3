// Several lambdas as one visitor of a variant, so that the compiler finds a missing case.
#pragma once

namespace couplet {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};

template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace couplet
