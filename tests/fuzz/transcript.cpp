// Any bytes can be read as what EasyCrypt prints, or as an EasyCrypt file.
#include "couplet/driver/transcript.hpp"

#include <cstdint>
#include <cstdlib>

#include "couplet/driver/audit.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace couplet::driver;
  const std::string text(data, data + size);
  const auto error = read_transcript(text, "Proof.ec").error;
  if (error && (error->line < 0 || error->last_line < error->line)) std::abort();
  read_progress(text);
  read_configuration(text);
  find_loophole(text, 1);
  sentences_of(text);
  return 0;
}
