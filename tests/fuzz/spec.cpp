// Any bytes give a spec or diagnostics, and formatting a spec twice changes no more than once.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <random>

#include "couplet/support/source.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/syntax/format.hpp"
#include "couplet/syntax/read.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t capacity);

namespace {

/// The start and length of a random line, or of a random run of word bytes or of symbols.
std::pair<std::size_t, std::size_t> random_piece(const std::string& text, bool line, std::minstd_rand& random) {
  std::size_t start = random() % text.size();
  const bool word = couplet::is_word_byte(text[start]);
  const auto belongs = [&](char byte) {
    return byte != '\n' && (line || (byte != ' ' && couplet::is_word_byte(byte) == word));
  };
  std::size_t end = start + 1;
  while (start > 0 && belongs(text[start - 1])) --start;
  while (end < text.size() && belongs(text[end])) ++end;
  return {start, end - start};
}

}  // namespace

/// Changed bytes seldom get past the parser, so half of the mutations put one word or line in the place of another.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t capacity,
                                               unsigned seed) {
  std::minstd_rand random(seed);
  if (size == 0 || random() % 2 == 0) return LLVMFuzzerMutate(data, size, capacity);
  std::string text(data, data + size);
  const bool line = random() % 3 == 0;
  const auto [from, length] = random_piece(text, line, random);
  const auto [to, overwritten] = random_piece(text, line, random);
  text.replace(to, overwritten, text.substr(from, length));
  text.resize(std::min(text.size(), capacity));
  std::ranges::copy(text, data);
  return text.size();
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace couplet;
  try {
    const Source source("fuzz.cpl", std::string(data, data + size));
    const syntax::Reading reading = syntax::read_spec(source);
    for (const Diagnostic& diagnostic : reading.diagnostics) render(diagnostic, &source, false);
    if (!reading.spec) return 0;
    declarations_of(*reading.spec);
    for (const auto& program : reading.spec->programs) to_string(*program);
    for (const auto& coupling : reading.spec->couplings) to_string(*coupling);
    const std::string once = syntax::formatted(source);
    if (syntax::formatted(Source("fuzz.cpl", once)) != once) std::abort();
  } catch (const InputError&) {
    // It is not text, or not Unicode.
  }
  return 0;
}
