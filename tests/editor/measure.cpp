// For `scripts/bench`. `measure_server time SPEC` prints the median seconds from an edit to its verdicts in a
// running server. `measure_server memory SPEC` prints the server's kilobytes after 100 edits, and after 1,000 more.
#include <chrono>
#include <fstream>
#include <thread>

#include <fmt/core.h>

#include "couplet/support/files.hpp"
#include "couplet/trusted/base/limits.hpp"

#include "client.hpp"

namespace {

using namespace couplet;

class Typist {
 public:
  explicit Typist(const std::string& path) : text_(read_file(path, limits::file_bytes)) {
    client_.request("initialize", editor::full_wishes());
    client_.open(uri_, text_);
    verdicts_ = client_.settle(uri_);
  }

  /// Gives the last theorem a clause that it never had, so that it is checked from scratch. Returns the seconds.
  double edit() {
    const std::string edited =
        std::string(text_).insert(text_.rfind("end"), fmt::format("  requires {0} = {0}\n", ++edits_));
    const auto start = std::chrono::steady_clock::now();
    client_.retype(uri_, edited);
    if (client_.said(uri_, "verdict-checking").empty() || client_.settle(uri_) != verdicts_)
      throw std::runtime_error("the edit was not checked as it should be");
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  [[nodiscard]] long kilobytes() const {
    std::ifstream status(fmt::format("/proc/{}/status", client_.server()));
    for (std::string word; status >> word && word != "VmRSS:";) {
    }
    long size = 0;
    status >> size;
    return size;
  }

 private:
  std::string text_;
  std::string uri_ = "untitled:spec";
  editor::Client client_{{"--backend", "builtin"}};
  std::vector<std::string> verdicts_;
  int edits_ = 0;
};

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) throw std::runtime_error("expected `time` or `memory`, and a spec");
  Typist typist(argv[2]);
  if (std::string_view(argv[1]) == "memory") {
    for (const int edits : {100, 1000}) {
      for (int done = 0; done < edits; ++done) typist.edit();
      fmt::print("{} ", typist.kilobytes());
    }
    return 0;
  }
  constexpr std::chrono::milliseconds between_keys(100);
  std::array<double, 7> times = {};
  for (double& each : times) {
    std::this_thread::sleep_for(between_keys);
    each = typist.edit();
  }
  std::ranges::sort(times);
  fmt::print("{}\n", times[times.size() / 2]);
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "error: %s\n", error.what()));
  return 2;
}
