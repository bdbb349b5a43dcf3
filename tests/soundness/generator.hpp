// Random specs: programs, claims and hints, of which a good share are true and a good share false.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace couplet::soundness {

std::string random_spec(std::uint32_t seed);

/// Three short programs that return computed values, a coupling for each stage, and a claim `via` the middle one.
std::string random_chain(std::uint32_t seed);

/// Recursive functions, a lemma and two programs, full of `let`, `match` and quantifiers whose names collide.
std::string random_definitions(std::uint32_t seed);

/// A bound on a chance, a mean or a distance, with its potentials.
std::string random_bound(std::uint32_t seed);

/// Loops that end with probability 1 or may never end, run out of step, or stand for draws.
std::string random_loops(std::uint32_t seed);
/// A chain, with a path coupling that bounds how fast it mixes.
std::string random_path(std::uint32_t seed);

/// Unknown distributions, calls, counted loops, and maps between draws of any size.
std::string random_programs(std::uint32_t seed);
/// Lemmas in steps, recursions on an integer, exact means and corollaries.
std::string random_mathematics(std::uint32_t seed);
/// Exact means over long loops, some with no mean and some that never end.
std::string random_means(std::uint32_t seed);
/// Chains with laws, and their distances to distributions.
std::string random_laws(std::uint32_t seed);
/// Mechanisms that are private or not, with approximate couplings.
std::string random_mechanism(std::uint32_t seed);
/// Deferred tables, guesses at an assignment, and corollaries `by summed`.
std::string random_tables(std::uint32_t seed);
/// Only a program `P(k : int)`, which reads, writes and redraws a table `a`, and now and then misuses it.
std::string random_table_program(std::uint32_t seed);
/// The text with one to three small changes that keep it likely to parse.
std::string mutated(const std::string& text, std::uint32_t seed);

/// The text with a hint changed, dropped or made absurd, and all else as it was.
std::string with_spoilt_hints(const std::string& text, std::uint32_t seed);

/// The text without its hints, but for `via`.
std::string without_hints(const std::string& text);

/// `text` with some of the lines that `hinted` adds to it: each way if there are at most `most`, and else that many
/// at random. A hint that names part of a loop comes only with the `split` that makes the part.
std::vector<std::string> with_some_hints(const std::string& text, const std::string& hinted, std::size_t most);

}  // namespace couplet::soundness
