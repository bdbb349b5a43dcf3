// The mean of a real over one draw, as a formula.
#pragma once

#include "couplet/trusted/lang/distribution.hpp"

namespace couplet::lang {

/// How a mean is worked out. Each part is over the same distribution, unless its kind says otherwise.
struct Average {
  enum class Kind {
    Listed,    // by the family, or by the rows
    Constant,  // the value does not read the sample
    Point,     // it is `terms[1]` if the sample is `terms[0]`, and else `terms[2]`
    Agreeing,  // under a maximal coupling, it is `terms[0]` if the two samples are equal, and else `terms[1]`
    Same,      // it equals the value of its part
    Plus,      // of two parts
    Times,     // `terms[0]` times its part
    Choice,    // between two parts, by `terms[0]`
    Series,    // of its part, at each index `terms[0]`
    Cell,      // the cell `terms[0]` holds `terms[1]`; the second part is over that cell's law
    Weighted   // over the law that is weighted: of the weight times the value, and of the weight
  };
  Kind kind;
  Term sample;
  Term value;
  Term mean;
  Terms terms = {};
  std::vector<Average> parts = {};
};

/// With each call that reads the sample written out.
Term opened_at(const Term& sample, const Term& value);
/// The distribution must be proper. Nothing if the mean has no closed form, as under an unknown one.
std::optional<Average> average_of(const Distribution& law, const Term& sample, const Term& value);
/// No term for that.
Term mean_of(const Distribution& law, const Term& sample, const Term& value);

}  // namespace couplet::lang
