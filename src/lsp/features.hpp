// What an editor shows of a document, in the protocol's forms.
#pragma once

#include "document.hpp"
#include "wishes.hpp"

namespace couplet::lsp {

// verdicts.cpp

/// "proved, checked by the built-in checker"
std::string verdict_on(const Document& document, const Theorem& theorem);
/// By URI. Those in an import stand there, and in the document too. Unless verdicts are shown as lenses, each
/// theorem has one for its verdict.
std::map<std::string, Json> diagnostics_of(const Document& document, const Wishes& wishes);
Json code_lenses(const Document& document, const Json& params, const Wishes& wishes);
Json code_actions(const Document& document, const Json& params, const Wishes& wishes);

// names.cpp

Json hover(const Document& document, const Json& params, const Wishes& wishes);
Json definition(const Document& document, const Json& params, const Wishes& wishes);

// symbols.cpp

Json document_symbols(const Document& document, const Json& params, const Wishes& wishes);
Json completion(const Document& document, const Json& params, const Wishes& wishes);

/// The programs whose variables a declaration can name, the left one first.
std::vector<const Declaration*> programs_in(const Analysis& analysis, const Declaration& declaration);
/// The type of a program's variable or of `res`, as of the last text without errors; empty if it has none.
std::string type_of_variable(const Document& document, const Declaration& program, const std::string& name);

}  // namespace couplet::lsp
