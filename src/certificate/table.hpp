// Terms as a table of lines, each of which names its parts by the numbers of earlier lines.
#pragma once

#include "arguments.hpp"

namespace couplet::certificate {

class TableWriter {
 public:
  std::string number_of(const lang::Term& term);

  std::vector<std::string> types;
  std::vector<std::string> lines;

 private:
  std::string number_of(const lang::Type& type);

  std::unordered_map<lang::Term, std::size_t> numbers_;
};

/// The words of one line, in turn. Each member throws InputError if the next is not what it should be.
class Words {
 public:
  explicit Words(const std::string& line) : rest_(line) {}

  [[nodiscard]] bool ended() const { return rest_.empty(); }
  std::string_view word();
  std::size_t number(std::size_t limit);
  std::string_view rest() { return std::exchange(rest_, {}); }

 private:
  std::string_view rest_;
};

class TableReader {
 public:
  TableReader(const Json& json, const lang::Spec& spec);

  lang::Term term(Words& words) const { return terms_[words.number(terms_.size())]; }
  /// All that are left on the line.
  lang::Terms terms(Words& words) const;
  [[nodiscard]] const lang::Function& function(std::string_view name, bool is_mass = false) const;

 private:
  [[nodiscard]] lang::Term read(Words words) const;
  const lang::Type& type(Words& words) const { return types_[words.number(types_.size())]; }

  const lang::Spec& spec_;
  std::vector<lang::Type> types_;
  lang::Terms terms_;
};

}  // namespace couplet::certificate
