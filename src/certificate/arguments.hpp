// One argued lemma as JSON. Its terms are in a table of their own, since they share most of their parts.
#pragma once

#include "couplet/certificate/certificate.hpp"
#include "couplet/support/json.hpp"

namespace couplet::certificate {

inline InputError malformed(const std::string& why) { return {{}, "certificate", why}; }

Json write_argued(const logic::Argued& argued);
/// Throws InputError, IllTyped or Json::exception.
logic::Arguments::Entry read_argued(const Json& json, const lang::Spec& spec);

}  // namespace couplet::certificate
