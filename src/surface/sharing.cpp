#include "couplet/surface/sharing.hpp"

#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {

bool is_repetitive(const Term& term) {
  constexpr std::size_t longest_line = 60;
  return term.size() > longest_line && term.size() > 2 * shared_size(term);
}

Term with_lets(const Term& term) {
  constexpr std::size_t longest_copy = 8;
  if (!is_repetitive(term)) return term;
  std::unordered_map<Term, int> uses;
  for_each_subterm({term}, false, [&](const Term& part) {
    for (const Term& arg : part.args()) ++uses[arg];
  });
  const Terms free = free_variables(term);
  std::vector<std::pair<Term, Term>> definitions;
  Bindings shortened;
  const std::function<Term(const Term&)> shorten = [&](const Term& part) {
    if (part.size() <= longest_copy) return part;
    if (const auto found = shortened.find(part); found != shortened.end()) return found->second;
    Term made = part.with(mapped(part.args(), shorten));
    if (uses[part] > 1 && reads_only(part, free))
      made = definitions.emplace_back(unique_variable("v", part.type()), made).first;
    return shortened[part] = made;
  };
  Term whole = shorten(term);
  for (auto each = definitions.rbegin(); each != definitions.rend(); ++each)
    whole = binding(Op::Let, {each->first}, {each->second, whole});
  return whole;
}

}  // namespace couplet::lang
