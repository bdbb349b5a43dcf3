// `time_edits SPEC` prints the median seconds from an edit to its verdicts in a running server, for
// `scripts/bench`.
#include <chrono>
#include <thread>

#include <fmt/core.h>

#include "couplet/support/files.hpp"
#include "couplet/support/limits.hpp"

#include "client.hpp"

int main(int argc, char** argv) try {
  using namespace couplet;
  constexpr std::size_t edits = 21;
  constexpr std::chrono::milliseconds between_keys(100);
  const std::string text = read_file(argc == 2 ? argv[1] : "", limits::file_bytes);
  const std::string uri = "untitled:spec";
  editor::Client client({"--backend", "builtin"});
  client.request("initialize", Json::object());
  client.open(uri, text);
  const std::vector<std::string> verdicts = client.settle(uri);
  std::vector<double> times;
  while (times.size() < edits) {
    // The last theorem gets a clause that it never had, so nothing of its earlier checks applies.
    const std::string edited =
        std::string(text).insert(text.rfind("end"), fmt::format("  requires {0} = {0}\n", times.size()));
    std::this_thread::sleep_for(between_keys);
    const auto start = std::chrono::steady_clock::now();
    client.retype(uri, edited);
    if (client.said(uri, "verdict-checking").empty() || client.settle(uri) != verdicts)
      throw std::runtime_error("the edit was not checked as it should be");
    times.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::ranges::sort(times);
  fmt::print("{}\n", times[edits / 2]);
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "error: %s\n", error.what()));
  return 2;
}
