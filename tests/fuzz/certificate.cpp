// Any bytes are refused as a certificate, or give derivations and arguments whose steps the kernel takes or
// refuses.
#include "couplet/certificate/certificate.hpp"

#include <cstdint>

#include "couplet/support/files.hpp"
#include "couplet/support/source.hpp"
#include "couplet/syntax/read.hpp"
#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/kernel/proof.hpp"

namespace {

using namespace couplet;

/// The bundled examples, by their hashes. Their certificates are the seeds.
const std::map<std::string, std::unique_ptr<lang::Spec>>& specs() {
  static const auto all = [] {
    std::map<std::string, std::unique_ptr<lang::Spec>> found;
    for (const fs::directory_entry& entry : fs::directory_iterator(COUPLET_SOURCE_DIR "/easycrypt-out")) {
      if (entry.path().extension() != ".cpl") continue;
      const Source source = load_source(entry.path().string());
      // One with imports does not read by itself.
      if (auto spec = syntax::read_spec(source).spec) found[sha256(source.bytes())] = std::move(spec);
    }
    return found;
  }();
  return all;
}

void follow(logic::Sequent sequent, const logic::Argument& argument) {
  for (const logic::Step& step : argument) {
    const std::optional<logic::Sequent> side = advance(sequent, step);
    if (side && step.reason() != nullptr) follow(*side, *step.reason());
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  auto chosen =
      std::ranges::find_if(specs(), [&](const auto& each) { return text.find(each.first) != std::string::npos; });
  if (chosen == specs().end()) chosen = specs().begin();
  try {
    const certificate::Certificate read = certificate::from_json(text, *chosen->second, chosen->first);
    for (const auto& coupling : chosen->second->couplings)
      justify(read.justifications.at(coupling->name), *coupling);
    for (const auto& [theorem, arguments] : read.arguments) {
      for (const auto& each : arguments.all())
        follow({each->premises, logic::opened({{}, each->goal}, each->sealed).goal}, each->argument);
    }
    to_json(read, *chosen->second);
  } catch (const InputError&) {
    // It is not a certificate of this spec.
  } catch (const kernel::Misapplied&) {
    // A rule does not fit.
  } catch (const lang::IllTyped&) {
    // Nor does a step.
  } catch (const Stopped&) {
    // It is past a limit.
  }
  return 0;
}
