// The derivations of a spec as versioned JSON. docs/formats.md describes it.
#pragma once

#include <map>
#include <set>

#include "couplet/trusted/kernel/justification.hpp"
#include "couplet/trusted/logic/argument.hpp"

namespace couplet::certificate {

constexpr int format_version = 2;

struct Certificate {
  /// Of the bytes of the spec, which binds the certificate to its programs, claims and assumptions.
  std::string spec_sha256;
  /// By the name of the coupling.
  std::map<std::string, kernel::Justification> justifications;
  /// The theorems whose EasyCrypt proofs state each obligation by itself.
  std::set<std::string> detailed = {};
  /// By the name of the theorem.
  std::map<std::string, logic::Arguments> arguments = {};
  /// Version 1 held none, so they must be found again.
  bool has_arguments = true;
};

std::string to_json(const Certificate& certificate, const lang::Spec& spec);

/// Throws InputError if the text is no certificate of this spec. Only the kernel can say whether it proves
/// anything.
Certificate from_json(const std::string& text, const lang::Spec& spec, const std::string& spec_sha256);

/// The arguments for one theorem in the certificate of an imported file, whose text never moves. None if they do
/// not fit this spec.
logic::Arguments arguments_in(std::string_view text, const std::string& theorem, const lang::Spec& spec);

/// As it is once it has been stored and read. Only the names of bound variables can differ.
logic::Arguments::Entry as_stored(const logic::Argued& argued, const lang::Spec& spec);

}  // namespace couplet::certificate
