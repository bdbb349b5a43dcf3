// What is known of each of some states, as one term.
#pragma once

#include "search.hpp"

namespace couplet::search {

struct TableRow {
  /// A closed term for each variable.
  Terms values;
  Term entry = {};
};

/// Each row's entry where the variables have its values, and anything elsewhere. There is at least one row.
Term as_table(const Terms& variables, const std::vector<TableRow>& rows);
/// That the variables have the values of some row. The value in `caps` stands for all larger ones too.
Term is_among(const Terms& variables, const std::vector<TableRow>& rows, const lang::Bindings& caps);

}  // namespace couplet::search
