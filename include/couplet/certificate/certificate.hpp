// The derivations of a spec as versioned JSON. docs/formats.md describes it.
#pragma once

#include <map>
#include <set>

#include "couplet/kernel/derivation.hpp"

namespace couplet::certificate {

constexpr int format_version = 1;

struct Certificate {
  /// Of the bytes of the spec, which binds the certificate to its programs, claims and assumptions.
  std::string spec_sha256;
  /// By the name of the coupling.
  std::map<std::string, kernel::Derivation> derivations;
  /// The theorems whose EasyCrypt proofs state each obligation by itself.
  std::set<std::string> detailed = {};
  /// By theorem, the laws of `mod` that its EasyCrypt proof gives the provers, as the emitter numbers them.
  std::map<std::string, std::vector<std::vector<int>>> laws = {};
};

std::string to_json(const Certificate& certificate, const lang::Spec& spec);

/// Throws InputError if the text is no certificate of this spec. Only the kernel can say whether it proves
/// anything.
Certificate from_json(const std::string& text, const lang::Spec& spec, const std::string& spec_sha256);

}  // namespace couplet::certificate
