// What a worker does.
#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "analysis.hpp"
#include "worker.hpp"

namespace couplet::lsp {
namespace {

/// A solver is slow on its first goals, so it meets those while the user is still typing.
void warm_up(prover::Prover& solver) {
  check::Report report = check::load(Source(
      "",
      "const k : int\nprogram P(x : int, a : real array)\nwhile x < k do b ~~ Bern(1/3); a[x] := b ? 1 : 0; x++ "
      "end return a\n"
      "coupling c : P ~ P requires ={x, a} invariant ={x, a} ensures forall j : int, a{1}[j] <= a{2}[j] end"));
  check_one_by_one(report, {}, solver, check::Options().time_limit, [](const check::Result& /*result*/) {});
}

Json anchored(const Analysis& analysis, const Diagnostics& diagnostics) {
  return mapped(diagnostics, [&](const Diagnostic& each) {
    return Json{{"anchor", analysis.anchor_of(each.span)},
                {"code", each.code},
                {"message", each.message},
                {"details", each.details},
                {"severity", each.severity}};
  });
}

/// What was found of a theorem, and of those that are stated for it.
struct Gathered {
  Gathered(const check::Report& report, const check::Result& result) {
    for (const std::string& name : stated_for(*report.spec, result.name)) {
      const check::Result& part = *std::ranges::find(report.results, name, &check::Result::name);
      append(hints, inferred_lines(part.hints, *part.coupling, *report.spec));
      for (Diagnostic each : part.as_written()) {
        each.message = fmt::format("in `{}`: {}", name, each.message);
        // The claim may hold although that theorem does not.
        if (each.code == "refuted") each.code = "dependency";
        if (result.verdict != check::Verdict::Refuted) diagnostics.push_back(std::move(each));
      }
    }
    if (result.coupling != nullptr && result.verdict == check::Verdict::Proved)
      append(hints, inferred_lines(result.hints, *result.coupling, *report.spec));
    // Once a claim is known to be false, the ways in which its proof failed only distract.
    append(diagnostics, filtered(result.as_written(), [&](const Diagnostic& each) {
             return result.verdict != check::Verdict::Refuted || each.code == "refuted";
           }));
  }

  Diagnostics diagnostics;
  std::vector<std::string> hints;
};

Json finding_of(const Analysis& analysis, const check::Result& result, check::Checker& checker) {
  const Theorem& theorem = *std::ranges::find(analysis.theorems, result.name, &Theorem::name);
  const bool proved = result.verdict == check::Verdict::Proved;
  const Gathered said(analysis.report, result);
  return {{"key", proved || !result.scripts.empty() || checker.uses_easycrypt() ? theorem.key : theorem.wider_key},
          {"verdict", result.verdict},
          {"checked",
           checker.who_checked(result) +
               (proved && !result.scripts.empty()
                    ? "; only EasyCrypt checked " + listed({result.scripts.begin(), result.scripts.end()}, "and")
                    : "")},
          {"hints", proved ? said.hints : std::vector<std::string>()},
          {"diagnostics", anchored(analysis, said.diagnostics)}};
}

check::Settled settled_in(const Json& job, const Analysis& analysis) {
  const check::Settled written = job.at("settled");
  check::Settled all = written;
  for (const auto& [claim, known] : analysis.report.spec ? written : check::Settled()) {
    for (const std::string& name : stated_for(*analysis.report.spec, claim)) {
      if (known == check::Verdict::Proved) all.emplace(name, known);
    }
  }
  return all;
}

Texts imports_in(const Json& job) {
  Texts texts;
  for (const auto& each : job.at("imports").items()) texts[path_of_uri(each.key())] = each.value();
  return texts;
}

/// The latest message, as soon as there is one; nothing if the server has gone.
std::optional<Json> latest_from(Channel& server) {
  std::optional<std::string> latest;
  for (server.exchange(); !server.ended(); server.exchange()) {
    while (auto body = server.receive()) latest = std::move(body);
    if (latest) return parse_json(*latest);
    Channel::await({&server}, -1);
  }
  return std::nullopt;
}

/// Waits for the job, and reads its document into `analysis`.
std::optional<Json> await_job(Channel& server, std::optional<Analysis>& analysis) {
  Json foreseen;
  while (std::optional<Json> message = latest_from(server)) {
    const bool is_job = message->contains("imports");
    const Texts imports = is_job ? imports_in(*message) : Texts();
    const Json document = Json::array({message->at("uri"), message->at("text")});
    if (document != foreseen || !imports.empty())
      analysis.emplace(path_of_uri(message->at("uri")), message->at("text"), imports);
    if (is_job) return message;
    foreseen = document;
  }
  return std::nullopt;
}

}  // namespace

void do_job(Channel& server, const check::Options& options) {
  prover::Prover solver;
  warm_up(solver);
  std::optional<Analysis> read;
  const std::optional<Json> given = await_job(server, read);
  if (!given || !read) return;
  const Json& job = *given;
  Analysis& analysis = *read;
  const auto reply = [&](const Json& message) {
    server.send(message);
    server.flush();
  };

  check::Options chosen = options;
  chosen.backend = job.contains("easycrypt") ? check::Backend::Both : check::Backend::Builtin;
  chosen.refute = false;
  chosen.on_progress = [&, shown = -1](const std::string& /*file*/, int line, int lines) mutable {
    const int percent = std::min(100, 100 * line / std::max(1, lines));
    if (percent > shown) reply({{"progress", shown = percent}});
  };
  check::Checker checker(chosen);
  const auto tell = [&](const check::Result& result) {
    const lang::Spec& spec = *analysis.report.spec;
    const bool has_text = result.coupling == nullptr || stated_by(spec, *result.coupling) == nullptr;
    if (has_text && !is_in_library(spec, result.span)) reply(finding_of(analysis, result, checker));
  };
  if (checker.uses_easycrypt()) {
    checker.check(analysis.report);
    for (const check::Result& result : analysis.report.results) {
      const bool was_asked =
          contains(result.checkers, "easycrypt") ||
          contains(mapped(result.diagnostics, std::mem_fn(&Diagnostic::code)), "easycrypt-unavailable");
      if (was_asked) tell(result);
    }
  } else {
    analysis.report.diagnostics.clear();
    check_one_by_one(analysis.report, settled_in(job, analysis), solver, options.time_limit, tell);
  }
  reply({{"key", analysis.key}, {"diagnostics", anchored(analysis, analysis.report.diagnostics)}});
  solver.solver().abandon();
}

}  // namespace couplet::lsp
