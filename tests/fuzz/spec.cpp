// Any bytes give a spec or diagnostics.
#include <cstdint>

#include "couplet/lang/print.hpp"
#include "couplet/syntax/read.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace couplet;
  try {
    const Source source("fuzz.cpl", std::string(data, data + size));
    const syntax::Reading reading = syntax::read_spec(source);
    for (const Diagnostic& diagnostic : reading.diagnostics) render(diagnostic, &source, false);
    if (!reading.spec) return 0;
    definitions_of(*reading.spec);
    for (const auto& program : reading.spec->programs) to_string(*program);
    for (const auto& coupling : reading.spec->couplings) to_string(*coupling);
  } catch (const InputError&) {
    // It is not text.
  }
  return 0;
}
