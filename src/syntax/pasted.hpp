// Text that was pasted from elsewhere, and is not what it looks like.
#pragma once

#include "couplet/support/source.hpp"

namespace couplet::syntax {

/// Warnings of characters that can make a reader see another spec than the one that is read, and an error where
/// editors disagree on what is a comment.
Diagnostics find_deceptive_characters(const Source& source);

/// If an error stands at a paper's notation, such as `2n` or `0,5`, makes it say what to write instead.
void explain_notation(Diagnostic& error, const Source& source);

}  // namespace couplet::syntax
